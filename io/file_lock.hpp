#pragma once

#include <memory>
#include <string>

namespace mizzle::io {

/// Keeps other runs from writing a file for as long as this lives. Readers are not hindered.
class FileLock {
 public:
  FileLock() = default;
  /// Throws InputError if another process has the lock. A file that is not there, or a file system
  /// without locks, is passed over.
  explicit FileLock(const std::string& path);

 private:
  std::shared_ptr<void> file_;
};

}  // namespace mizzle::io
