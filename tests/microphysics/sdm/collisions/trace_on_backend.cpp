// Compiled once for each backend.
#include "microphysics/sdm/backends/chosen/this_backend.hpp"
#include "microphysics/sdm/collisions/collision_routines.hpp"
#include "microphysics/sdm/driver.hpp"
#include "tests/microphysics/sdm/collisions/trace.hpp"

namespace mizzle::testing {
namespace {

using namespace sdm;

struct CellTrace {
  CollisionRecord record;
  std::uint32_t first_particle;
  std::uint32_t first_live;
  std::uint32_t first_pair;
};

template <class Team, class T>
MIZZLE_HOST_DEVICE void copy(const Team& team, int count, const T* from, T* to, T offset = 0) {
  team.each_in_turn(count, [=] MIZZLE_IN_TEAM(int i) { to[i] = from[i] + offset; });
}

template <class Team>
MIZZLE_HOST_DEVICE void write_out(const Team& team, Index idx, std::uint32_t* to,
                                  std::uint32_t offset) {
  team.each_in_turn(idx.length, [=] MIZZLE_IN_TEAM(int i) { to[i] = idx[i] + offset; });
}

/// Each array has the entries of all the cells in turn.
struct TraceCell {
  static constexpr ScratchNeed scratch = CollisionArrays::need;
  CollisionJob job;
  bool impose_order;
  bool impose_triggers;
  std::uint32_t *live, *order, *firsts, *triggers;
  float *kernel, *times_max, *probability, *gamma;

  template <class Team>
  MIZZLE_HOST_DEVICE CollisionRecord operator()(const Team& team, const Cell& cell,
                                                const CellTrace& at) const {
    CollisionRoutines<Team> routines{team, cell, job, at.record};
    CollisionState& state = routines.state;
    routines.start();
    routines.remove_if_equal_0(state.idx, state.multiplicities);
    const int length = state.idx.length;
    write_out(team, state.idx, live + at.first_live, at.first_particle);
    routines.urand(state.u01, Purpose::shuffle);
    routines.shuffle_per_cell(state.idx, state.u01);
    if (impose_order) {
      state.idx = {state.idx.order, length};
      copy(team, length, order + at.first_live, state.idx.order, -at.first_particle);
      if constexpr (!Team::on_device) {
        std::copy_n(state.idx.order, length, routines.arrays.ordered[0]);
        state.idx.shuffled = padded_for_pairs(routines.arrays.ordered[0], length);
      }
    }
    write_out(team, state.idx, order + at.first_live, at.first_particle);
    routines.flag_pairs(state.pair_flag, state.idx);
    const PairIndicator flags = state.pair_flag;
    std::uint32_t* flagged = routines.arrays.spare;
    const int pairs = team.list(length, flagged, [=] MIZZLE_IN_TEAM(int i) { return flags[i]; });
    copy(team, pairs, flagged, firsts + at.first_pair, at.first_live);

    routines.coalescence_kernel(state.pair_prob, state.pair_flag, state.attributes);
    copy(team, pairs, state.pair_prob, kernel + at.first_pair);
    routines.times_max(state.pair_prob, state.multiplicities, state.pair_flag);
    copy(team, pairs, state.pair_prob, times_max + at.first_pair);
    routines.choose_substep(state.pair_prob, state.multiplicities, state.pair_flag);
    routines.normalize(state.pair_prob, state.pair_flag);
    copy(team, pairs, state.pair_prob, probability + at.first_pair);
    routines.urand(state.u01, Purpose::trigger);
    if (impose_triggers) copy(team, pairs, triggers + at.first_pair, state.u01);
    copy(team, pairs, state.u01, triggers + at.first_pair);
    routines.compute_gamma(state.pair_prob, state.u01, state.pair_flag);
    copy(team, pairs, state.pair_prob, gamma + at.first_pair);
    routines.update_attributes(state.multiplicities, state.attributes, state.pair_prob,
                               state.pair_flag);
    return routines.record;
  }
};

/// A vector's copy in the backend's memory.
template <class T>
struct Mirror {
  ThisBackend& backend;
  std::vector<T>& values;
  ThisBackend::Storage<T> storage{};

  T* sent(std::size_t count) {
    values.resize(count);
    return send(backend, storage, values);
  }
  void fetch() { backend.download(std::span(values), storage.data()); }
};

}  // namespace

template <>
Trace trace_on<ThisBackend::on_device>(SuperDroplets& drops, double dt, std::uint64_t step,
                                       std::span<CollisionRecord> records, const Trace& imposed) {
  const auto starts = drops.cell_start();
  Particles particles;
  drops.read(0, starts.back(), particles);
  std::vector<CellTrace> cells;
  std::uint32_t live = 0;
  std::uint32_t pairs = 0;
  for (std::size_t cell = 0; cell < records.size(); ++cell) {
    cells.push_back({records[cell], starts[cell], live, pairs});
    const auto first = particles.multiplicities.begin();
    const auto count = std::count_if(first + starts[cell], first + starts[cell + 1],
                                     [](std::uint64_t multiplicity) { return multiplicity > 0; });
    live += count;
    pairs += count / 2;
  }

  auto& driver = dynamic_cast<Driver<ThisBackend>&>(drops);
  ThisBackend& backend = driver.population().backend();
  Trace trace{{}, imposed.order, {}, {}, {}, {}, imposed.triggers, {}};
  Mirror<std::uint32_t> words[] = {{backend, trace.live},
                                   {backend, trace.order},
                                   {backend, trace.firsts},
                                   {backend, trace.triggers}};
  Mirror<float> reals[] = {{backend, trace.kernel},
                           {backend, trace.times_max},
                           {backend, trace.probability},
                           {backend, trace.gamma}};
  const TraceCell task{driver.collider().job(dt, step),
                       !imposed.order.empty(),
                       !imposed.triggers.empty(),
                       words[0].sent(live),
                       words[1].sent(live),
                       words[2].sent(pairs),
                       words[3].sent(pairs),
                       reals[0].sent(pairs),
                       reals[1].sent(pairs),
                       reals[2].sent(pairs),
                       reals[3].sent(pairs)};
  driver.population().for_each_cell(task, std::span<const CellTrace>(cells), records);
  for (auto& mirror : words) mirror.fetch();
  for (auto& mirror : reals) mirror.fetch();
  return trace;
}

}  // namespace mizzle::testing
