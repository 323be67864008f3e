// Long lists of positions: of the bytes that hold one value, or of the bits that are set.
#pragma once

#include <cstdint>

#include "simd/instruction_set.hpp"

namespace mizzle::simd {

/// `list_equal` may read and write this many values beyond those that it is asked for.
inline constexpr int listing_slack = 64;

/// Whether AVX-512 here has the later instruction that closes up bytes.
bool can_compress_bytes();

/// Lists the i in [begin, end) for which bytes[i] is `value`, and returns how many they are.
int list_equal(InstructionSet set, const std::uint8_t* bytes, int begin, int end,
               std::uint8_t value, std::uint32_t* list, bool compress_bytes = can_compress_bytes());

/// Lists the i whose bit is set in the mask of their group, and returns how many they are. The
/// list may get junk up to a group beyond those, but not beyond `groups` groups.
int list_marked(InstructionSet set, const std::uint32_t* masks, int groups, std::uint32_t* list);

}  // namespace mizzle::simd
