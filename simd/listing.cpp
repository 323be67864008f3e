#include "simd/listing.hpp"

#include <numeric>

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
constexpr int word = 64;

[[gnu::target(MIZZLE_AVX512)]] std::uint64_t equal_in_word(const std::uint8_t* bytes,
                                                           std::uint8_t value) {
  return _mm512_cmpeq_epi8_mask(_mm512_loadu_si512(bytes), _mm512_set1_epi8(value));
}

/// As list_group.
[[gnu::target(MIZZLE_AVX512)]] std::uint32_t* compress_group(__mmask16 mask, int first,
                                                             std::uint32_t* end) {
  _mm512_storeu_si512(end, marked_positions(mask, first));
  return end + std::popcount<unsigned>(mask);
}

[[gnu::target(MIZZLE_AVX512)]] int list_by_compressing(const std::uint8_t* bytes, int begin,
                                                       int end, std::uint8_t value,
                                                       std::uint32_t* list) {
  std::uint32_t* next = list;
  for (int first = begin; first < end; first += word) {
    std::uint64_t mask = equal_in_word(bytes + first, value) & lowest_bits(end - first);
    for (int group = 0; group < word; group += lanes, mask >>= lanes) {
      next = compress_group(mask, first + group, next);
    }
  }
  return static_cast<int>(next - list);
}

[[gnu::target(MIZZLE_AVX512 ",avx512vbmi2")]] int list_by_compressing_bytes(
    const std::uint8_t* bytes, int begin, int end, std::uint8_t value, std::uint32_t* list) {
  alignas(64) std::uint8_t numbers[word];
  std::iota(numbers, numbers + word, 0);
  const __m512i offsets = _mm512_load_si512(numbers);
  std::uint32_t* next = list;
  for (int first = begin; first < end; first += word) {
    const std::uint64_t mask = equal_in_word(bytes + first, value) & lowest_bits(end - first);
    const int found = std::popcount(mask);
    _mm512_store_si512(numbers, _mm512_mask_compress_epi8(offsets, mask, offsets));
    int done = 0;
    do {
      const __m128i some = _mm_load_si128(reinterpret_cast<const __m128i*>(numbers + done));
      _mm512_storeu_si512(next + done, _mm512_add_epi32(_mm512_maskz_cvtepu8_epi32(0xffff, some),
                                                        _mm512_set1_epi32(first)));
    } while ((done += lanes) < found);
    next += found;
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

bool can_compress_bytes() {
#ifdef MIZZLE_X86_DISPATCH
  return __builtin_cpu_supports("avx512vbmi2");
#else
  return false;
#endif
}

int list_equal(InstructionSet set, const std::uint8_t* bytes, int begin, int end,
               std::uint8_t value, std::uint32_t* list, [[maybe_unused]] bool compress_bytes) {
#ifdef MIZZLE_X86_DISPATCH
  if (set == InstructionSet::avx512) {
    return compress_bytes ? list_by_compressing_bytes(bytes, begin, end, value, list)
                          : list_by_compressing(bytes, begin, end, value, list);
  }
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
