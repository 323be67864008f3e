#pragma once

#include <zlib.h>

#include <bit>
#include <cstdint>
#include <string>

namespace mizzle::io {

static_assert(std::endian::native == std::endian::little, "checksums are of little-endian values");

/// A running CRC-32.
struct Crc {
  std::uint32_t value = 0;

  void add(const void* data, std::size_t bytes) {
    // zlib starts afresh when it is given a null pointer, as an empty vector may hold.
    if (bytes > 0) value = crc32_z(value, static_cast<const Bytef*>(data), bytes);
  }
  void add(std::uint64_t number) { add(&number, sizeof number); }
  void add(const std::string& text) {
    add(text.size());
    add(text.data(), text.size());
  }
};

}  // namespace mizzle::io
