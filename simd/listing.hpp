// The positions in an array of bytes that hold one value.
#pragma once

#include <cstdint>

#include "simd/instruction_set.hpp"

namespace mizzle::simd {

/// `list_equal` may read and write this many values beyond those that it is asked for.
inline constexpr int listing_slack = 64;

/// Lists the i in [begin, end) for which bytes[i] is `value`, and returns how many they are.
int list_equal(InstructionSet set, const std::uint8_t* bytes, int begin, int end,
               std::uint8_t value, std::uint32_t* list);

}  // namespace mizzle::simd
