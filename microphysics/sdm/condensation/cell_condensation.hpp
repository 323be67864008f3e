// Condensation in one cell, with drops and vapour solved together in adaptive sub-steps. The
// air and the water that it loses are in double precision; what only steers is in single.
#pragma once

#include "microphysics/sdm/condensation/cell_air.hpp"
#include "microphysics/sdm/condensation/cell_drops.hpp"
#include "microphysics/sdm/particles/cell.hpp"

namespace mizzle::sdm {

/// A request to grow and evaporate drops for one step.
struct CondensationJob {
  CondensationStep step;
  int substeps;  ///< 0: each cell chooses
  physics::Accommodation<float> accommodation;
  /// The drops that vanish; otherwise chemistry does, which must free their gases.
  bool retires = true;

  static CondensationJob of(const Settings& settings, const CondensationStep& step) {
    const Condensation& own = settings.condensation;
    return {
        step,
        own.substeps,
        {static_cast<float>(own.mass_accommodation), static_cast<float>(own.heat_accommodation)},
        settings.chemistry.first_row < 0};
  }
};

/// In real drops. Ice has no weight, and is not counted.
template <class Team>
MIZZLE_HOST_DEVICE double count_vanished(const Team& team, Cell cell, const float* weight,
                                         bool retire) {
  return team.sum_where(
      cell.count,
      [=] MIZZLE_IN_TEAM(int i) { return i < cell.count && wet_volume(cell.particles, i) == 0; },
      [=] MIZZLE_IN_TEAM(int i) {
        const double number = physics::to_double(cell.particles.multiplicity[i]);
        if (retire) cell.retire(i);
        return Terms<double, 1>{weight[i] > 0 ? number : 0};
      })[0];
}

/// The part of ice in a run that has none. cell_ice.hpp has the other.
struct NoIce {
  static constexpr bool present = false;
  static constexpr double frozen = 0;  ///< the gain of ice over the step, once `gains` is called

  MIZZLE_HOST_DEVICE static bool drops_grow() { return true; }
  /// Once the drops are loaded.
  MIZZLE_HOST_DEVICE static void begin() {}
  /// Begins a sub-step from `now`, which would end as `forced` if no water changed phase.
  MIZZLE_HOST_DEVICE static Response linearise(const AirState& /*now*/, const AirState& /*forced*/,
                                               float /*time*/, double /*seen*/) {
    return {};
  }
  /// The error of ending at that supersaturation, over what ice and freezing allow.
  MIZZLE_HOST_DEVICE static float change_error(const AirState& /*now*/, const AirState& /*forced*/,
                                               double /*end*/) {
    return 0;
  }
  /// Adds the ice's uptake to the drops'.
  MIZZLE_HOST_DEVICE static Uptake with(double by_drops, double /*seen*/) { return {by_drops}; }
  /// How far a supersaturation is from that at which the ice would rest.
  MIZZLE_HOST_DEVICE static float distance(double /*supersaturation*/) { return 1e30F; }
  /// Takes the sub-step, and returns the water that then freezes.
  MIZZLE_HOST_DEVICE static double accept(const AirState& /*before*/, const AirState& /*after*/,
                                          float /*time*/, double /*seen*/) {
    return 0;
  }
  /// As CellDrops::store returns, for all particles.
  MIZZLE_HOST_DEVICE static SumPair<double> gains(SumPair<double> of_drops) { return of_drops; }
  /// After water has been taken from all particles.
  MIZZLE_HOST_DEVICE static void keep_within_water() {}
};

template <class Growth, class Team, class Ice = NoIce>
class CellCondensation {
 public:
  MIZZLE_HOST_DEVICE CellCondensation(const CondensationJob& job, const Team& team,
                                      const Cell& cell, const Forcing& forcing, Ice& ice)
      : job_(job),
        cell_(cell),
        ice_(ice),
        drops_{team, cell.count, GrowthArrays::in(team.scratch(), cell.count), cell.particles,
               physics::water_density / cell.air_mass},
        air_{cell.air, forcing, job.step.constant_pressure, job.step.fixed_vapour},
        now_(air_.at(0, {})) {}

  MIZZLE_HOST_DEVICE Condensed run() {
    drops_.load();
    if (!ice_.drops_grow()) drops_.count = 0;
    const physics::Transport<float> transport = refresh_medium();
    if constexpr (Growth::ventilated) {
      const float viscosity =
          physics::viscosity_of(static_cast<float>(now_.air.temperature)) / moist_density();
      drops_.ventilate(cell_.fall, physics::ventilation_scale(viscosity, transport.diffusivity));
    }

    ice_.begin();

    Condensed result{0, 0, -1, 0};
    const bool adaptive = job_.substeps == 0;
    const double shortest = physics::clamped(shortest_substep / static_cast<float>(job_.step.dt),
                                             1.0F / 16384, 1.0F / 64);
    double wanted = adaptive ? 1 : 1.0 / job_.substeps;  // as a share of the step
    while (elapsed_ < 1) {
      const double pieces = wanted < 1 ? std::ceil((1 - elapsed_) / wanted - 1e-6) : 1;
      const double end = pieces > 1 ? elapsed_ + (1 - elapsed_) / pieces : 1;
      const double length = end - elapsed_;
      const float error = attempt(end, adaptive && wanted > shortest);
      if (adaptive) {
        wanted = physics::larger(shortest, length * physics::clamped(0.8F / error, 0.2F, 2.0F));
      }
      if (elapsed_ < end) continue;
      result.substeps += 1;
      result.peak_supersaturation =
          physics::larger(result.peak_supersaturation, now_.supersaturation);
    }

    const SumPair<double> stored = ice_.gains(drops_.template store<Ice::present>());
    if (stored[1] > 0)
      result.vanished = count_vanished(drops_.team, cell_, drops_.arrays.weight, job_.retires);
    // In air with next to no vapour, the tolerances above exceed what there is to take.
    result.water =
        air_.fixed_vapour ? stored[0] : physics::smaller(stored[0], air_.forcing.air.vapour);
    if (stored[0] > result.water) {
      drops_.give_back(stored[0] - result.water, cell_.count);
      ice_.keep_within_water();
    }
    result.warming =
        air_.at(1, {result.water - air_.taken.water, ice_.frozen - air_.taken.frozen}).warming;
    return result;
  }

 private:
  static constexpr float shortest_substep = 0.002F;  // s
  /// Of Solved::swelling. This is what resolves activation, and a settled cloud is far below it.
  static constexpr float most_swelling = 0.05F;

  /// What an error in the supersaturation is compared with: its distance from saturation or from
  /// dry air.
  MIZZLE_HOST_DEVICE float size_of(double seen) const {
    const float size = physics::smaller(std::abs(static_cast<float>(seen)),
                                        std::abs(static_cast<float>(1 + seen)));
    return Ice::present ? physics::smaller(size, ice_.distance(seen) + 1e-4F) : size;
  }

  MIZZLE_HOST_DEVICE float predicted_error(const Search& search, const AirState& forced) const {
    if constexpr (!Ice::present) return search.change_error;
    return physics::larger(search.change_error,
                           ice_.change_error(now_, forced, now_.supersaturation + search.change));
  }

  /// The error of a sub-step that has been solved, over what is allowed. `mismatch` is how far what
  /// the drops saw is from what their uptake implies.
  MIZZLE_HOST_DEVICE float solved_error(double seen, float mismatch, double end,
                                        float swelling) const {
    const float error = mismatch / (2e-7F + 0.004F * size_of(seen));
    if (now_.supersaturation <= 0 && end <= 0) return error;
    return physics::larger(error, swelling * (1 / most_swelling));
  }

  MIZZLE_HOST_DEVICE double capped(double supersaturation) const {
    return physics::smaller(supersaturation, job_.step.supersaturation_cap);
  }

  MIZZLE_HOST_DEVICE float moist_density() const {
    return static_cast<float>(now_.air.dry_density * (1 + now_.air.vapour));
  }

  MIZZLE_HOST_DEVICE physics::Transport<float> refresh_medium() {
    const Air& air = now_.air;
    const double pressure = physics::pressure_of(air.temperature, air.dry_density, air.vapour);
    const physics::Transport<float> transport = Growth::transport(
        static_cast<float>(air.temperature), static_cast<float>(pressure), moist_density());
    medium_ =
        GrowthMedium::over({now_.saturation.over_water, physics::latent_heat(air.temperature)},
                           transport, air.temperature, job_.accommodation);
    medium_temperature_ = air.temperature;
    return transport;
  }

  /// Tries a sub-step up to `end`, and takes it unless it `may_refuse` and the error, which it
  /// returns, is above 1.
  MIZZLE_HOST_DEVICE float attempt(double end, bool may_refuse) {
    const double start = now_.supersaturation;
    const auto time = static_cast<float>((end - elapsed_) * job_.step.dt);
    const float inverse_time = 1 / time;
    const AirState forced = air_.at(end, {});
    auto next = drops_.linearise(
        medium_, inverse_time,
        {start, forced.supersaturation, forced.depletion, job_.step.supersaturation_cap,
         ice_.linearise(now_, forced, time, capped(start))});
    // A whole device would rather solve in vain now and then than wait for the prediction.
    if constexpr (!Team::whole_device) {
      const float predicted = predicted_error(next.get(), forced);
      if (may_refuse && predicted > 1) return predicted;
    }

    // One call of solve serves the first try and the search, since each is inlined at length.
    float error = 0;
    for (int round = 0;; ++round) {
      const Solved solved = drops_.solve(medium_, inverse_time, next);
      Search search = value_of(drops_.team, next);
      if (round == 0) error = predicted_error(search, forced);
      if (may_refuse && error > 1) return error;
      const Uptake uptake = ice_.with(solved.uptake, search.seen);
      const AirState after = air_.at(end, uptake);
      const double implied = capped(start + search.weight * (after.supersaturation - start));
      const float mismatch = std::abs(static_cast<float>(implied - search.seen));
      if (round == 0 && job_.substeps == 0) {
        error = physics::larger(
            error, solved_error(search.seen, mismatch, after.supersaturation, solved.swelling));
      }
      if (may_refuse && error > 1) return error;
      // A state that is not finite ends the search too, for the caller to report.
      if (!(mismatch > 1e-5F + 0.01F * size_of(search.seen)) || round == Search::max_rounds) {
        accept(end, uptake, after, time, search.seen);
        return error;
      }
      search.improve(capped(after.supersaturation), round);
      next = drops_.go_on_with(search);
    }
  }

  MIZZLE_HOST_DEVICE void accept(double end, Uptake uptake, const AirState& after, float time,
                                 double seen) {
    drops_.commit();
    const double froze = ice_.accept(now_, after, time, seen);
    book(uptake, after);
    if (froze > 0) book({0, froze}, air_.at(end, {0, froze}));
    elapsed_ = end;
    if (end < 1 && std::abs(now_.air.temperature - medium_temperature_) > 0.1) refresh_medium();
  }

  MIZZLE_HOST_DEVICE void book(Uptake uptake, const AirState& after) {
    air_.taken = {air_.taken.water + uptake.water, air_.taken.frozen + uptake.frozen};
    air_.warming = after.warming;
    now_ = after;
  }

  const CondensationJob& job_;
  const Cell& cell_;
  Ice& ice_;
  CellDrops<Growth, Team> drops_;
  CellAir<Ice::present> air_;
  AirState now_;
  GrowthMedium medium_{};
  double medium_temperature_ = 0;
  double elapsed_ = 0;  // as a share of the step
};

/// A whole step of one cell, with all its sub-steps.
template <class Growth>
struct CondenseCell {
  static constexpr ScratchNeed scratch = GrowthArrays::need;
  static constexpr Prefetch prefetch{.groups = 8, .amounts = standard_attributes};
  CondensationJob job;

  template <class Team>
  MIZZLE_HOST_DEVICE Condensed operator()(const Team& team, const Cell& cell,
                                          const Forcing& forcing) const {
    NoIce none;
    return CellCondensation<Growth, Team>(job, team, cell, forcing, none).run();
  }
};

}  // namespace mizzle::sdm
