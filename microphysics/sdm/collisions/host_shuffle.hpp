// The shuffle of shuffle.hpp on a CPU.
#pragma once

#include <span>

#include "microphysics/sdm/backends/cpu/batches.hpp"
#include "microphysics/sdm/collisions/shuffle.hpp"
#include "microphysics/sdm/collisions/structures.hpp"
#include "simd/listing.hpp"

namespace mizzle::sdm {

/// That are taken at a time.
inline constexpr std::uint32_t most_turns = 128;

/// The partners of some turns of the bucket that starts at `begin`, and junk to the end of a group.
inline void find_partners(const Shuffle& job, std::size_t begin, Stretch turns,
                          std::uint32_t* partners) {
  const std::uint32_t* words = job.words + begin + turns.first;
  std::uint32_t doubts[lanes] = {};
  simd::for_padded(0, static_cast<int>(turns.count), [&](int k, int lane) {
    const std::uint32_t choices = turns.first + k + 1;
    partners[k] = Shuffle::product_of(words[k], choices) >> Shuffle::swap_bits;
    doubts[lane] += Shuffle::in_doubt(words[k], choices) ? 1 : 0;
  });
  if (simd::fold(doubts, std::plus()) == 0) return;
  int doubtful[most_turns];
  const int found = simd::list_where(0, static_cast<int>(turns.count), doubtful, [&](int k) {
    return Shuffle::in_doubt(words[k], turns.first + k + 1);
  });
  for (const int k : std::span(doubtful, found)) partners[k] = job.partner(begin, turns.first + k);
}

/// Takes those turns, of which the k-th brings the item source(k). With the partners found
/// beforehand, no load has to wait to learn where the store before it goes.
template <class Item, class Source>
void take_turns(const Shuffle& job, Item* items, std::size_t begin, Stretch turns,
                const Source& source) {
  Item* own = items + begin;
  for (std::size_t done = 0; done < turns.count; done += most_turns) {
    const Stretch some{static_cast<std::uint32_t>(turns.first + done),
                       std::min<std::uint32_t>(most_turns, turns.count - done)};
    alignas(64) std::uint32_t partners[most_turns];
    find_partners(job, begin, some, partners);
    for (std::size_t k = 0; k < some.count; k += lanes) {
      __builtin_prefetch(job.words + begin + some.first + std::size_t{2} * most_turns + k);
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < some.count; ++k) {
      const Item item = source(done + k);
      const std::size_t partner = partners[k];
      own[some.first + k] = own[partner];
      own[partner] = item;
    }
  }
}

inline std::size_t count_below(const std::uint8_t* bytes, int count, std::uint8_t limit) {
  constexpr int width = 64;
  std::size_t total = 0;
  int done = 0;
  while (done + width <= count) {
    std::uint8_t tallies[width] = {};
    for (int row = 0; row < 255 && done + width <= count; ++row, done += width) {
#pragma omp simd
      for (int i = 0; i < width; ++i) tallies[i] += bytes[done + i] < limit ? 1 : 0;
    }
    for (const std::uint8_t tally : tallies) total += tally;
  }
  for (; done < count; ++done) total += bytes[done] < limit ? 1 : 0;
  return total;
}

/// A thread picks out a bucket by itself, so only a byte for each particle goes between cores.
template <class Team>
void shuffle_by_picking(const Team& team, Shuffle job, Index idx, std::uint32_t* shuffled) {
  const int bits = job.bucket_bits();
  auto* buckets = reinterpret_cast<std::uint8_t*>(job.spare[0]);
  team.each(job.count, [=](int i) { buckets[i] = job.bucket_of(i, bits); });
  team.each_part(1 << bits, [=, set = team.threads.instruction_set()](int bucket) {
    constexpr int piece = 4096;
    const std::size_t begin = count_below(buckets, job.count, bucket);
    Stretch turns;
    for (int first = 0; first < job.count; first += piece) {
      std::uint32_t positions[piece + simd::listing_slack];
      turns.first += turns.count;
      turns.count = simd::list_equal(set, buckets, first, std::min(first + piece, job.count),
                                     bucket, positions);
      if (!idx.counts_up) {
        for (std::size_t k = 0; k < turns.count; ++k) positions[k] = idx.order[positions[k]];
      }
      take_turns(job, shuffled, begin, turns, [&](std::size_t k) { return positions[k]; });
    }
  });
}

/// Each particle takes its summary along, or else its pair would cost a trip to memory.
template <class Team>
void shuffle_by_dealing(const Team& team, Shuffle job, Index idx, const Summary* summaries,
                        Entry* entries) {
  const int bits = job.bucket_bits();
  const Dealers dealers = count_buckets(team, job);
  team.each_part(dealers.parts, [=](int part) {
    std::uint32_t* next = dealers.cursors_of(part);
    cpu::in_batches(
        dealers.first_of(part), dealers.first_of(part + 1),
        [&](std::size_t i) { return next[job.bucket_of(i, bits)]++; },
        [&](std::size_t i, std::uint32_t place) {
          const std::uint32_t particle = idx.unshuffled(i);
          entries[place] = {summaries[particle].bits, particle};
          __builtin_prefetch(entries + place + 8, 1);  // too many streams for the hardware
        },
        [&](std::size_t i) {
          prefetch_group(summaries + i + 256);
          prefetch_group(job.words + i + 512);
        });
  });
  team.each_part(1 << bits, [=](int bucket) {
    const std::uint32_t begin = job.starts[bucket];
    take_turns(job, entries, begin, {0, job.starts[bucket + 1] - begin}, [=](std::size_t k) {
      __builtin_prefetch(entries + begin + k + 256, 1);  // from other cores' caches
      return entries[begin + k];
    });
  });
}

/// The padding of the last group of pairs gets a live particle: an empty one may have no size.
template <class Item>
const Item* padded_for_pairs(Item* items, int count) {
  const Item filler = items[0];
  for (int i = count; i < 2 * simd::padded(count / 2); ++i) items[i] = filler;
  return items;
}

/// The result lies in `room`, which has an Entry for each particle.
template <class Team>
Index shuffle_on_host(const Team& team, Shuffle job, Index idx, const Summary* summaries,
                      std::uint32_t* room) {
  // Up to here the summaries stay in every core's cache, and sending them across would cost more.
  constexpr int most_to_pick = 1 << 18;
  Index result{idx.order, idx.length};
  if (job.count > most_to_pick) {
    auto* entries = reinterpret_cast<Entry*>(room);
    shuffle_by_dealing(team, job, idx, summaries, entries);
    result.entries = padded_for_pairs(entries, job.count);
    return result;
  }
  if (job.bucket_bits() == 0) {
    take_turns(job, room, 0, {0, static_cast<std::uint32_t>(job.count)},
               [&](std::size_t place) { return idx.unshuffled(place); });
  } else {
    shuffle_by_picking(team, job, idx, room);
  }
  result.shuffled = padded_for_pairs(room, job.count);
  return result;
}

}  // namespace mizzle::sdm
