// What a process sees of one cell.
#pragma once

#include "microphysics/sdm/backends/atomics.hpp"
#include "microphysics/sdm/particles/layout.hpp"
#include "microphysics/sdm/particles/rooms.hpp"
#include "microphysics/sdm/particles/sizes.hpp"

namespace mizzle::sdm {

/// Flags that say that particles have been retired.
struct Retirements {
  std::uint32_t* in_cell;
  std::uint32_t* anywhere;  ///< which the host can read without a copy
  bool possible;            ///< false if the host knows that there were none before this work

  MIZZLE_HOST_DEVICE Retirements from(std::size_t cell) const {
    return {in_cell + cell, anywhere, possible};
  }
  MIZZLE_HOST_DEVICE void note() const {
    raise_flag(in_cell);
    raise_flag(anywhere);
  }
};

struct Cell {
  std::uint32_t index;  ///< among the held cells
  Place place;
  int count;
  ParticleView particles;  ///< from the cell's first; the last group is padded with junk
  Air air;                 ///< at the start of the step
  double air_mass;
  FallModel fall;
  RandomStream random;  ///< of step 0
  Retirements retirements;
  /// Whether the last thing done to the particles was this same task, whose scratch still holds.
  bool as_left;

  MIZZLE_HOST_DEVICE double volume() const { return air_mass / air.dry_density; }

  MIZZLE_HOST_DEVICE RandomStream stream(std::uint64_t step) const {
    RandomStream result = random;
    result.step = step;
    return result;
  }

  /// Takes a particle out of play until the next sort or move drops it.
  MIZZLE_HOST_DEVICE void retire(std::size_t particle) const {
    particles.multiplicity[particle] = 0;
    retirements.note();
  }

  /// Whether earlier tasks have left retired particles here.
  template <class Team>
  MIZZLE_HOST_DEVICE bool has_retired(const Team& team) const {
    return retirements.possible && team.read(retirements.in_cell) != 0;
  }
};

/// What a CPU should fetch of a cell ahead of its turn.
struct Prefetch {
  static constexpr int whole_particles = -1;

  std::size_t groups;  ///< at most, from the end
  /// Or else the multiplicity, and so many of the standard attributes.
  int amounts = whole_particles;
};

/// All the held cells. The first four arrays are where the team's leader can read them.
struct Cells {
  const Room* rooms;
  const Air* air;          ///< null until it has been set
  const double* air_mass;  ///< by level
  const BeardFall* beard;  ///< null if it has not been worked out beforehand
  Layout layout;
  ParticleView particles;
  FallModel fall;
  std::uint64_t seed;
  Retirements retirements;
  bool as_left;

  MIZZLE_HOST_DEVICE Cell operator[](std::uint32_t index) const {
    const Place place = layout.place_of_cell(index);
    Cell cell{index,
              place,
              static_cast<int>(rooms[index].count),
              particles.from(rooms[index].first()),
              air == nullptr ? Air{} : air[index],
              air_mass[place.level],
              fall,
              layout.stream(seed, 0, place),
              retirements.from(index),
              as_left};
    if (air != nullptr && fall.law == FallModel::Law::beard) {
      cell.fall.beard = beard == nullptr ? beard_fall_in(cell.air) : beard[index];
    }
    return cell;
  }

  /// Fetches the end of a cell's arrays into a processor's cache.
  MIZZLE_HOST_DEVICE void prefetch([[maybe_unused]] std::size_t index,
                                   [[maybe_unused]] Prefetch wanted) const {
#ifndef __CUDACC__
    if (index >= layout.cells()) return;
    const Room room = rooms[index];
    __builtin_prefetch(rooms + index + 16);
    if (air != nullptr) __builtin_prefetch(air + index + 2);
    if (beard != nullptr) __builtin_prefetch(beard + index + 2);
    const std::size_t end = room.first_group + groups_of(room.count);
    // With an odd number, cells of much the same count do not make the loops' ends hard to guess.
    const std::size_t first = end - std::min({groups_of(room.count) | 1, wanted.groups, end});
    // An array at a time, which the processor's own prefetcher follows best.
    const auto fetch = [=](const auto* values, const auto* /*same*/) {
      prefetch_groups(values, first, end);
    };
    if (wanted.amounts == Prefetch::whole_particles)
      return for_each_array(particles, particles, fetch);
    fetch(particles.multiplicity, particles.multiplicity);
    for (int row = 0; row < wanted.amounts; ++row) {
      fetch(particles[Row<double>{row}], particles.doubles);
    }
#endif
  }
};

}  // namespace mizzle::sdm
