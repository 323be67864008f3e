// Replacing a file in one step, so that a kill or a full disk leaves the old one or the new one.
#pragma once

#include <string>

namespace mizzle::io {

/// Waits until a file, or a folder's list of names, is on the disk. Throws RunError.
void sync_to_disk(const std::string& path);

class StagedFile {
 public:
  /// A link is followed. Throws RunError if the path holds something other than a plain file.
  explicit StagedFile(const std::string& path);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  /// Removes the temporary file, unless it was committed.
  ~StagedFile();

  /// Where to write. The name is fixed, so that what a kill leaves there is reused.
  [[nodiscard]] const std::string& temporary() const { return temporary_; }
  void commit();

 private:
  std::string path_;
  std::string temporary_;
  bool committed_ = false;
};

}  // namespace mizzle::io
