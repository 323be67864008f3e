// The nine routines of Bartman & Arabas (section 3), written once for a team on a cell. The first
// argument of each is its result. They know cell_id, cell_start, dt and dv, which the paper passes.
#pragma once

#include "microphysics/sdm/backends/later.hpp"
#include "microphysics/sdm/collisions/collide_pair.hpp"
#include "microphysics/sdm/collisions/collision_clock.hpp"
#include "microphysics/sdm/collisions/collision_job.hpp"
#include "microphysics/sdm/collisions/host_shuffle.hpp"
#include "microphysics/sdm/collisions/pair_arrays.hpp"
#include "microphysics/sdm/collisions/quiet_cell.hpp"

namespace mizzle::sdm {

/// What the choice of a sub-step has settled.
struct Pace {
  CollisionClock clock;
  double frequency;
  float normalisation;
};

template <class Team, bool Elaborate = true>
struct CollisionRoutines {
  using Multiplicities = IndexedStorage<std::uint64_t*>;
  using Attributes = IndexedStorage<ParticleView>;

  const Team& team;
  const Cell& cell;
  const CollisionJob& job;
  CollisionRecord record;
  CollisionArrays arrays = CollisionArrays::in(team.scratch(), cell.count, job.substeps == 0);
  CollisionState state{
      {Team::on_device ? arrays.ordered[0] : CollisionArrays::lent(arrays.pairs.bulk), 0},
      {cell.particles.multiplicity},
      {cell.particles},
      {0},
      arrays.probability,
      arrays.words};
  CollisionClock clock{job.dt};
  static constexpr int not_counted = -1;
  int live = not_counted;
  Later<Team, Pace> pace{};
  double first_ice = 0;  ///< in the cell, as a volume of water

  MIZZLE_HOST_DEVICE void start() {
    if (!cell.has_retired(team)) live = cell.count;
    if (Elaborate && job.ice.in_use()) first_ice = job.ice.total(team, cell.count, cell.particles);
    if (cell.as_left) return;
    const ParticleView particles = cell.particles;
    Summary* summaries = arrays.pairs.summaries;
    team.each(cell.count,
              [=] MIZZLE_IN_TEAM(int i) { summaries[i].bits = Summary::of(particles, i).bits; });
  }

  MIZZLE_HOST_DEVICE bool nothing_can_collide() const {
    return live == cell.count && first_ice == 0 &&
           is_quiet(team, cell, job, record.frequency, arrays.pairs.summaries, arrays.words);
  }

  MIZZLE_HOST_DEVICE RandomStream stream() const {
    RandomStream result = cell.stream(job.step);
    result.substep = clock.draws;
    return result;
  }

  MIZZLE_HOST_DEVICE void remove_if_equal_0(Index& idx, const Multiplicities& multiplicities) {
    std::uint32_t* order = idx.order;
    const std::uint64_t* counts = multiplicities.values;
    CollisionArrays::change_hands();
    const bool all = live == cell.count;
    if (!all) {
      const auto listed =
          list_later(team, cell.count, order, [=] MIZZLE_IN_TEAM(int i) { return counts[i] != 0; });
      if (live == not_counted) live = value_of(team, listed);
    } else if (Team::on_device) {
      team.each(cell.count, [=] MIZZLE_IN_TEAM(int i) { order[i] = i; });
    }
    idx = {order, live, all && !Team::on_device};
  }

  MIZZLE_HOST_DEVICE void urand(std::uint32_t* u01, Purpose purpose) const {
    draw_words(team, state.idx.length / (purpose == Purpose::trigger ? 2 : 1), stream(), purpose,
               u01);
  }

  MIZZLE_HOST_DEVICE void shuffle_per_cell(Index& idx, std::uint32_t* u01) const {
    if (idx.length < 2) return;
    const Shuffle shuffle{idx.order,
                          idx.length,
                          u01,
                          stream(),
                          CollisionArrays::lent(arrays.pairs.speed),
                          arrays.spare,
                          {CollisionArrays::lent(arrays.pairs.radius), arrays.ordered[2]}};
    if constexpr (Team::on_device) {
      shuffle_on_device(team, shuffle);
    } else {
      idx = shuffle_on_host(team, shuffle, idx, arrays.pairs.summaries, arrays.ordered[0]);
    }
  }

  MIZZLE_HOST_DEVICE static void flag_pairs(PairIndicator& pair_flag, const Index& idx) {
    pair_flag.pairs = idx.length / 2;
  }

  MIZZLE_HOST_DEVICE void coalescence_kernel(float* pair_prob, const PairIndicator& pair_flag,
                                             const Attributes& /*attributes*/) const {
    CollisionArrays::change_hands();
    const PairDrops drops{arrays.pairs, state.idx, pair_flag.pairs, Team::padded(pair_flag.pairs)};
    if (job.by_gravity || job.kernel == Kernel::custom) drops.measure_all(team, cell.fall);
    if constexpr (!Team::on_device) {
      if (job.kernel == Kernel::custom) drops.evaluate_custom(team, job.custom, pair_prob);
    }
    visit_kernel(job, [&](auto kernel) { drops.evaluate(team, kernel, pair_prob); });
    if (Elaborate && first_ice > 0 && job.by_gravity)
      evaluate_with_ice(team, cell, job, drops, arrays.spare, pair_prob);
  }

  MIZZLE_HOST_DEVICE void times_max(float* pair_prob, const Multiplicities& /*multiplicities*/,
                                    const PairIndicator& pair_flag) const {
    const float* more = arrays.pairs.more;
    team.each(pair_flag.pairs, [=] MIZZLE_IN_TEAM(int i) { pair_prob[i] *= more[i]; });
  }

  /// Not in the paper: sets the length of this sub-step.
  MIZZLE_HOST_DEVICE void choose_substep(const float* pair_prob,
                                         const Multiplicities& /*multiplicities*/,
                                         const PairIndicator& pair_flag) {
    const double density = job.efficiency * pair_density(state.idx.length, cell.volume());
    const double wetness_per_water = job.by_gravity ? job.efficiency / cell.volume() : 0;
    const PairArrays a = arrays.pairs;
    const int pairs = pair_flag.pairs;
    const auto survey = [=] MIZZLE_IN_TEAM(int i) {
      const PairSurvey pair = PairSurvey::of(pair_prob[i], a.more[i], a.fewer[i], a.water[i]);
      const bool real = i < pairs;
      return Terms<float, 4, 1>{real ? pair.collisions : 0, real ? pair.drops : 0,
                                real ? pair.water : 0, real ? pair.strain : 0};
    };
    Later<Team, Terms<float, 4, 1>> surveyed{};
    if (job.substeps == 0) surveyed = sum_later(team, pairs, survey);

    const Pace before{clock, record.frequency, 0};
    const double dt = job.dt;
    const int substeps = job.substeps;
    pace = later(team, [=] MIZZLE_IN_TEAM() {
      Pace next = before;
      if (substeps > 0) {
        next.clock.take_fixed(dt, substeps);
      } else {
        const Terms<float, 4, 1> sums = surveyed.get();
        next.clock.take_adaptive(dt, {sums[0], sums[1], sums[2], sums[3]}, density,
                                 wetness_per_water * sums[2], next.frequency);
      }
      next.normalisation = static_cast<float>(next.clock.substep * density);
      return next;
    });
  }

  MIZZLE_HOST_DEVICE void normalize(float* pair_prob, const PairIndicator& pair_flag) const {
    const Later<Team, Pace> chosen = pace;
    team.each(pair_flag.pairs,
              [=] MIZZLE_IN_TEAM(int i) { pair_prob[i] *= chosen.get().normalisation; });
  }

  MIZZLE_HOST_DEVICE void compute_gamma(float* pair_prob, const std::uint32_t* u01,
                                        const PairIndicator& pair_flag) const {
    team.each(pair_flag.pairs,
              [=] MIZZLE_IN_TEAM(int i) { pair_prob[i] = gamma_of(pair_prob[i], u01[i]); });
  }

  MIZZLE_HOST_DEVICE void update_attributes(const Multiplicities& /*multiplicities*/,
                                            const Attributes& /*attributes*/, const float* gamma,
                                            const PairIndicator& pair_flag) {
    const Cell here = cell;
    const PairRules rules{job.breakup, job.ice, job.freezing};
    const RandomStream draws = stream();
    const Index order = state.idx;
    Summary* summaries = arrays.pairs.summaries;
    const Ledger ledger = open_ledger(pair_flag.pairs);
    const ParticleView particles = cell.particles;
    const auto fetch = [=] MIZZLE_IN_TEAM(int pair) {
      for (std::size_t place = std::size_t{2} * pair; place < std::size_t{2} * pair + 2; ++place) {
        particles.prefetch(order[place]);
        prefetch_line(summaries + order[place]);
      }
    };
    const auto collide = [=] MIZZLE_IN_TEAM(int pair) {
      const std::uint32_t first = order[std::size_t{2} * pair];
      const std::uint32_t second = order[std::size_t{2} * pair + 1];
      const Losses lost = collide_pair<Elaborate>(here, rules, first, second, gamma[pair], draws,
                                                  pair, ledger.of(pair));
      summaries[first].bits = Summary::of(here.particles, first).bits;
      summaries[second].bits = Summary::of(here.particles, second).bits;
      return lost;
    };
    const Losses losses = team.sum_where(
        pair_flag.pairs, [=] MIZZLE_IN_TEAM(int pair) { return gamma[pair] > 0; },
        Prefetched<decltype(fetch), decltype(collide)>{fetch, collide});
    const Pace taken = value_of(team, pace);
    clock = taken.clock;
    live -= static_cast<int>(losses[1]);
    record.frequency = taken.frequency;
    record.deficit += losses[0];
    record.substeps += clock.substep > 0 ? 1 : 0;
    ++clock.draws;
    if (ledger.in_use()) add_to_counts(ledger, pair_flag.pairs);
  }

  /// It takes the arrays of the pairs' drops and the spare one, which are free by now.
  MIZZLE_HOST_DEVICE Ledger open_ledger(int pairs) const {
    if (job.counts == nullptr) return {};
    CollisionArrays::change_hands();
    std::uint32_t* words = CollisionArrays::lent(arrays.pairs.bulk);
    team.each_in_turn(pairs, [=] MIZZLE_IN_TEAM(std::ptrdiff_t pair) {
      for (int word = 0; word < Ledger::words_each; ++word) {
        words[pair * Ledger::words_each + word] = 0;
      }
    });
    return {words, job.rain_volume};
  }

  /// Two entries at a time, as the losses are, so that a block needs no more shared memory.
  MIZZLE_HOST_DEVICE Terms<double, 2> sum_entries(Ledger ledger, int pairs, int first) const {
    const float* gamma = state.pair_prob;
    return team.sum_where(
        pairs, [=] MIZZLE_IN_TEAM(int pair) { return gamma[pair] > 0; },
        [=] MIZZLE_IN_TEAM(int pair) {
          return Terms<double, 2>{ledger.of(pair)[first], ledger.of(pair)[first + 1]};
        });
  }

  MIZZLE_HOST_DEVICE void add_to_counts(Ledger ledger, int pairs) const {
    const Terms<double, 2> events = sum_entries(ledger, pairs, Ledger::coalescences);
    const Terms<double, 2> water = sum_entries(ledger, pairs, Ledger::autoconverted);
    CollisionCounts* counts = job.counts + cell.index;
    team.alone([=] MIZZLE_IN_TEAM() {
      counts->coalescences += events[0];
      counts->breakups += events[1];
      counts->autoconverted_volume += water[0];
      counts->accreted_volume += water[1];
    });
  }

  /// Leaves what riming has frozen for condensation, which gives the air its heat.
  MIZZLE_HOST_DEVICE void finish() const {
    if (!Elaborate || first_ice == 0) return;
    const double gain = job.ice.total(team, cell.count, cell.particles) - first_ice;
    double* rimed = job.rimed + cell.index;
    team.alone([=] MIZZLE_IN_TEAM() { *rimed += gain; });
  }

  MIZZLE_HOST_DEVICE bool time_remains() const { return clock.remaining > 0; }
};

}  // namespace mizzle::sdm
