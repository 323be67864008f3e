// AVX-512 can close up the marked values of a vector, but compilers do not find how. This is for
// work that run_with_avx512 runs. Bit `lane` of a mask stands for a group's value in that lane.
#pragma once

#include "simd/instruction_set.hpp"
#include "simd/lanes.hpp"

#ifdef MIZZLE_X86_DISPATCH
#include <immintrin.h>

namespace mizzle::simd {

[[gnu::target(MIZZLE_AVX512)]] inline unsigned lanes_equal_to(const std::uint32_t* group,
                                                              std::uint32_t value) {
  return _mm512_cmpeq_epi32_mask(_mm512_loadu_si512(group), _mm512_set1_epi32(value));
}

/// Those whose value no earlier lane has.
[[gnu::target(MIZZLE_AVX512)]] inline unsigned first_of_their_value(const std::uint32_t* group) {
  const __m512i twins = _mm512_conflict_epi32(_mm512_loadu_si512(group));
  return _mm512_testn_epi32_mask(twins, twins);
}

/// first + lane for the marked lanes, and then junk: zeros would make some processors wait.
[[gnu::target(MIZZLE_AVX512)]] inline __m512i marked_positions(unsigned mask, int first) {
  const __m512i all =
      _mm512_add_epi32(_mm512_set1_epi32(first),
                       _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  return _mm512_mask_compress_epi32(all, mask, all);
}

/// Copies the marked values of a group to neighbouring places, and writes no others. Closing up is
/// slow, so it is done once, to the lanes' numbers, which then serve for any number of arrays.
class Packer {
 public:
  [[gnu::target(MIZZLE_AVX512)]] explicit Packer(unsigned mask)
      : sources_(marked_positions(mask, 0)), filled_(_pext_u32(mask, mask)) {}

  template <class T>
  [[gnu::target(MIZZLE_AVX512)]] void operator()(const T* group, T* packed) const {
    const __m512i first = _mm512_loadu_si512(group);
    if constexpr (sizeof(T) == 4) {
      _mm512_mask_storeu_epi32(packed, filled_, _mm512_permutex2var_epi32(first, sources_, first));
    } else {
      const __m512i second = _mm512_loadu_si512(group + lanes / 2);
      for (const int half : {0, lanes / 2}) {
        const __m512i wide = _mm512_maskz_permutexvar_epi32(
            0x5555,
            _mm512_add_epi64(_mm512_set1_epi64(half), _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7)),
            sources_);
        _mm512_mask_storeu_epi64(packed + half, filled_ >> half,
                                 _mm512_permutex2var_epi64(first, wide, second));
      }
    }
  }

 private:
  __m512i sources_;
  unsigned filled_;
};

}  // namespace mizzle::simd
#endif
