// The data structures of Bartman & Arabas (section 3.1). Their Storage is a backend's array; within
// a cell, the small ones are arrays in the team's scratch.
#pragma once

#include <bit>

#include "microphysics/sdm/particles/sizes.hpp"

namespace mizzle::sdm {

/// A count in the precision that probabilities have.
MIZZLE_HOST_DEVICE float to_float(std::uint64_t multiplicity) {
  return static_cast<float>(physics::to_double(multiplicity));
}

/// What the probability of a collision needs of a particle, in one load.
struct Summary {
  std::uint64_t bits;  // one word, since a store of two interleaved floats cannot be masked

  MIZZLE_HOST_DEVICE static Summary of(const ParticleView& particles, std::size_t i) {
    using physics::same_bits;
    return {same_bits<std::uint32_t>(bulk_of(particles, i)) |
            std::uint64_t{same_bits<std::uint32_t>(to_float(particles.multiplicity[i]))} << 32};
  }
  MIZZLE_HOST_DEVICE float bulk() const {
    return physics::same_bits<float>(static_cast<std::uint32_t>(bits));
  }
  MIZZLE_HOST_DEVICE float multiplicity() const {
    return physics::same_bits<float>(static_cast<std::uint32_t>(bits >> 32));
  }
};

/// A particle in a CPU's order of a very large cell.
struct [[gnu::packed, gnu::aligned(4)]] Entry {
  std::uint64_t summary;
  std::uint32_t particle;
};

struct SummaryPair {
  Summary first, second;

  /// As three wide words, which a vector can load.
  static SummaryPair at(const Entry* entries, std::ptrdiff_t pair) {
    static_assert(sizeof(Entry) == 12 && std::endian::native == std::endian::little);
    using Word [[gnu::may_alias]] = std::uint64_t;
    const Word* words = reinterpret_cast<const Word*>(entries) + 3 * pair;
    return {{words[0]}, {words[1] >> 32 | words[2] << 32}};
  }
};

/// An order of a cell's particles, which may leave some out.
struct Index {
  std::uint32_t* order;
  int length;
  /// On a CPU, `order` is not written out if it would be 0, 1, 2, ...
  bool counts_up = false;
  /// and a shuffle leaves its result in one of these.
  const std::uint32_t* shuffled = nullptr;
  const Entry* entries = nullptr;

  MIZZLE_HOST_DEVICE std::uint32_t operator[](std::size_t position) const {
    if (shuffled != nullptr) return shuffled[position];
    return entries != nullptr ? entries[position].particle : unshuffled(position);
  }

  MIZZLE_HOST_DEVICE std::uint32_t unshuffled(std::size_t position) const {
    return counts_up ? static_cast<std::uint32_t>(position) : order[position];
  }
};

/// Particles' values, which the routines take in the order of their state's Index.
template <class Values>
struct IndexedStorage {
  Values values;
};

/// Within one cell, every even position that has a successor starts a pair.
struct PairIndicator {
  int pairs;
  MIZZLE_HOST_DEVICE bool operator[](int position) const {
    return position % 2 == 0 && position / 2 < pairs;
  }
};

/// The variables of the paper's simulation state that belong to one cell.
struct CollisionState {
  Index idx;
  IndexedStorage<std::uint64_t*> multiplicities;
  IndexedStorage<ParticleView> attributes;
  PairIndicator pair_flag;
  /// The pair that starts at position i of idx has entry i / 2, here and in u01 when it triggers.
  float* pair_prob;
  std::uint32_t* u01;  ///< fractions of 2^32
};

}  // namespace mizzle::sdm
