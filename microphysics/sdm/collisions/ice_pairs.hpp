// Pairs in which there is ice: aggregation and riming. They never break up.
#pragma once

#include "microphysics/physics/riming.hpp"
#include "microphysics/sdm/collisions/pair_arrays.hpp"
#include "microphysics/sdm/collisions/pair_update.hpp"
#include "microphysics/sdm/particles/cell.hpp"

namespace mizzle::sdm {

/// Replaces the kernel of the pairs that have ice, once it has been found for all as drops. The
/// drops' radii become sizes, and their bulks areas. `marks` is as long as those.
template <class Team>
MIZZLE_HOST_DEVICE void evaluate_with_ice(const Team& team, const Cell& cell,
                                          const CollisionJob& job, PairDrops drops,
                                          std::uint32_t* marks, float* values) {
  const PairArrays a = drops.arrays;
  const int second = drops.smaller_from;
  const IceModel ice = job.ice;
  const ParticleView particles = cell.particles;
  const physics::FallAir air = ice.air_of(cell.air);
  const float sticking = job.sticking_efficiency;
  team.each_in_turn(second, [=] MIZZLE_IN_TEAM(int pair) {
    const std::uint32_t one = drops.idx[std::size_t{2} * pair];
    const std::uint32_t other = drops.idx[std::size_t{2} * pair + 1];
    const bool in_order = a.summaries[one].bulk() == a.bulk[pair];
    marks[pair] = in_order ? one : other;
    marks[second + pair] = in_order ? other : one;
  });
  team.each(2 * second, [=] MIZZLE_IN_TEAM(int entry) {
    const auto particle = static_cast<int>(marks[entry]);
    const physics::Body body = ice.body(particles, particle, air, a.speed[entry]);
    a.radius[entry] = body.size;
    a.bulk[entry] = body.area;
    a.speed[entry] = body.speed;
    marks[entry] = ice.row(particles, IceRow::frozen)[particle] > 0 ? 1 : 0;
  });
  team.each(drops.pairs, [=] MIZZLE_IN_TEAM(int pair) {
    const physics::Body one{a.radius[pair], a.bulk[pair], 0, a.speed[pair]};
    const physics::Body other{a.radius[second + pair], a.bulk[second + pair], 0,
                              a.speed[second + pair]};
    const std::uint32_t frozen = marks[pair] + marks[second + pair];
    const float riming = physics::riming_efficiency(one, other, air);
    const float kernel = physics::swept_between(one, other) * (frozen == 2 ? sticking : riming);
    const float of_drops = values[pair];
    values[pair] = frozen > 0 ? kernel : of_drops;
  });
}

/// As coalesce, for a pair with ice. A drop becomes rime and, below the melting point, freezes.
MIZZLE_HOST_DEVICE_RARE double merge_with_ice(const Cell& cell, const IceModel& ice, Pair pair,
                                              double gamma) {
  pair.ledger.rain_volume = maths::infinity();  // so that it counts as no autoconversion
  const ParticleView& particles = pair.particles;
  const bool donor_is_ice = ice.is_ice(particles, pair.donor);
  if (donor_is_ice && ice.is_ice(particles, pair.collector)) return coalesce(pair, gamma);

  const std::size_t drop = donor_is_ice ? pair.collector : pair.donor;
  const std::size_t crystal = donor_is_ice ? pair.donor : pair.collector;
  const double temperature = cell.air.temperature;
  const float speed = ice.body(particles, crystal, ice.air_of(cell.air),
                               fall_speed_of(cell.fall, particles, crystal))
                          .speed;
  const double density = physics::rime_density(
      size_of(bulk_of(particles, drop)),
      std::abs(speed - fall_speed_of(cell.fall, particles, drop)), temperature);
  // The drop's amounts are set as they will be in the ice, and the sums do the rest.
  const auto set_rime = [&](double water) {
    ice.row(particles, IceRow::frozen)[drop] = temperature < physics::freezing_point ? water : 0;
    ice.row(particles, IceRow::rime)[drop] = water;
    ice.row(particles, IceRow::rime_volume)[drop] = water * physics::water_density / density;
  };
  const std::uint64_t donors = pair.donors();
  const std::uint64_t collectors = pair.collectors();
  set_rime(particles.attribute(water_volume)[drop]);
  const double merged = coalesce(pair, gamma);
  const bool used_up = donors % collectors == 0 && static_cast<std::uint64_t>(physics::smaller(
                                                       gamma, 0x1p63)) >= donors / collectors;
  if (!donor_is_ice && !used_up) set_rime(0);
  return merged;
}

}  // namespace mizzle::sdm
