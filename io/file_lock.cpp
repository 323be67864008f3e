#include "io/file_lock.hpp"

#include <sys/file.h>

#include <cerrno>
#include <cstdio>

#include "io/errors.hpp"

namespace mizzle::io {

FileLock::FileLock(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "r+e");  // NFS locks only what is open for writing
  if (file == nullptr) return;
  file_.reset(file, [](std::FILE* open) { std::fclose(open); });
  if (flock(fileno(file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError(path + ": another run is still writing this file");
  }
}

}  // namespace mizzle::io
