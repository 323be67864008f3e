// The working arrays of a cell's collisions, and the kernel of each pair.
#pragma once

#include <algorithm>

#include "microphysics/sdm/collisions/collision_job.hpp"
#include "microphysics/sdm/collisions/shuffle.hpp"
#include "microphysics/sdm/collisions/structures.hpp"

namespace mizzle::sdm {

struct PairArrays {
  Summary* summaries;  ///< by particle
  float* more;         ///< each pair's larger multiplicity
  float* fewer;        ///< and its smaller
  float* water;        ///< the volume of all its drops
  /// The larger drops of the pairs come first in these three, and the smaller ones after them.
  float *bulk, *radius, *speed;
};

struct CollisionArrays {
  static constexpr ScratchNeed need{12, 512};

  PairArrays pairs;
  std::uint32_t* spare;  ///< it follows the three arrays of the pairs' drops
  float* probability;
  std::uint32_t* words;
  std::uint32_t* ordered[3];  ///< they adjoin, and hold the shuffled order

  /// Unless the pairs are `surveyed`, nobody reads `fewer` or `water`. They then share the array of
  /// `more`, which is written last, and so cost no trips to memory.
  MIZZLE_HOST_DEVICE static CollisionArrays in(Scratch memory, int count, bool surveyed) {
    const int half = count / 2;
    const int both = count + 2 * lanes;
    using Word = std::uint32_t;
    auto* summaries = memory.take<Summary>(count);
    auto* more = memory.take<float>(half);
    return {{summaries, more, surveyed ? memory.take<float>(half) : more,
             surveyed ? memory.take<float>(half) : more, memory.take<float>(both),
             memory.take<float>(both), memory.take<float>(both)},
            memory.take<Word>(count + lanes),
            memory.take<float>(half),
            memory.take<Word>(count + 4 * lanes),
            {memory.take<Word>(both), memory.take<Word>(both), memory.take<Word>(both)}};
  }

  /// An array of the pairs' drops, which is free before and after the kernel.
  MIZZLE_HOST_DEVICE static std::uint32_t* lent(float* array) {
    return reinterpret_cast<std::uint32_t*>(array);
  }
  /// Keeps the compiler from mixing up the uses of an array that is lent. A device's barriers do.
  MIZZLE_HOST_DEVICE static void change_hands() {
#ifndef __CUDA_ARCH__
    asm volatile("" ::: "memory");
#endif
  }
};

/// The summaries of some of a CPU's pairs. Plain loads fetch them faster than a vector's gather.
struct FetchedPairs {
  static constexpr int most = 256;
  alignas(64) std::uint64_t firsts[most];
  alignas(64) std::uint64_t seconds[most];

  FetchedPairs(const Index& idx, const Summary* summaries, int begin, int end) {
    if (idx.entries != nullptr) {
      simd::for_padded(begin, end, [&](int i, int) {
        const SummaryPair both = SummaryPair::at(idx.entries, i);
        firsts[i - begin] = both.first.bits;
        seconds[i - begin] = both.second.bits;
      });
      return;
    }
    const std::uint32_t* order = idx.shuffled + std::ptrdiff_t{2} * begin;
    const std::ptrdiff_t count = simd::padded(end - begin);
    const auto fetch = [&](std::ptrdiff_t i) {
      firsts[i] = summaries[order[2 * i]].bits;
      seconds[i] = summaries[order[2 * i + 1]].bits;
      asm volatile("");  // or GCC gathers
    };
    // A cell with buckets is too large for the first cache.
    constexpr std::ptrdiff_t ahead = 32;
    const std::ptrdiff_t with_prefetch =
        idx.length > Shuffle::most_without_buckets
            ? std::clamp<std::ptrdiff_t>(idx.length / 2 - begin - ahead, 0, count)
            : 0;
#pragma GCC unroll 4
    for (std::ptrdiff_t i = 0; i < with_prefetch; ++i) {
      __builtin_prefetch(summaries + order[2 * (i + ahead)]);
      __builtin_prefetch(summaries + order[2 * (i + ahead) + 1]);
      fetch(i);
    }
#pragma GCC unroll 4
    for (std::ptrdiff_t i = with_prefetch; i < count; ++i) fetch(i);
  }

  SummaryPair operator[](int i) const { return {{firsts[i]}, {seconds[i]}}; }
};

/// The drops of the pairs that an order makes.
struct PairDrops {
  PairArrays arrays;
  Index idx;
  int pairs;
  int smaller_from;  ///< where the smaller drops start in the arrays

  struct Bulks {
    float large, small;
  };

  /// Calls use(pair, bulks) as a team's `each` would.
  template <class Team, class Use>
  MIZZLE_HOST_DEVICE void for_each_pair(const Team& team, const Use& use) const {
    if constexpr (Team::on_device) {
      const PairDrops drops = *this;
      const Summary* summaries = arrays.summaries;
      const std::uint32_t* order = idx.order;
      team.each(pairs, [=] MIZZLE_IN_TEAM(int i) {
        const std::uint32_t* both = order + std::ptrdiff_t{2} * i;
        use(i, drops.load(i, {{summaries[both[0]].bits}, {summaries[both[1]].bits}}));
      });
    } else {
      for_each_pair_on_host(team, use);
    }
  }

  template <class Team, class Use>
  void for_each_pair_on_host(const Team& team, const Use& use) const {
    team.threads.for_ranges(pairs, [drops = *this, use](int begin, int end) {
      for (int first = begin; first < end; first += FetchedPairs::most) {
        const int last = std::min(first + FetchedPairs::most, end);
        const FetchedPairs fetched(drops.idx, drops.arrays.summaries, first, last);
        simd::for_padded(first, last,
                         [&](int i, int) { use(i, drops.load(i, fetched[i - first])); });
      }
    });
  }

  /// The multiplicities come with the same loads, and are kept for the routines that follow.
  MIZZLE_HOST_DEVICE Bulks load(int pair, const SummaryPair& both) const {
    const auto& [first, second] = both;
    arrays.fewer[pair] = physics::smaller(first.multiplicity(), second.multiplicity());
    arrays.water[pair] =
        first.multiplicity() * first.bulk() + second.multiplicity() * second.bulk();
    // Last, since the three may be one array.
    arrays.more[pair] = physics::larger(first.multiplicity(), second.multiplicity());
    return {physics::larger(first.bulk(), second.bulk()),
            physics::smaller(first.bulk(), second.bulk())};
  }

  MIZZLE_HOST_DEVICE physics::Drop drop(int i) const {
    return {arrays.bulk[i], arrays.radius[i], arrays.speed[i]};
  }

  template <class Team>
  MIZZLE_HOST_DEVICE void measure_all(const Team& team, const FallModel& fall) const {
    const PairDrops drops = *this;
    for_each_pair(team, [=] MIZZLE_IN_TEAM(int i, Bulks bulks) {
      drops.arrays.bulk[i] = bulks.large;
      drops.arrays.bulk[drops.smaller_from + i] = bulks.small;
    });
    measure(team, fall, 2 * smaller_from, arrays.bulk, arrays.radius, arrays.speed);
  }

  /// A kernel that goes by fall speeds needs measure_all first.
  template <class Team, class Kernel>
  MIZZLE_HOST_DEVICE void evaluate(const Team& team, Kernel kernel, float* values) const {
    const PairDrops drops = *this;
    if constexpr (Kernel::gravitational) {
      team.each(pairs, [=] MIZZLE_IN_TEAM(int i) {
        values[i] = kernel(drops.drop(i), drops.drop(drops.smaller_from + i));
      });
    } else {
      for_each_pair(team, [=] MIZZLE_IN_TEAM(int i, Bulks bulks) {
        values[i] = kernel({bulks.large, 0, 0}, {bulks.small, 0, 0});
      });
    }
  }

  /// A kernel of the caller's, one pair at a time, on the host.
  template <class Team>
  void evaluate_custom(const Team& team, const std::function<double(Drop, Drop)>* kernel,
                       float* values) const {
    const auto whole = [drops = *this](int i) {
      const physics::Drop drop = drops.drop(i);
      return Drop{drop.volume, drop.radius, drop.fall_speed};
    };
    team.each_in_turn(smaller_from, [=, count = pairs, offset = smaller_from](int i) {
      values[i] = i < count ? static_cast<float>((*kernel)(whole(i), whole(offset + i))) : 0;
    });
  }
};

}  // namespace mizzle::sdm
