// Loops that the compiler vectorises.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#if defined(__SSE2__) && !defined(__CUDACC__)
#define MIZZLE_SSE2
#include <emmintrin.h>
#endif

namespace mizzle::simd {

/// Loops go in groups of this many, whatever the hardware's width, so sums have one order and all
/// instruction sets give the same bits.
inline constexpr int lanes = 16;

inline constexpr int padded(int count) { return (count + lanes - 1) / lanes * lanes; }

/// Calls body(first + lane, lane) for one group.
template <class Body>
void for_group(int first, const Body& body) {
#pragma omp simd
  for (int lane = 0; lane < lanes; ++lane) body(first + lane, lane);
}

/// Calls body(i, lane) from `begin` up to `end` and on to the end of that group.
template <class Body>
void for_padded(int begin, int end, const Body& body) {
  for (int first = begin; first < end; first += lanes) for_group(first, body);
}

/// Calls body(i, lane) from `begin` up to `end` and no further. The last group is masked, and
/// masked stores are very slow on some processors, so hot loops that store are padded instead.
template <class Body>
void for_exact(int begin, int end, const Body& body) {
  int first = begin;
  for (; first + lanes <= end; first += lanes) for_group(first, body);
  if (first == end) return;
  for_group(first, [&](int i, int lane) {
    if (i < end) body(i, lane);
  });
}

/// Combines the values of the lanes pairwise.
template <class T, class Combine>
T fold(const T (&values)[lanes], Combine combine) {
  T half[lanes / 2];
#pragma omp simd
  for (int lane = 0; lane < lanes / 2; ++lane) {
    half[lane] = combine(values[lane], values[lane + lanes / 2]);
  }
  T quarter[lanes / 4];
#pragma omp simd
  for (int lane = 0; lane < lanes / 4; ++lane) {
    quarter[lane] = combine(half[lane], half[lane + lanes / 4]);
  }
  return combine(combine(quarter[0], quarter[2]), combine(quarter[1], quarter[3]));
}

/// For count >= 0.
inline constexpr std::uint64_t lowest_bits(int count) {
  return count < 64 ? (std::uint64_t{1} << count) - 1 : ~std::uint64_t{0};
}

/// Those of a group, for count >= 0.
inline constexpr unsigned first_lanes(int count) {
  return (1U << (count < lanes ? count : lanes)) - 1;
}

/// Bit `lane` says whether test(first + lane) holds.
template <class Test>
unsigned group_mask(int first, const Test& test) {
  alignas(64) std::int32_t passed[lanes];
  for_group(first, [&](int i, int lane) { passed[lane] = test(i) ? -1 : 0; });
#ifdef MIZZLE_SSE2
  // Compilers do not find this instruction for the loop below.
  const auto four = [&](int lane) {
    return _mm_load_si128(reinterpret_cast<const __m128i*>(passed + lane));
  };
  return _mm_movemask_epi8(
      _mm_packs_epi16(_mm_packs_epi32(four(0), four(4)), _mm_packs_epi32(four(8), four(12))));
#else
  unsigned mask = 0;
  for (int lane = 0; lane < lanes; ++lane) mask |= passed[lane] & (1U << lane);
  return mask;
#endif
}

/// Likewise for four groups, with no bit from `end` on, which must not be before `first`.
template <class Test>
std::uint64_t wide_mask(int first, int end, const Test& test) {
  std::uint64_t mask = 0;
  const int size = end - first < 4 * lanes ? end - first : 4 * lanes;
  for (int offset = 0; offset < size; offset += lanes) {
    mask |= std::uint64_t{group_mask(first + offset, test)} << offset;
  }
  return mask & lowest_bits(size);
}

/// For each byte, the numbers of the bits that are set in it.
alignas(64) inline constexpr auto set_bits = [] {
  std::array<std::array<std::uint32_t, 8>, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    for (unsigned rest = byte, found = 0; rest != 0; rest &= rest - 1) {
      table[byte][found++] = std::countr_zero(rest);
    }
  }
  return table;
}();

/// Adds first + lane to a list for each bit of a group's mask, and returns the list's new end. It
/// has no branch, but may write junk up to a group beyond the old end.
inline std::uint32_t* list_group(unsigned mask, std::uint32_t first, std::uint32_t* end) {
#pragma GCC unroll 2
  for (int half = 0; half < lanes; half += 8) {
    const unsigned byte = mask >> half & 0xffU;
#pragma omp simd
    for (int entry = 0; entry < 8; ++entry) end[entry] = first + half + set_bits[byte][entry];
    end += std::popcount(byte);
  }
  return end;
}

/// Lists the i below `count` that pass a test, and returns how many. The test may be given the
/// padding, and the list must have room for it.
template <class Test>
int list_many(int count, std::uint32_t* list, const Test& test) {
  std::uint32_t* end = list;
  for (int first = 0; first < count; first += lanes) {
    end = list_group(group_mask(first, test) & first_lanes(count - first), first, end);
  }
  return static_cast<int>(end - list);
}

/// Lists the few i in [begin, end) that pass a test, which may read the padding. Returns how many.
template <class Position, class Test>
int list_where(int begin, int end, Position* list, const Test& test) {
  int count = 0;
  for (int first = begin; first < end; first += 4 * lanes) {
    // One loop over the bits of four groups mispredicts less often than four loops.
    std::uint64_t mask = wide_mask(first, end, test);
    for (; mask != 0; mask &= mask - 1) list[count++] = first + std::countr_zero(mask);
  }
  return count;
}

}  // namespace mizzle::simd
