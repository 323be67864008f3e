// The drops of one cell while they grow.
#pragma once

#include "microphysics/sdm/backends/later.hpp"
#include "microphysics/sdm/condensation/drop_growth.hpp"
#include "microphysics/sdm/condensation/supersaturation_search.hpp"
#include "microphysics/sdm/particles/sizes.hpp"

namespace mizzle::sdm {

/// Working arrays, each with a value for every drop of the cell.
struct GrowthArrays {
  static constexpr ScratchNeed need{14};
  float *weight, *core, *solute, *floor, *slowness, *radius, *gain;
  float *threshold, *mobility, *tolerance;  // the Tangent at the start of the sub-step
  float* lag;
  float *trial, *change, *unsettled;

  MIZZLE_HOST_DEVICE static GrowthArrays in(Scratch scratch, int count) {
    const std::size_t stride = Scratch::stride_of(count);
    auto* memory = scratch.take<float>(count);
    return {memory,
            memory + stride,
            memory + 2 * stride,
            memory + 3 * stride,
            memory + 4 * stride,
            memory + 5 * stride,
            memory + 6 * stride,
            memory + 7 * stride,
            memory + 8 * stride,
            memory + 9 * stride,
            memory + 10 * stride,
            memory + 11 * stride,
            memory + 12 * stride,
            memory + 13 * stride};
  }

  MIZZLE_HOST_DEVICE GrowingDrop drop(int i) const {
    return {{core[i], solute[i]}, floor[i], slowness[i], radius[i]};
  }

  /// Begins to load a drop, with its volume in the place of its radius.
  MIZZLE_HOST_DEVICE void copy_in(int i, const ParticleView& from, double mass_scale) const {
    constexpr double cubed = physics::cubed_microns_per_volume;
    weight[i] = static_cast<float>(physics::to_double(from.multiplicity[i]) * (mass_scale / cubed));
    radius[i] = static_cast<float>(wet_volume(from, i) * cubed);
    core[i] = static_cast<float>(from.attribute(dry_volume)[i] * cubed);
    solute[i] = static_cast<float>(from.attribute(kappa_dry_volume)[i] * cubed);
  }

  /// Ends that. What is not `real` becomes a weightless drop that has evaporated, and stays so.
  MIZZLE_HOST_DEVICE void prepare(int i, bool real) const {
    const float own_weight = weight[i];
    const float volume = radius[i];
    const float own_core = core[i];
    const float own_solute = solute[i];
    const float dry_radius = physics::cube_root(own_core);
    const float least = real & (own_core > 0) ? dry_radius : vanishing_radius;
    weight[i] = real ? own_weight : 0;
    core[i] = real ? own_core : 0;
    solute[i] = real ? own_solute : 0;
    floor[i] = least;
    radius[i] = physics::larger(physics::cube_root(real ? volume : 0), least);
    gain[i] = 0;
  }

  /// The radius cubed of a drop's water alone.
  MIZZLE_HOST_DEVICE float water_cubed(int i) const {
    const float water = physics::larger(0.0F, radius[i] * radius[i] * radius[i] - core[i]);
    return radius[i] > floor[i] ? water : 0;
  }

  /// The volume of its water, from that at the start of the step and water_cubed.
  MIZZLE_HOST_DEVICE double water_after(int i, double before, float cubed) const {
    constexpr double volume = 1 / physics::cubed_microns_per_volume;
    const double by_gain = before + gain[i] * volume;
    const double by_radius = cubed * volume;
    // The gain is the more precise unless most of the water went.
    return by_radius < 0.25 * before
               ? by_radius
               : only_if(!(by_gain < 0), by_gain);  // GCC would branch on larger
  }

  /// Makes a particle that is no drop like the padding.
  MIZZLE_HOST_DEVICE void set_aside(int i) const {
    weight[i] = core[i] = solute[i] = 0;
    floor[i] = radius[i] = vanishing_radius;
  }
};

template <class Real>
using SumPair = Terms<Real, 2>;

/// What the drops do in a sub-step that has been solved.
struct Solved {
  double uptake;  ///< [kg kg-1]
  /// The share by which radii grow, as a mean over the drops weighted by the water that they take
  /// up. A few activating drops count, however much haze lies idle beside them.
  float swelling;
};

template <class Growth, class Team>
struct CellDrops {
  static constexpr int max_iterations = 60;

  Team team;
  int count;
  GrowthArrays arrays;
  ParticleView particles;  ///< from the cell's first
  double mass_scale;       ///< from a volume of water to its mixing ratio in this cell

  /// Calls work(drops). A whole CPU does so for a chunk at a time, and joins the sums.
  template <class Work>
  MIZZLE_HOST_DEVICE auto by_chunk(const Work& work) const {
    if constexpr (Team::whole_host) {
      return team.by_chunk(count, [all = *this, work](auto part) {
        return work(CellDrops<Growth, decltype(part)>{part, all.count, all.arrays, all.particles,
                                                      all.mass_scale});
      });
    } else {
      return work(*this);
    }
  }

  MIZZLE_HOST_DEVICE void load() const {
    by_chunk([](const auto& drops) { drops.load_each(); });
  }

  MIZZLE_HOST_DEVICE void load_each() const {
    const GrowthArrays a = arrays;
    const ParticleView p = particles;
    const double scale = mass_scale;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) { a.copy_in(i, p, scale); });
    const int present = count;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) {
      a.prepare(i, i < present);
      a.slowness[i] = 1;
    });
  }

  /// Sets the ventilation for the whole step from the sizes at its start.
  MIZZLE_HOST_DEVICE void ventilate(const FallModel& fall, float scale) const {
    by_chunk([fall, scale](const auto& drops) { drops.ventilate_each(fall, scale); });
  }

  MIZZLE_HOST_DEVICE void ventilate_each(const FallModel& fall, float scale) const {
    const GrowthArrays a = arrays;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) { a.trial[i] = a.radius[i] * 1e-6F; });
    find_fall_speeds(team, fall, count, a.trial, a.change);
    team.each(count, [=] MIZZLE_IN_TEAM(int i) {
      a.slowness[i] = 1 / physics::ventilation(scale, a.trial[i], a.change[i]);
    });
  }

  /// Begins a sub-step of the given length, and predicts what the drops will see in it.
  MIZZLE_HOST_DEVICE Later<Team, Search> linearise(GrowthMedium medium, float inverse_time,
                                                   Drift drift) const {
    const GrowthArrays a = arrays;
    const auto supersaturation = static_cast<float>(physics::smaller(drift.start, drift.cap));
    const auto sums = sum_later(team, count, [=] MIZZLE_IN_TEAM(int i) {
      const GrowingDrop drop = a.drop(i);
      const Start start = start_of<Growth>(medium, drop, inverse_time, supersaturation);
      const Tangent& tangent = start.tangent;
      a.lag[i] = start.lag;
      a.threshold[i] = tangent.threshold;
      a.mobility[i] = tangent.mobility;
      a.tolerance[i] = tangent.tolerance;
      const Trial trial = newton_step(tangent, drop.floor, drop.radius, 0, supersaturation);
      const float area = trial.radius > drop.floor ? 3 * drop.radius * drop.radius : 0;
      return SumPair<float>{a.weight[i] * cube_change(drop.radius, trial.change),
                            a.weight[i] * area * tangent.mobility};
    });
    return later(team, [=] MIZZLE_IN_TEAM() {
      return Search::first(drift, {sums.get()[0], sums.get()[1]});
    });
  }

  MIZZLE_HOST_DEVICE Later<Team, Search> go_on_with(Search search) const {
    return later(team, [=] MIZZLE_IN_TEAM() { return search; });
  }

  /// Finds the radii at the end of the sub-step.
  MIZZLE_HOST_DEVICE Solved solve(GrowthMedium medium, float inverse_time,
                                  Later<Team, Search> search) const {
    const Terms<float, 3> sums =
        by_chunk([=](const auto& drops) { return drops.solve_each(medium, inverse_time, search); });
    return {sums[0], sums[2] > 0 ? sums[1] / sums[2] : 0};
  }

  MIZZLE_HOST_DEVICE Terms<float, 3> solve_each(GrowthMedium medium, float inverse_time,
                                                Later<Team, Search> search) const {
    const GrowthArrays a = arrays;
    const auto seen =
        later(team, [=] MIZZLE_IN_TEAM() { return static_cast<float>(search.get().seen); });
    team.each(count, [=] MIZZLE_IN_TEAM(int i) {
      const Trial trial = newton_step({a.threshold[i], a.mobility[i], a.tolerance[i]}, a.floor[i],
                                      a.radius[i], 0, seen.get());
      a.trial[i] = trial.radius;
      a.change[i] = trial.change;
      a.unsettled[i] = trial.unsettled;
    });
    team.settle(count, a.unsettled, max_iterations, [=] MIZZLE_IN_TEAM(int i) {
      const GrowingDrop drop = a.drop(i);
      const Trial old{a.trial[i], a.change[i], a.unsettled[i]};
      const Tangent tangent = tangent_at<Growth>(medium, drop, {a.lag[i], a.threshold[i]},
                                                 inverse_time, old.radius, old.change);
      // A settled drop is held still, so that its result does not depend on its neighbours in a
      // vector.
      const Trial next =
          newton_step({tangent.threshold, tangent.mobility * old.unsettled, tangent.tolerance},
                      drop.floor, old.radius, old.change, seen.get());
      a.trial[i] = next.radius;
      a.change[i] = next.change;
      a.unsettled[i] = next.unsettled;
    });
    return team.sum(count, [=] MIZZLE_IN_TEAM(int i) {
      const float growth = physics::larger(a.change[i], 0.0F);
      const float share = a.weight[i] * a.trial[i] * growth;
      return Terms<float, 3>{a.weight[i] * cube_change(a.radius[i], a.change[i]), share * growth,
                             share * a.trial[i]};
    });
  }

  MIZZLE_HOST_DEVICE void commit() const {
    const GrowthArrays a = arrays;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) {
      a.gain[i] += cube_change(a.radius[i], a.change[i]);
      a.radius[i] = a.trial[i];
    });
  }

  /// Writes the new water volumes. Returns the water that they gained [kg kg-1], summed in double
  /// precision from the stored values so that water is conserved, and how many drops vanished.
  template <bool SomeSetAside>
  MIZZLE_HOST_DEVICE SumPair<double> store() const {
    const SumPair<double> sums =
        by_chunk([](const auto& drops) { return drops.template store_each<SomeSetAside>(); });
    return {sums[0] * mass_scale, sums[1]};
  }

  template <bool SomeSetAside>
  MIZZLE_HOST_DEVICE SumPair<double> store_each() const {
    const GrowthArrays a = arrays;
    const ParticleView p = particles;
    team.each(count, [=] MIZZLE_IN_TEAM(int i) { a.trial[i] = a.water_cubed(i); });
    const int present = count;
    return team.sum(count, [=] MIZZLE_IN_TEAM(int i) {
      double& water = p.attribute(water_volume)[i];
      const double before = water;
      const double grown = a.water_after(i, before, a.trial[i]);
      const double after = SomeSetAside && a.weight[i] == 0 ? before : grown;
      water = after;
      const double gained = physics::to_double(p.multiplicity[i]) * (after - before);
      const double vanished = after + p.attribute(dry_volume)[i] > 0 ? 0.0 : 1.0;
      return SumPair<double>{only_if(i < present, gained), only_if(i < present, vanished)};
    });
  }

  /// Takes `excess` [kg kg-1] from the stored particles, in proportion to their water.
  MIZZLE_HOST_DEVICE void give_back(double excess, int particle_count) const {
    const std::uint64_t* multiplicity = particles.multiplicity;
    double* water = particles.attribute(water_volume);
    const auto held = team.sum_exact(particle_count, [=] MIZZLE_IN_TEAM(int i) {
      return Terms<double, 1>{physics::to_double(multiplicity[i]) * water[i]};
    });
    const double kept = physics::larger(0.0, 1 - excess / (held[0] * mass_scale));
    team.each_in_turn(particle_count, [=] MIZZLE_IN_TEAM(int i) { water[i] *= kept; });
  }
};

}  // namespace mizzle::sdm
