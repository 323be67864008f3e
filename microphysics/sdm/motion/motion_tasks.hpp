// The first two parts of a move. Most particles stay in their cell, and one pass over it moves
// them. The others are taken into transit, where follow_tracks.hpp has them.
#pragma once

#include "microphysics/sdm/motion/motion_job.hpp"
#include "microphysics/sdm/particles/team_copies.hpp"

namespace mizzle::sdm {

/// In cells per second, for a MotionJob's `fall_scale`.
template <class Team>
MIZZLE_HOST_DEVICE void sinking_speeds(const Team& team, const Cell& cell, const IceModel& ice,
                                       float scale, int count, const ParticleView& particles,
                                       float* speeds) {
  if (scale == 0) return team.each(count, [=] MIZZLE_IN_TEAM(int i) { speeds[i] = 0; });
  measure(team, cell.fall, count, particles, speeds, speeds);
  if (ice.in_use()) let_ice_fall(team, ice, cell.air, count, particles, speeds);
  team.each(count, [=] MIZZLE_IN_TEAM(int i) { speeds[i] *= scale; });
}

/// The travellers of a cell lie just after its stayers.
struct Parting {
  std::uint32_t stayers;
  std::uint32_t travellers;
};

/// Moves a particle if it stays in its cell for the whole step, and says whether it may not.
MIZZLE_HOST_DEVICE bool carry_in_cell(const CellFlow& flow, const Spell& step, float fall,
                                      float dither, const ParticleView& particles, int i) {
  const Track start{particles.x()[i], particles.z()[i], fall, 1, 0, 0};
  const Track end = finish_in_cell(flow, start, step, dither);
  particles.x()[i] = end.x;
  particles.z()[i] = end.z;
  return end.time > 0;
}

struct TravellersOf {
  const Parting* partings;
  MIZZLE_HOST_DEVICE std::uint32_t operator()(std::size_t cell) const {
    return partings[cell].travellers;
  }
};

/// A stretch of the transit for the travellers. A device is given it before the host knows how many
/// they are, and if they do not fit none of them may leave.
struct Seats {
  const std::uint32_t* total;
  std::uint32_t count;

  template <class Team>
  MIZZLE_HOST_DEVICE std::uint32_t taken(const Team& team) const {
    const std::uint32_t wanted = team.read(total);
    return wanted <= count ? wanted : 0;
  }
};

/// Moves the particles that stay in their cell, which most do, and puts the others after them: the
/// k-th traveller among the first places changes with the k-th stayer among the last.
struct MoveWithinCell {
  static constexpr ScratchNeed scratch{4};
  static constexpr Prefetch prefetch{.groups = 8};
  static_assert(scratch.per_item >= scratch_to_drop_retired.per_item);
  static constexpr bool retires_none = true;
  MotionJob job;
  Parting* partings;  ///< the backend's copy of the outputs
  IceModel ice;

  template <class Team>
  MIZZLE_HOST_DEVICE Parting operator()(const Team& team, const Cell& cell, None) const {
    const int count = drop_retired(team, cell);
    const ParticleView particles = cell.particles;
    Scratch memory = team.scratch();
    auto* leaves = memory.take<int>(count);
    auto* speed = memory.take<float>(count);
    sinking_speeds(team, cell, ice, job.fall_scale, count, particles, speed);

    const CellFlow flow = team.read(&job.flow[job.flow_cell(cell.place.column, cell.place.level)]);
    const Spell step = Spell::of(flow, job.dt);
    const float dither = job.dither;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) {
      leaves[i] = carry_in_cell(flow, step, speed[i], dither, particles, i) ? 1 : 0;
    });

    auto* going = memory.take<std::uint32_t>(count);
    auto* staying = memory.take<std::uint32_t>(count);
    const int travellers =
        team.list(count, going, [=] MIZZLE_IN_TEAM(int i) { return leaves[i] != 0; });
    const int stayers = count - travellers;
    const int swaps = team.list(travellers, staying,
                                [=] MIZZLE_IN_TEAM(int i) { return leaves[stayers + i] == 0; });
    team.each_in_turn(swaps, [=] MIZZLE_IN_TEAM(int i) {
      swap_particles(particles, going[i], stayers + staying[i]);
    });
    const Parting parting{static_cast<std::uint32_t>(stayers),
                          static_cast<std::uint32_t>(travellers)};
    Parting* kept = partings + cell.index;
    team.alone([=] MIZZLE_IN_TEAM() { *kept = parting; });
    return parting;
  }
};

/// Takes the travellers of a cell to the transit, where their cell_id is at first this cell's.
struct Depart {
  static constexpr ScratchNeed scratch{1};
  static constexpr Prefetch prefetch{.groups = 1};
  static constexpr bool retires_none = true;
  const Parting* partings;
  const std::uint32_t* first_seats;
  Seats seats;
  TransitView transit;
  float* falls;  ///< cells per second
  float fall_scale;
  IceModel ice;

  template <class Team>
  MIZZLE_HOST_DEVICE None operator()(const Team& team, const Cell& cell, None) const {
    const Parting parting = team.read(partings + cell.index);
    const auto count = static_cast<int>(parting.travellers);
    if (count == 0 || seats.taken(team) == 0) return {};
    const std::size_t first = team.read(first_seats + cell.index);
    const ParticleView from = cell.particles.from(parting.stayers);
    auto* speed = team.scratch().template take<float>(count);
    sinking_speeds(team, cell, ice, fall_scale, count, from, speed);
    const TransitView to{transit.particles.from(first), transit.cell_id + first};
    float* fall = falls + first;
    const std::uint32_t origin = cell.index;
    team.each_in_turn(count, [=] MIZZLE_IN_TEAM(int i) {
      copy_particle(from, i, to.particles, i);
      to.cell_id[i] = origin;
      fall[i] = speed[i];
    });
    return {};
  }
};

}  // namespace mizzle::sdm
