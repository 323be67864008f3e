#include "simd/listing.hpp"

#include "simd/lanes.hpp"

#ifdef MIZZLE_X86_DISPATCH
#include <immintrin.h>
#endif

namespace mizzle::simd {
namespace {

unsigned equal_bytes(const std::uint8_t* bytes, std::uint8_t value) {
#ifdef MIZZLE_SSE2
  const __m128i group = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
  return _mm_movemask_epi8(_mm_cmpeq_epi8(group, _mm_set1_epi8(value)));
#else
  return group_mask(0, [=](int i) { return bytes[i] == value; });
#endif
}

int list_by_table(const std::uint8_t* bytes, int begin, int end, std::uint8_t value,
                  std::uint32_t* list) {
  std::uint32_t* next = list;
  int first = begin;
  for (; first + lanes <= end; first += lanes) {
    next = list_group(equal_bytes(bytes + first, value), first, next);
  }
  next = list_group(equal_bytes(bytes + first, value) & lowest_bits(end - first), first, next);
  return static_cast<int>(next - list);
}

#ifdef MIZZLE_X86_DISPATCH
[[gnu::target(MIZZLE_AVX512)]] int list_by_compressing(const std::uint8_t* bytes, int begin,
                                                       int end, std::uint8_t value,
                                                       std::uint32_t* list) {
  constexpr int word = 64;
  __m512i positions =
      _mm512_add_epi32(_mm512_set1_epi32(begin),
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
  return run_vectorised(set, [=] { return list_by_table(bytes, begin, end, value, list); });
}

}  // namespace mizzle::simd
