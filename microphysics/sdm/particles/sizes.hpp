// The one place that says how large a particle is and how fast it falls.
#pragma once

#include <algorithm>

#include "microphysics/physics/sphere.hpp"
#include "microphysics/sdm/backends/team.hpp"
#include "microphysics/sdm/particles/fall_model.hpp"
#include "microphysics/sdm/particles/ice_model.hpp"
#include "simd/records.hpp"

namespace mizzle::sdm {

/// Water and dry core.
MIZZLE_HOST_DEVICE double wet_volume(const ParticleView& particles, std::size_t particle) {
  return particles.attribute(water_volume)[particle] + particles.attribute(dry_volume)[particle];
}

/// What size and fall speed follow from, in the precision of motion and collisions.
MIZZLE_HOST_DEVICE float bulk_of(const ParticleView& particles, std::size_t particle) {
  return static_cast<float>(wet_volume(particles, particle));
}

template <class Real>
MIZZLE_HOST_DEVICE Real size_of(Real bulk) {
  return physics::radius_of(bulk);
}

/// The volume from which a particle counts as having at least `radius`. The slack keeps drops that
/// were given exactly that radius on the upper side.
inline double threshold_volume(double radius) { return physics::volume_of(radius) * (1 - 1e-12); }

/// To 1e-13, at a fraction of the cost of a full cube root.
MIZZLE_HOST_DEVICE double precise_radius(double volume) {
  const double radius = physics::radius_of(static_cast<float>(volume));
  return radius * (2.0 / 3) + volume / (3 * physics::sphere_factor * radius * radius);
}

MIZZLE_HOST_DEVICE float fall_speed_of(const FallModel& fall, const ParticleView& particles,
                                       std::size_t particle) {
  return fall.speed(size_of(bulk_of(particles, particle)));
}

template <class Team, class Law>
MIZZLE_HOST_DEVICE void apply_fall_law(const Team& team, Law law, int count, const float* radii,
                                       float* speeds) {
  team.each(count, [=] MIZZLE_IN_TEAM(int i) { speeds[i] = law(radii[i]); });
}

struct StokesFall {
  BeardFall beard;
  MIZZLE_HOST_DEVICE float operator()(float radius) const { return beard.stokes(radius); }
};

struct FirstIntervalFall {
  physics::EvenTableFall table;
  MIZZLE_HOST_DEVICE float operator()(float radius) const {
    return table.between(table.speeds[0], table.speeds[1], 0, radius * table.inverse_spacing);
  }
};

/// A CPU takes both nodes with one load.
template <class Team>
void look_up_fall_speeds(const Team& team, physics::EvenTableFall table, int count,
                         const float* radii, float* speeds) {
  team.threads.for_ranges(count, [=](int begin, int end) {
    constexpr int piece = 256;
    alignas(64) int lows[piece];
    simd::Records<2, piece> nodes;
    for (int first = begin; first < end; first += piece) {
      const int size = std::min(piece, end - first);
      simd::for_padded(0, size, [&](int i, int) {
        lows[i] = table.node_below(table.position_of(radii[first + i]));
      });
      nodes.fetch(size, [&](std::ptrdiff_t i) { return table.speeds + lows[i]; });
      simd::for_padded(0, size, [&](int i, int) {
        speeds[first + i] = table.between(nodes.members[0][i], nodes.members[1][i], lows[i],
                                          table.position_of(radii[first + i]));
      });
    }
  });
}

/// The radii must be set in the padding too.
template <class Team>
MIZZLE_HOST_DEVICE void find_fall_speeds(const Team& team, const FallModel& fall, int count,
                                         const float* radii, float* speeds) {
  if constexpr (!Team::on_device) {
    // In clear air no particle needs the costly fits, or a place of its own in a table.
    const auto largest = [&] {
      return team.sum(count, [=](int i) { return Terms<float, 1, 1>{radii[i]}; })[0];
    };
    if (fall.law == FallModel::Law::beard &&
        2 * largest() < static_cast<float>(BeardFall::stokes_limit)) {
      return apply_fall_law(team, StokesFall{fall.beard}, count, radii, speeds);
    }
    if (fall.law == FallModel::Law::even_table) {
      if (!(largest() * fall.even_table.inverse_spacing < 1)) {
        return look_up_fall_speeds(team, fall.even_table, count, radii, speeds);
      }
      return apply_fall_law(team, FirstIntervalFall{fall.even_table}, count, radii, speeds);
    }
  }
  fall.visit([&](auto law) { apply_fall_law(team, law, count, radii, speeds); });
}

/// Fills in the radii and fall speeds of particles whose bulk is known. The arrays may be the same.
template <class Team>
MIZZLE_HOST_DEVICE void measure(const Team& team, const FallModel& fall, int count,
                                const float* bulks, float* radii, float* speeds) {
  team.each(count, [=] MIZZLE_IN_TEAM(int i) { radii[i] = size_of(bulks[i]); });
  find_fall_speeds(team, fall, count, radii, speeds);
}

/// Likewise for the first `count` particles of a view.
template <class Team>
MIZZLE_HOST_DEVICE void measure(const Team& team, const FallModel& fall, int count,
                                ParticleView particles, float* radii, float* speeds) {
  team.each(count, [=] MIZZLE_IN_TEAM(int i) { radii[i] = i < count ? bulk_of(particles, i) : 0; });
  measure(team, fall, count, radii, radii, speeds);
}

/// Replaces the speeds that particles would have as drops by those of the ones that are ice.
template <class Team>
MIZZLE_HOST_DEVICE void let_ice_fall(const Team& team, IceModel ice, const Air& air, int count,
                                     ParticleView particles, float* speeds) {
  if constexpr (!Team::on_device) {
    if (ice.total(team, count, particles) == 0) return;
  }
  const physics::FallAir around = ice.air_of(air);
  team.each(count, [=] MIZZLE_IN_TEAM(int i) {
    const float speed = ice.body(particles, i, around, speeds[i]).speed;
    speeds[i] = i < count ? speed : 0;
  });
}

}  // namespace mizzle::sdm
