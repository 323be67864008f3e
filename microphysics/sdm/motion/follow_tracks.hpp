// The last part of a move: the travellers of many cells fill the vectors, and go a leg at a time.
#pragma once

#include "microphysics/sdm/motion/motion_tasks.hpp"
#include "simd/records.hpp"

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

/// The flows of a CPU's tracks.
template <int Most>
struct FetchedFlows {
  simd::Records<4, Most> flows;

  template <class Team>
  void fetch(const Team& team, const MotionJob& job, int count, const Tracks& tracks) {
    alignas(64) std::uint32_t cells[Most];
    team.each(count, [&](int i) { cells[i] = job.flow_cell_of(tracks.get(i)); });
    flows.fetch(count, [&](std::ptrdiff_t i) { return job.flow + cells[i]; });
  }

  CellFlow operator[](int i) const {
    const auto& [u, du, w, dw] = flows.members;
    return {u[i], du[i], w[i], dw[i]};
  }
};

template <bool OnDevice>
struct FollowTracks {
  static constexpr int piece = OnDevice ? 32 : 49 * lanes;  // odd, as in Scratch::stride_of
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

  /// Takes a leg. Most tracks then end in the cell that they have just entered.
  template <class Team>
  MIZZLE_HOST_DEVICE void go_on(const Team& team, int count, Tracks tracks) const {
    const MotionJob motion = job;
    if constexpr (OnDevice) {
      team.each(count, [=] MIZZLE_IN_TEAM(int i) {
        const Track start = tracks.get(i);
        const Track rest = next_leg(motion.layout, motion.flow_at(start), start, motion.dither);
        tracks.set(i, finish_in_cell(motion.flow_at(rest), rest, motion.dither));
      });
    } else {
      go_on_in_parts(team, count, tracks);
    }
  }

  /// In one loop, a processor would spend most of its time waiting on a long chain of operations.
  template <class Team>
  void go_on_in_parts(const Team& team, int count, Tracks tracks) const {
    const MotionJob motion = job;
    FetchedFlows<piece> flows;
    alignas(64) float far_x[piece], far_z[piece], time[piece];
    alignas(64) int across[piece], up[piece];
    flows.fetch(team, motion, count, tracks);
    team.each(count, [&](int i) {
      const Reach reach = reach_of(flows[i], tracks.get(i), motion.dither);
      far_x[i] = reach.far.x;
      far_z[i] = reach.far.z;
      time[i] = reach.time;
    });
    team.each(count, [&](int i) {
      const Leg leg =
          leg_within(motion.layout, flows[i], tracks.get(i), {{far_x[i], far_z[i]}, time[i]});
      time[i] = leg.time;
      across[i] = leg.across;
      up[i] = leg.up;
    });
    team.each(count, [&](int i) {
      tracks.set(i, after_leg(motion.layout, flows[i], tracks.get(i), {time[i], across[i], up[i]},
                              motion.dither));
    });
    flows.fetch(team, motion, count, tracks);
    team.each(count, [&](int i) {
      const Track end = finish_in_cell(flows[i], tracks.get(i), motion.dither);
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
