// A grid with a prescribed flow, which carries heat, vapour and the processes' tracers.
#include <optional>
#include <utility>

#include "dynamics/relaxation.hpp"
#include "dynamics/slab_flow.hpp"
#include "dynamics/tracers.hpp"
#include "io/errors.hpp"
#include "model/environments/case_flow.hpp"
#include "model/environments/environment.hpp"
#include "model/environments/held_air.hpp"

namespace mizzle::model {
namespace {

class Kinematic final : public Environment {
 public:
  Kinematic(const io::Case& settings, const Profile& profile, Partition& partition, State& state)
      : run_(settings.run),
        hold_(settings.air.hold),
        fixed_temperature_(settings.air.fixed_temperature),
        fixed_vapour_(settings.air.fixed_vapour),
        grid_(grid_of(settings)),
        air_mass_(profile.air_mass),
        partition_(partition),
        member_cells_(grid_.cell(partition.own().columns.count, 0)),
        flow_(flow_of(settings, grid_, partition.world().rank() == 0)),
        own_flow_(*flow_.flow, grid_, profile.air_mass, run_.dt, partition.row()),
        vapour_{"vapour_mixing_ratio",
                std::vector<double>(state.air.size()),
                {},
                profile.bottom.vapour,
                profile.top.vapour,
                std::vector<double>(partition.own().column_count())},
        advection_(grid_, profile.air_mass, members(), carried(state), partition.row()),
        levels_(hold_, profile.air),
        by_cell_(state.air.size()) {
    for (std::size_t level = 0; level < profile.air.size(); ++level) {
      state.heat.side_inflow.push_back(levels_[level].initial_heat());
      vapour_.side_inflow.push_back(profile.air[level].vapour);
    }
    state.heat.bottom_inflow = HeldAir(hold_, profile.bottom).initial_heat();
    state.heat.top_inflow = HeldAir(hold_, profile.top).initial_heat();
    if (settings.relaxation) {
      relaxation_.emplace(grid_, profile.air_mass, settings.relaxation->time_scale,
                          settings.relaxation->height_scale, run_.dt);
    }
    try {
      advection_.set_flow(own_flow_.at(run_.dt / 2), run_.dt);
    } catch (const std::invalid_argument& error) {
      throw io::InputError(std::string("run.dt: ") + error.what());
    }
  }

  const dynamics::FaceFluxes* fluxes(double time) override { return &flow_.flow->fluxes(time); }
  const dynamics::FaceFluxes* own_fluxes(double time) override { return &own_flow_.at(time); }
  [[nodiscard]] std::uint32_t input_checksum(double until) const override {
    return flow_.file ? flow_.file->checksum(until) : 0;
  }

  [[nodiscard]] bool constant_pressure() const override { return hold_ == io::Hold::pressure; }

  const dynamics::FaceFluxes* begin_step(const State& state) override {
    if (std::exchange(started_, true) && flow_.flow->steady()) return nullptr;
    const dynamics::FaceFluxes& now =
        own_flow_.for_step((static_cast<double>(state.step) + 0.5) * run_.dt);
    advection_.set_flow(now, run_.dt);
    return &now;
  }

  void force(State& state, std::span<sdm::Forcing> forcing, int threads) override {
    std::vector<double>& vapour = vapour_.values;
    for (std::size_t cell = 0; cell < vapour.size(); ++cell) vapour[cell] = state.air[cell].vapour;
    if (relaxation_ && state.step == run_.spin_up_steps) {
      set_targets(state.heat.values, state.relaxation_temperature);
      set_targets(vapour, state.relaxation_vapour);
    }
    advect(state, threads);
    if (relaxation_ && state.step >= run_.spin_up_steps) relax(state);

    const std::size_t nz = grid_.nz;
    const double inverse_capacity = fixed_temperature_ ? 0 : 1 / levels_[0].heat_capacity();
#pragma omp parallel for num_threads(threads) if (vapour.size() > few_cells)
    for (std::size_t first = 0; first < vapour.size(); first += nz) {
      double* temperatures = &by_cell_[first];
      levels_.find_temperatures(&state.heat.values[first], temperatures);
      for (std::size_t level = 0; level < nz; ++level) {
        forcing[first + level] = {levels_[level].with(temperatures[level], vapour[first + level]),
                                  inverse_capacity};
      }
    }
  }

  void apply(State& state, std::span<const sdm::Forcing> forcing,
             std::span<const sdm::Condensed> condensed) override {
    const std::size_t nz = grid_.nz;
#pragma omp parallel for if (forcing.size() > few_cells)
    for (std::size_t first = 0; first < forcing.size(); first += nz) {
      for (std::size_t cell = first; cell < first + nz; ++cell) {
        const sdm::Air& forced = forcing[cell].air;
        const double temperature = forced.temperature + condensed[cell].warming;
        by_cell_[cell] = temperature / forced.temperature;
        state.air[cell] = levels_[cell - first].with(
            temperature, forced.vapour - (fixed_vapour_ ? 0 : condensed[cell].water));
      }
      levels_.warm(&state.heat.values[first], &by_cell_[first]);
    }
    for (std::size_t cell = 0; fixed_vapour_ && cell < forcing.size(); ++cell) {
      state.water.entered[cell / grid_.nz] += condensed[cell].water * air_mass_[cell % grid_.nz];
    }
  }

 private:
  [[nodiscard]] int members() const { return partition_.own().members.count; }

  [[nodiscard]] std::span<double> cells_of(std::vector<double>& field, int member) const {
    return std::span(field).subspan(member * member_cells_, member_cells_);
  }

  std::vector<dynamics::Tracer*> carried(State& state) {
    std::vector<dynamics::Tracer*> tracers;
    if (!fixed_vapour_) tracers.push_back(&vapour_);
    if (!fixed_temperature_) tracers.push_back(&state.heat);
    for (dynamics::Tracer& tracer : state.tracers) tracers.push_back(&tracer);
    return tracers;
  }

  static void book(Budget& budget, const Budget::InAir& term) {
    for (std::size_t column = 0; column < budget.entered.size(); ++column) {
      budget.entered[column] += term.weight * term.tracer->entered[column];
    }
  }

  void advect(State& state, int threads) {
    advection_.advect(threads);
    book(state.water, {&vapour_, 1});
    for (Budget& budget : state.budgets) {
      for (const Budget::InAir& term : budget.in_air) book(budget, term);
    }
  }

  void relax(State& state) {
    const std::size_t columns = partition_.own().columns.count;
    for (int member = 0; member < members(); ++member) {
      if (!fixed_vapour_) {
        relaxation_->apply(cells_of(vapour_.values, member),
                           cells_of(state.relaxation_vapour, member).first(grid_.nz),
                           std::span(vapour_.entered).subspan(member * columns, columns));
      }
      if (fixed_temperature_) continue;
      relaxation_->apply(cells_of(state.heat.values, member),
                         cells_of(state.relaxation_temperature, member).first(grid_.nz));
    }
    book(state.water, {&vapour_, 1});
  }

  /// Sets each cell's target to the mean of its level.
  void set_targets(std::vector<double>& field, std::vector<double>& targets) {
    dynamics::Communicator& row = partition_.row();
    for (int member = 0; member < members(); ++member) {
      const std::span<double> own = cells_of(field, member);
      const std::vector<double> whole = row.gather(std::vector<double>(own.begin(), own.end()));
      std::vector<double> means(grid_.nz);
      if (row.rank() == 0) means = dynamics::level_means(grid_, whole);
      row.broadcast(std::as_writable_bytes(std::span(means)));
      for (std::size_t cell = 0; cell < member_cells_; ++cell) {
        cells_of(targets, member)[cell] = means[cell % grid_.nz];
      }
    }
  }

  io::Case::Run run_;
  io::Hold hold_;
  bool fixed_temperature_;
  bool fixed_vapour_;
  dynamics::Grid grid_;
  std::vector<double> air_mass_;
  Partition& partition_;
  std::size_t member_cells_;
  CaseFlow flow_;
  dynamics::SlabFlow own_flow_;
  dynamics::Tracer vapour_;
  dynamics::TracerAdvection advection_;
  std::optional<dynamics::Relaxation> relaxation_;
  bool started_ = false;
  HeldColumn levels_;
  std::vector<double> by_cell_;  // working memory
};

}  // namespace

std::unique_ptr<Environment> make_kinematic(const io::Case& settings, const Profile& profile,
                                            Partition& partition, State& state) {
  return std::make_unique<Kinematic>(settings, profile, partition, state);
}

}  // namespace mizzle::model
