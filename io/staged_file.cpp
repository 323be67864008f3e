#include "io/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "io/errors.hpp"

namespace mizzle::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, int code) {
  throw RunError(fmt::format("{}: cannot be written: {}", path, std::strerror(code)));
}

}  // namespace

void sync_to_disk(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail(path, errno);
  const int code = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  // Some file systems have no way to sync a folder.
  if (code != 0 && code != EINVAL) fail(path, code);
}

StagedFile::StagedFile(const std::string& path) {
  std::error_code error;
  path_ = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) fail(path, error.value());
  if (fs::exists(path_, error) && !fs::is_regular_file(path_, error)) {
    throw RunError(path + ": cannot be written: it is not a plain file");
  }
  temporary_ = path_ + ".partial";
}

StagedFile::~StagedFile() {
  if (!committed_) unlink(temporary_.c_str());
}

void StagedFile::commit() {
  sync_to_disk(temporary_);
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) fail(path_, errno);
  committed_ = true;
  sync_to_disk(fs::path(path_).parent_path());
}

}  // namespace mizzle::io
