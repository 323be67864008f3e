#include "simd/listing.hpp"

#include "simd/lanes.hpp"

#ifdef MIZZLE_X86_DISPATCH
#include <immintrin.h>
#endif

namespace mizzle::simd {
namespace {

constexpr int word = 64;

std::uint64_t equal_bytes(const std::uint8_t* bytes, std::uint8_t value) {
  std::uint64_t mask = 0;
#ifdef MIZZLE_SSE2
  for (int first = 0; first < word; first += lanes) {
    const __m128i some = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + first));
    const unsigned equal = _mm_movemask_epi8(_mm_cmpeq_epi8(some, _mm_set1_epi8(value)));
    mask |= std::uint64_t{equal} << first;
  }
#else
  for (int i = 0; i < word; ++i) mask |= std::uint64_t{bytes[i] == value} << i;
#endif
  return mask;
}

int list_bit_by_bit(const std::uint8_t* bytes, int begin, int end, std::uint8_t value,
                    std::uint32_t* list) {
  // More than a word usually has, so that the end of the loop is predicted.
  constexpr int at_once = 12;
  int listed = 0;
  for (int first = begin; first < end; first += word) {
    std::uint64_t mask = equal_bytes(bytes + first, value) & lowest_bits(end - first);
    std::uint32_t* next = list + listed;
    listed += std::popcount(mask);
    do {
      for (int entry = 0; entry < at_once; ++entry, mask &= mask - 1) {
        *next++ = first + std::countr_zero(mask);
        asm volatile("" ::: "memory");  // or GCC builds vectors of them, which is slower
      }
    } while (mask != 0);
  }
  return listed;
}

#ifdef MIZZLE_X86_DISPATCH
[[gnu::target(MIZZLE_AVX512)]] int list_by_compressing(const std::uint8_t* bytes, int begin,
                                                       int end, std::uint8_t value,
                                                       std::uint32_t* list) {
  __m512i positions = _mm512_add_epi32(
      _mm512_set1_epi32(begin),
      _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  std::uint32_t* next = list;
  for (int first = begin; first < end; first += word) {
    std::uint64_t mask =
        _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(bytes + first), _mm512_set1_epi8(value)) &
        lowest_bits(end - first);
    for (int group = 0; group < word / lanes; ++group, mask >>= lanes) {
      const auto own = static_cast<__mmask16>(mask);
      _mm512_storeu_si512(next, _mm512_mask_compress_epi32(positions, own, positions));
      next += std::popcount<unsigned>(own);
      positions = _mm512_add_epi32(positions, _mm512_set1_epi32(lanes));
    }
  }
  return static_cast<int>(next - list);
}
#endif

}  // namespace

int list_equal(InstructionSet set, const std::uint8_t* bytes, int begin, int end,
               std::uint8_t value, std::uint32_t* list) {
#ifdef MIZZLE_X86_DISPATCH
  if (set == InstructionSet::avx512) return list_by_compressing(bytes, begin, end, value, list);
#endif
  return run_vectorised(set, [=] { return list_bit_by_bit(bytes, begin, end, value, list); });
}

}  // namespace mizzle::simd
