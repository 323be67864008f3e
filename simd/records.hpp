// Fetches scattered records of floats into an array for each member. Plain loads do that faster
// than a vector's gathers, and compilers find only slow ways to part the members.
#pragma once

#include <cstddef>
#include <cstring>

#include "simd/lanes.hpp"

namespace mizzle::simd {

template <int Members, int Most>
struct Records {
  static_assert((Members == 2 || Members == 4) && Most % lanes == 0);
  alignas(64) float members[Members][Most];

  /// Fills whole groups. The i-th record starts at address_of(i).
  template <class Address>
  void fetch(int count, const Address& address_of) {
    for (std::ptrdiff_t group = 0; group < count; group += lanes) {
#pragma GCC unroll 4
      for (int lane = 0; lane < lanes; lane += 4) fetch_four(group + lane, address_of);
    }
  }

 private:
  template <class Address>
  void fetch_four(std::ptrdiff_t first, const Address& address_of) {
#ifdef MIZZLE_SSE2
    __m128 rows[Members];
    if constexpr (Members == 2) {
      const auto one = [&](int i) {
        return _mm_castsi128_ps(_mm_loadu_si64(address_of(first + i)));
      };
      const __m128 early = _mm_unpacklo_ps(one(0), one(1));
      const __m128 late = _mm_unpacklo_ps(one(2), one(3));
      rows[0] = _mm_movelh_ps(early, late);
      rows[1] = _mm_movehl_ps(late, early);
    } else {
      for (int i = 0; i < 4; ++i) std::memcpy(rows + i, address_of(first + i), sizeof *rows);
      _MM_TRANSPOSE4_PS(rows[0], rows[1], rows[2], rows[3]);
    }
    for (int member = 0; member < Members; ++member) {
      _mm_store_ps(members[member] + first, rows[member]);
    }
#else
    for (std::ptrdiff_t i = first; i < first + 4; ++i) {
      float record[Members];
      std::memcpy(record, address_of(i), sizeof record);
      for (int member = 0; member < Members; ++member) members[member][i] = record[member];
    }
#endif
  }
};

}  // namespace mizzle::simd
