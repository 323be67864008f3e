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

/// Copies the marked values of a group to neighbouring places, and writes no others.
template <class T>
[[gnu::target(MIZZLE_AVX512)]] void compress(unsigned mask, const T* group, T* packed) {
  // Through a register, since compressing straight to memory is very slow on some processors.
  if constexpr (sizeof(T) == 4) {
    const __m512i values = _mm512_loadu_si512(group);
    _mm512_mask_storeu_epi32(packed, _pext_u32(mask, mask),
                             _mm512_mask_compress_epi32(values, mask, values));
  } else {
    for (const unsigned half : {mask & 0xffU, mask >> 8}) {
      const __m512i values = _mm512_loadu_si512(group);
      _mm512_mask_storeu_epi64(packed, _pext_u32(half, half),
                               _mm512_mask_compress_epi64(values, half, values));
      group += lanes / 2;
      packed += std::popcount(half);
    }
  }
}

}  // namespace mizzle::simd
#endif
