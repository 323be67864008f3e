// A team is the workers that take one cell together: a thread's SIMD lanes, a block of GPU threads
// or, for a large cell, the whole machine. A process is written once, as a function of a team:
//
//   each(n, f)               calls f(i) for i below n, and perhaps on to the end of that group
//   each_exact(n, f)         no further than n
//   each_in_turn(n, f)       likewise, for an f with branches that would not vectorise
//   each_lane(n, f)          calls f(first, lane) for the whole groups that hold n
//   each_part(n, f)          as each_in_turn, for a few long jobs; workers() says how many suit it
//   alone(f)                 calls f() once
//   sum(n, f), sum_exact     joins the Terms that f(i) gives; for padding they must be 0
//   sum_where(n, test, f)    likewise for the few i that pass a test, which may be given padding
//   list(n, list, test)      lists those i in order, and returns how many. Its padding may get junk
//   settle(n, busy, most, f) calls f(i) at most `most` times, until busy[i] is 0. f may also be
//                            given an i that has settled, or padding, and must leave it as it is
//   read(pointer)            a value from the backend's memory
//   scratch()                working memory
//
// Each call has ended before the next begins. The code between calls may run on every member or on
// the host, so it touches arrays only through `read`, and the lambdas capture by value, never
// `this`. Sums have one order on all teams, so results do not depend on which of them runs.
// A whole device makes the host wait for each sum, list and read; later.hpp says how to avoid that.
// A whole CPU's threads meet after each call, unless several go through its `by_chunk`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "microphysics/physics/elementary.hpp"
#include "simd/lanes.hpp"

namespace mizzle::sdm {

using simd::lanes;

MIZZLE_HOST_DEVICE std::size_t groups_of(std::size_t count) { return (count + lanes - 1) / lanes; }

/// A sum is taken in chunks of this many terms, which are then added in order. Within a chunk each
/// lane adds up its own terms, and the lanes are joined pairwise.
inline constexpr int chunk = 1024;

MIZZLE_HOST_DEVICE int chunks_of(int count) { return (count + chunk - 1) / chunk; }

/// Several sums taken in one pass. Of the last `Maxima` values, the largest is kept instead.
template <class Number, int Count, int Maxima = 0>
struct Terms {
  using Real = Number;
  static constexpr int count = Count;
  Real values[Count];

  MIZZLE_HOST_DEVICE Real operator[](int which) const { return values[which]; }

  MIZZLE_HOST_DEVICE static Real join(int which, Real total, Real term) {
    return which < Count - Maxima ? total + term : physics::larger(total, term);
  }

  MIZZLE_HOST_DEVICE Terms joined(const Terms& other) const {
    Terms result{};
    for (int which = 0; which < Count; ++which) {
      result.values[which] = join(which, values[which], other.values[which]);
    }
    return result;
  }
};

/// A body for sum_where whose data are far apart. A CPU calls `fetch` for many before it begins.
template <class Fetch, class Body>
struct Prefetched {
  Fetch fetch;
  Body body;
  MIZZLE_HOST_DEVICE auto operator()(int i) const { return body(i); }
};

/// A value, or 0 for padding. It goes by a bit mask, which the compiler cannot turn into a branch.
template <class T>
MIZZLE_HOST_DEVICE T only_if(bool real, T value) {
  using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  using physics::same_bits;
  return same_bits<T>(same_bits<Bits>(value) & (Bits{0} - Bits{real}));
}

/// Hands out a team's working memory as arrays that are aligned and padded for vectors.
class Scratch {
 public:
  MIZZLE_HOST_DEVICE explicit Scratch(std::uint32_t* words) : next_(words) {}

  /// An odd number of cache lines, so that neighbouring arrays do not compete for the same sets.
  MIZZLE_HOST_DEVICE static std::size_t stride_of(std::size_t count) {
    return (groups_of(count) | 1) * lanes;
  }

  template <class T>
  MIZZLE_HOST_DEVICE T* take(std::size_t count) {
    T* array = reinterpret_cast<T*>(next_);
    next_ += stride_of(count) * (sizeof(T) / 4);
    return array;
  }

 private:
  std::uint32_t* next_;
};

/// The working memory that a task takes, in words of four bytes.
struct ScratchNeed {
  int per_item = 0;
  int extra = 0;

  [[nodiscard]] std::size_t words_for(std::size_t items) const {
    return per_item * Scratch::stride_of(items) + groups_of(extra) * lanes;
  }
};

}  // namespace mizzle::sdm
