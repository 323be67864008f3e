#pragma once

#include "microphysics/sdm/motion/trajectory.hpp"
#include "microphysics/sdm/particles/transit.hpp"

namespace mizzle::sdm {

/// A request to move particles for one step.
struct MotionJob {
  Layout layout;
  const CellFlow* flow;
  Range flow_columns;
  float fall_scale;  ///< 1 / dz, or 0 without sedimentation
  float dt;
  int max_legs;  ///< stops a particle that circles a corner ever more tightly
  float dither = 0;

  /// Only inflow gets beyond the columns of the flow, and it cannot then reach a held one in time.
  MIZZLE_HOST_DEVICE int flow_cell(int column, int level) const {
    const int offset = column - flow_columns.first;
    const int wrapped = offset < 0 ? offset + layout.nx : offset;
    return physics::smaller(wrapped, flow_columns.count - 1) * layout.nz + level;
  }

  /// A track may have left the domain.
  MIZZLE_HOST_DEVICE int flow_cell_of(const Track& track) const {
    return flow_cell(track.column, physics::smaller(track.level, layout.nz - 1));
  }

  MIZZLE_HOST_DEVICE CellFlow flow_at(const Track& track) const {
    return flow[flow_cell_of(track)];
  }

  MIZZLE_HOST_DEVICE Track follow(Track track) const {
    for (int leg = 0; leg < max_legs && track.time > 0; ++leg) {
      track = next_leg(layout, flow_at(track), track, dither);
    }
    return track;
  }

  /// Puts a particle at the end of its track.
  MIZZLE_HOST_DEVICE void arrive(const TransitView& transit, std::size_t particle, int member,
                                 const Track& track) const {
    transit.particles.x()[particle] = physics::smaller(track.x, last_fraction);
    transit.particles.z()[particle] = physics::smaller(track.z, last_fraction);
    transit.cell_id[particle] = layout.cell_id(member, track.column, track.level);
  }
};

}  // namespace mizzle::sdm
