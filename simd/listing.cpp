#include "simd/listing.hpp"

#include "simd/compress.hpp"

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
/// As list_group.
[[gnu::target(MIZZLE_AVX512)]] std::uint32_t* compress_group(__mmask16 mask, int first,
                                                             std::uint32_t* end) {
  _mm512_storeu_si512(end, marked_positions(mask, first));
  return end + std::popcount<unsigned>(mask);
}

[[gnu::target(MIZZLE_AVX512)]] int list_by_compressing(const std::uint8_t* bytes, int begin,
                                                       int end, std::uint8_t value,
                                                       std::uint32_t* list) {
  constexpr int word = 64;
  std::uint32_t* next = list;
  for (int first = begin; first < end; first += word) {
    std::uint64_t mask =
        _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(bytes + first), _mm512_set1_epi8(value)) &
        lowest_bits(end - first);
    for (int group = 0; group < word; group += lanes, mask >>= lanes) {
      next = compress_group(mask, first + group, next);
    }
  }
  return static_cast<int>(next - list);
}

[[gnu::target(MIZZLE_AVX512)]] int list_by_compressing(const std::uint32_t* masks, int groups,
                                                       std::uint32_t* list) {
  std::uint32_t* next = list;
  for (int group = 0; group < groups; ++group) {
    next = compress_group(masks[group], group * lanes, next);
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
  return run_without_avx512(set, [=] { return list_by_table(bytes, begin, end, value, list); });
}

int list_marked(InstructionSet set, const std::uint32_t* masks, int groups, std::uint32_t* list) {
#ifdef MIZZLE_X86_DISPATCH
  if (set == InstructionSet::avx512) return list_by_compressing(masks, groups, list);
#endif
  return run_without_avx512(set, [=] {
    std::uint32_t* next = list;
    for (int group = 0; group < groups; ++group)
      next = list_group(masks[group], group * lanes, next);
    return static_cast<int>(next - list);
  });
}

}  // namespace mizzle::simd
