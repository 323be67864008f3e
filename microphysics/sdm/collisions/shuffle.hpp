// A random order of a cell's particles, the same on every team: the inside-out Fisher-Yates
// shuffle. A large cell is first dealt into buckets at random, which still gives every order the
// same chance (Rao 1961; Sandelius 1962). A bucket fits in cache, and workers can share the
// buckets. This has the rule and a device's way to follow it; host_shuffle.hpp has the CPU's.
#pragma once

#include "microphysics/sdm/backends/atomics.hpp"
#include "microphysics/sdm/backends/backend.hpp"
#include "microphysics/sdm/particles/random.hpp"

namespace mizzle::sdm {

struct Shuffle {
  static constexpr int most_without_buckets = 8192;
  // A random word gives its high bits to the choice of a bucket and its low bits to a swap.
  static constexpr int swap_bits = 24;
  static constexpr std::uint32_t swap_mask = (1U << swap_bits) - 1;

  std::uint32_t* order;
  int count;
  std::uint32_t* words;  ///< random, and used up
  RandomStream stream;
  // Each has room for `count` and a group.
  std::uint32_t* dealt;   ///< the particles by bucket
  std::uint32_t* starts;  ///< of the buckets among them
  std::uint32_t* spare[2];

  /// The logarithm of the number of buckets.
  MIZZLE_HOST_DEVICE int bucket_bits() const {
    if (count <= most_without_buckets) return 0;
    int bits = 1;
    while (bits < 32 - swap_bits && 1 << bits < count / (2 * most_without_buckets)) ++bits;
    return bits;
  }

  /// Of two buckets or more.
  MIZZLE_HOST_DEVICE std::uint32_t bucket_of(std::size_t position, int bits) const {
    return words[position] >> (32 - bits);
  }

  /// Lemire's (2019) correction: some products would favour their index, and are drawn again.
  MIZZLE_HOST_DEVICE_RARE static std::uint64_t redrawn(std::uint64_t product, std::uint32_t choices,
                                                       RandomStream draws, std::uint32_t place) {
    const std::uint32_t surplus = (swap_mask + 1) % choices;
    for (std::uint32_t attempt = 0; (product & swap_mask) < surplus; ++attempt) {
      product =
          std::uint64_t{draws.draw(Purpose::redraw, place, attempt).first & swap_mask} * choices;
    }
    return product;
  }

  MIZZLE_HOST_DEVICE static std::uint64_t product_of(std::uint32_t word, std::uint32_t choices) {
    return std::uint64_t{word & swap_mask} * choices;
  }

  /// Whether the product may have to be drawn again.
  MIZZLE_HOST_DEVICE static bool in_doubt(std::uint32_t word, std::uint32_t choices) {
    return (word * choices & swap_mask) < choices;
  }

  /// Which of the first i + 1 places of the bucket that starts at `begin` its i-th particle takes.
  MIZZLE_HOST_DEVICE std::uint64_t partner(std::size_t begin, std::uint32_t i) const {
    std::uint64_t product = product_of(words[begin + i], i + 1);
    if (in_doubt(words[begin + i], i + 1)) [[unlikely]] {
      product = redrawn(product, i + 1, stream, begin + i);
    }
    return product >> swap_bits;
  }
};

/// The particles are dealt in parts, each with a cursor into every bucket.
struct Dealers {
  std::uint32_t* cursors;
  std::size_t count;
  int parts;
  int stride;

  MIZZLE_HOST_DEVICE std::uint32_t* cursors_of(int part) const {
    return cursors + std::ptrdiff_t{part} * stride;
  }
  MIZZLE_HOST_DEVICE std::size_t first_of(int part) const { return count * part / parts; }
};

template <class Team>
MIZZLE_HOST_DEVICE Dealers count_buckets(const Team& team, Shuffle job) {
  const int bits = job.bucket_bits();
  const int buckets = 1 << bits;
  // A CPU's cores may differ in speed, and with several parts each one can help another.
  const int parts = team.workers() * (Team::on_device ? 1 : 8);
  // The stride keeps the workers' cursors off each other's cache lines.
  const Dealers dealers{job.spare[0], static_cast<std::size_t>(job.count),
                        physics::smaller(parts, 128), 2 * buckets + 2 * lanes};
  team.each_part(dealers.parts, [=] MIZZLE_IN_TEAM(int part) {
    std::uint32_t* sizes = dealers.cursors_of(part);
    // In two tallies, so that one increment seldom waits for the last.
    std::uint32_t* others = sizes + buckets;
    for (int bucket = 0; bucket < 2 * buckets; ++bucket) sizes[bucket] = 0;
    const std::size_t end = dealers.first_of(part + 1);
    std::size_t i = dealers.first_of(part);
    for (; i + 1 < end; i += 2) {
      const std::uint32_t one = job.bucket_of(i, bits);
      const std::uint32_t other = job.bucket_of(i + 1, bits);
      ++sizes[one];
      ++others[other];
    }
    if (i < end) ++sizes[job.bucket_of(i, bits)];
    for (int bucket = 0; bucket < buckets; ++bucket) sizes[bucket] += others[bucket];
  });
  team.alone([=] MIZZLE_IN_TEAM() {
    std::uint32_t total = 0;
    for (int bucket = 0; bucket < buckets; ++bucket) {
      job.starts[bucket] = total;
      for (int part = 0; part < dealers.parts; ++part) {
        const std::uint32_t size = dealers.cursors_of(part)[bucket];
        dealers.cursors_of(part)[bucket] = total;
        total += size;
      }
    }
    job.starts[buckets] = total;
  });
  return dealers;
}

template <class Team>
MIZZLE_HOST_DEVICE void deal_in_parts(const Team& team, Shuffle job) {
  const int bits = job.bucket_bits();
  const Dealers dealers = count_buckets(team, job);
  team.each_part(dealers.parts, [=] MIZZLE_IN_TEAM(int part) {
    std::uint32_t* next = dealers.cursors_of(part);
    const std::size_t end = dealers.first_of(part + 1);
    for (std::size_t i = dealers.first_of(part); i < end; ++i) {
      job.dealt[next[job.bucket_of(i, bits)]++] = job.order[i];
    }
  });
}

template <class Team>
MIZZLE_HOST_DEVICE void deal_by_sorting(const Team& team, Shuffle job) {
  const int bits = job.bucket_bits();
  std::uint32_t* keys = job.spare[0];
  team.each(job.count, [=] MIZZLE_IN_TEAM(int i) { keys[i] = job.bucket_of(i, bits); });
  team.sort({keys, job.order, static_cast<std::uint32_t>(job.count), (1U << bits) - 1, job.spare[1],
             job.dealt, job.starts});
}

/// The shuffle with no long loop, for many threads. At its turn t, a particle
/// takes its partner's place, and whoever was there moves to place t. So once the turns that take
/// each place are linked, in whatever order, each particle can follow its few moves by itself.
template <class Team>
MIZZLE_HOST_DEVICE void shuffle_by_links(const Team& team, Shuffle job) {
  constexpr std::uint32_t none = ~0U;
  const std::uint32_t buckets = 1U << job.bucket_bits();
  std::uint32_t* heads = job.spare[0];
  std::uint32_t* links = job.spare[1];
  std::uint32_t* places = job.words;

  team.each(job.count, [=] MIZZLE_IN_TEAM(int i) {
    heads[i] = none;
    if (buckets == 1) job.dealt[i] = job.order[i];
  });
  team.each(job.count, [=] MIZZLE_IN_TEAM(int turn) {
    const std::uint32_t begin = buckets == 1 ? 0 : job.starts[group_of(job.starts, buckets, turn)];
    places[turn] = begin + job.partner(begin, turn - begin);
    links[turn] = exchange_word(heads + places[turn], turn);
  });
  team.each(job.count, [=] MIZZLE_IN_TEAM(int turn) {
    std::uint32_t place = places[turn];
    for (std::uint32_t since = turn;; since = place) {
      std::uint32_t next = none;
      for (std::uint32_t other = heads[place]; other != none; other = links[other]) {
        if (other > since && other < next) next = other;
      }
      if (next == none) break;
      place = next;
    }
    job.order[place] = job.dealt[turn];
  });
}

template <class Team>
MIZZLE_HOST_DEVICE void shuffle_on_device(const Team& team, Shuffle job) {
  if (job.bucket_bits() > 0) {
    if constexpr (Team::whole_device) {
      deal_by_sorting(team, job);
    } else {
      deal_in_parts(team, job);
    }
  }
  shuffle_by_links(team, job);
}

}  // namespace mizzle::sdm
