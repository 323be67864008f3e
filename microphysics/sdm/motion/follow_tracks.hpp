// The last part of a move: the travellers of many cells fill the vectors, and go a leg at a time.
#pragma once

#include "microphysics/sdm/motion/motion_tasks.hpp"

namespace mizzle::sdm {

/// Tracks as arrays.
struct Tracks {
  static constexpr int arrays = 8;
  float *x, *z, *fall, *time;
  int *column, *level, *member;
  int* seat;  ///< in the piece of the transit

  MIZZLE_HOST_DEVICE static Tracks in(Scratch& memory, int count) {
    return {memory.take<float>(count), memory.take<float>(count), memory.take<float>(count),
            memory.take<float>(count), memory.take<int>(count),   memory.take<int>(count),
            memory.take<int>(count),   memory.take<int>(count)};
  }

  MIZZLE_HOST_DEVICE Track get(int i) const {
    return {x[i], z[i], fall[i], time[i], column[i], level[i]};
  }

  MIZZLE_HOST_DEVICE void set(int i, const Track& track) const {
    x[i] = track.x;
    z[i] = track.z;
    fall[i] = track.fall;
    time[i] = track.time;
    column[i] = track.column;
    level[i] = track.level;
  }
};

template <bool OnDevice>
struct FollowTracks {
  static constexpr int piece = OnDevice ? 32 : 512;
  static constexpr ScratchNeed scratch{2 * Tracks::arrays + 1};
  MotionJob job;
  TransitView transit;
  const float* falls;
  Seats seats;

  template <class Team>
  MIZZLE_HOST_DEVICE void operator()(const Team& team, std::size_t index) const {
    const auto first = static_cast<std::int64_t>(index * piece);
    const auto in_piece = [first](std::int64_t total) {
      return static_cast<int>(physics::clamped<std::int64_t>(total - first, 0, piece));
    };
    const int travellers = in_piece(seats.taken(team));
    const TransitView own{transit.particles.from(first), transit.cell_id + first};
    const MotionJob motion = job;
    Scratch memory = team.scratch();
    Tracks tracks = Tracks::in(memory, piece);
    Tracks spare = Tracks::in(memory, piece);
    auto* unfinished = memory.take<std::uint32_t>(piece);

    set_out(team, travellers, own, falls + first, tracks);
    for (int leg = 0, count = travellers; count > 0 && leg < motion.max_legs; ++leg) {
      go_on(team, count, tracks);
      if (leg == 0) {
        team.each(count, [=] MIZZLE_IN_TEAM(int i) {
          motion.arrive(own, i, tracks.member[i], tracks.get(i));
        });
      } else {
        team.each_in_turn(count, [=] MIZZLE_IN_TEAM(int i) {
          motion.arrive(own, tracks.seat[i], tracks.member[i], tracks.get(i));
        });
      }
      count =
          team.list(count, unfinished, [=] MIZZLE_IN_TEAM(int i) { return tracks.time[i] > 0; });
      close_up(team, count, unfinished, tracks, spare);
      const Tracks used = tracks;
      tracks = spare;
      spare = used;
    }
    team.each_in_turn(in_piece(seats.count) - travellers, [=] MIZZLE_IN_TEAM(int i) {
      own.cell_id[travellers + i] = motion.layout.discard();
    });
  }

  template <class Team>
  MIZZLE_HOST_DEVICE void set_out(const Team& team, int count, TransitView own, const float* fall,
                                  Tracks tracks) const {
    const Layout layout = job.layout;
    const float dt = job.dt;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) {
      // The padding rests in the first cell.
      const bool real = i < count;
      const Place place = layout.place_in_vector(only_if(real, own.cell_id[i]));
      tracks.set(i, {only_if(real, own.particles.x()[i]), only_if(real, own.particles.z()[i]),
                     only_if(real, fall[i]), only_if(real, dt), place.column, place.level});
      tracks.member[i] = place.member;
      tracks.seat[i] = i;
    });
  }

  /// Calls use(i, flow) for each track. A CPU copies the flows first, since its gathers are slow.
  template <class Team, class Use>
  MIZZLE_HOST_DEVICE void each_with_flow(const Team& team, int count, Tracks tracks,
                                         const Use& use) const {
    const MotionJob motion = job;
    if constexpr (OnDevice) {
      team.each(count, [=] MIZZLE_IN_TEAM(int i) { use(i, motion.flow_at(tracks.get(i))); });
    } else {
      alignas(64) std::uint32_t cells[piece];
      alignas(64) CellFlow flows[piece];
      team.each(count, [&](int i) { cells[i] = motion.flow_cell_of(tracks.get(i)); });
      team.each_lane(count, [&](int first, int lane) {
        flows[first + lane] = motion.flow[cells[first + lane]];
      });
      team.each(count, [&flows, use](int i) {
        use(i, CellFlow{flows[i].u, flows[i].du, flows[i].w, flows[i].dw});
      });
    }
  }

  template <class Team>
  MIZZLE_HOST_DEVICE void go_on(const Team& team, int count, Tracks tracks) const {
    const MotionJob motion = job;
    each_with_flow(team, count, tracks, [=] MIZZLE_IN_TEAM(int i, const CellFlow& flow) {
      tracks.set(i, next_leg(motion.layout, flow, tracks.get(i), motion.dither));
    });
    // Most tracks end in the cell that they have just entered.
    each_with_flow(team, count, tracks, [=] MIZZLE_IN_TEAM(int i, const CellFlow& flow) {
      const Track end = finish_in_cell(flow, tracks.get(i), motion.dither);
      tracks.x[i] = end.x;
      tracks.z[i] = end.z;
      tracks.time[i] = end.time;
    });
  }

  /// The padding repeats the last.
  template <class Team>
  MIZZLE_HOST_DEVICE static void close_up(const Team& team, int count, const std::uint32_t* list,
                                          Tracks from, Tracks to) {
    team.each_in_turn(Team::padded(count), [=] MIZZLE_IN_TEAM(int i) {
      const auto source = static_cast<int>(list[physics::smaller(i, count - 1)]);
      to.set(i, from.get(source));
      to.member[i] = from.member[source];
      to.seat[i] = from.seat[source];
    });
  }
};

}  // namespace mizzle::sdm
