// The two ways in which a command fails. Each message is whole: it names the place and the cause.
#pragma once

#include <stdexcept>

namespace mizzle::io {

/// Something that the user gave cannot be used. Exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Good input, but the run could not go on. Exit status 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace mizzle::io
