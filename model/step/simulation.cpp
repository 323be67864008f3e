#include "model/step/simulation.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <cmath>

#include "io/errors.hpp"
#include "microphysics/physics/constants.hpp"
#include "model/environments/held_air.hpp"
#include "model/step/memory.hpp"

namespace mizzle::model {
namespace {

std::unique_ptr<Environment> make_environment(const io::Case& settings, const Profile& profile,
                                              Partition& partition, State& state) {
  if (settings.run.environment == io::Environment::box) return make_box(settings);
  if (settings.run.environment == io::Environment::parcel) return make_parcel(settings, profile);
  return make_kinematic(settings, profile, partition, state);
}

/// Gives the particles their domain, size and fall speeds. The processes add their own physics.
sdm::Settings for_share(sdm::Settings particles, const io::Case& settings, const Share& share) {
  const dynamics::Grid grid = grid_of(settings);
  particles.domain = {grid.nx,
                      grid.nz,
                      {share.columns.first, share.columns.count},
                      {share.members.first, share.members.count},
                      grid.dz(),
                      {},
                      grid.open_sides,
                      grid.open_top_and_bottom};
  particles.flow_margin = 16;  // enough unless a step crosses a dozen columns
  particles.seed = settings.run.seed;
  const io::Case::Particles& given = settings.particles;
  particles.per_cell = given.per_cell;
  particles.fall_speed = {given.fall_speed, given.fall_speed_table.radii,
                          given.fall_speed_table.speeds};
  return particles;
}

/// Every rank judges by rank 0's share, which is the largest.
void check_size_with(const sdm::Settings& particles, const io::Case& settings,
                     const Partition& partition, sdm::BackendName backend, std::size_t tracers) {
  const sdm::Settings largest = for_share(particles, settings, partition.share_of(0));
  check_size(settings, partition, tracers,
             backend == sdm::BackendName::cuda ? 0 : sdm::memory_needed(largest, backend));
}

/// The size is checked before anything of that size is made, and again once all is declared.
Profile profile_if_it_fits(const io::Case& settings, const Partition& partition,
                           sdm::BackendName backend) {
  check_least_size(settings, partition, backend);
  return initial_profile(settings);
}

}  // namespace

void check_least_size(const io::Case& settings, const Partition& partition,
                      sdm::BackendName backend) {
  check_size_with({}, settings, partition, backend, 0);
}

Simulation::Simulation(io::Case settings, const std::vector<ProcessMaker>& processes,
                       dynamics::Communicator& world, Execution execution)
    : settings_(std::move(settings)),
      execution_(execution),
      grid_(grid_of(settings_)),
      partition_(settings_, world),
      profile_(profile_if_it_fits(settings_, partition_, execution.backend)),
      supply_(settings_, profile_),
      state_(partition_.own().column_count(), grid_.nz,
             settings_.air.hold == io::Hold::density ? "dry_potential_temperature"
                                                     : "potential_temperature"),
      forcing_(state_.air.size()) {
  sdm::Settings particles = for_share(supply_.sampling(), settings_, partition_.own());
  particles.domain.air_mass = profile_.air_mass;
  for (const ProcessMaker& make : processes) {
    if (auto process =
            make({settings_, profile_, supply_, partition_, state_, timings_, particles})) {
      processes_.push_back(std::move(process));
    }
  }
  attributes_ = sdm::attribute_table(particles);
  for (const sdm::AttributeRow& row : attributes_) state_.reserve_name(row.name);
  check_size_with(particles, settings_, partition_, execution.backend, state_.tracers.size());
  environment_ = make_environment(settings_, profile_, partition_, state_);
  if (execution.backend != sdm::BackendName::cpu) {
    particles.travelling_share = travelling_share(settings_, profile_, partition_, *environment_);
  }
  particles_ = sdm::make_super_droplets(particles, execution.backend,
                                        execution.device.value_or(world.local_rank()));
  if (execution.gives_way && omp_get_max_threads() > 1) governor_.emplace(omp_get_max_threads());
}

Simulation::~Simulation() {
  if (governor_) omp_set_num_threads(governor_->most());
}

void Simulation::initialise() {
  for (std::size_t cell = 0; cell < state_.air.size(); ++cell) {
    const sdm::Air& air = profile_.air[cell % grid_.nz];
    state_.air[cell] = air;
    state_.heat.values[cell] = HeldAir(settings_.air.hold, air).initial_heat();
  }
  particles_->sample(supply_.initial(partition_.own()));
  give_way();
  particles_->sort_by_cell();
  call_processes(&Process::at_start);
  const CellSums sums = cell_sums();
  for (Budget& budget : state_.budgets) budget.initial = holdings(budget, sums);
}

void Simulation::give_way() {
  if (const std::optional<int> threads = governor_ ? governor_->look() : std::nullopt) {
    omp_set_num_threads(*threads);
    particles_->limit_threads(*threads);
  }
}

void Simulation::advance() {
  give_way();
  timings_.advection.measure([&] { new_flow_ = environment_->begin_step(state_); });
  particles_->set_air(state_.air);
  call_processes(&Process::before_advection);

  const int threads = omp_get_max_threads();
  const bool has_flow = settings_.run.environment == io::Environment::kinematic;
  if (has_flow && particles_->on_device() && execution_.overlap) {
    // The device and the CPU work at once, with one thread left to drive the device.
    timings_.overlap += overlap_.run([&] { call_processes(&Process::beside_advection); },
                                     [&] { advect(std::max(1, threads - 1)); });
  } else {
    call_processes(&Process::beside_advection);
    advect(threads);
  }

  phase_change_.assign(forcing_.size(), {});
  call_processes(&Process::after_advection);
  timings_.advection.measure([&] { environment_->apply(state_, forcing_, phase_change_); });
  call_processes(&Process::at_end_of_step);
  ++state_.step;
}

void Simulation::call_processes(void (Process::*part)(Simulation&)) {
  for (const std::unique_ptr<Process>& process : processes_) (*process.*part)(*this);
}

void Simulation::advect(int threads) {
  timings_.advection.measure([&] { environment_->force(state_, forcing_, threads); });
}

void Simulation::check_air() const {
  for (std::size_t cell = 0; cell < state_.air.size(); ++cell) {
    const sdm::Air& air = state_.air[cell];
    if (!(air.vapour >= 0 && std::isfinite(air.vapour))) {
      throw io::RunError(
          fmt::format("vapour_mixing_ratio is {} {}", air.vapour, describe_cell(cell)));
    }
    if (const auto problem = temperature_problem(air.temperature, settings_)) {
      throw io::RunError(fmt::format("temperature is {:.3f} K {}; {}", air.temperature,
                                     describe_cell(cell), *problem));
    }
  }
  for (const dynamics::Tracer& tracer : state_.tracers) {
    for (std::size_t cell = 0; cell < tracer.values.size(); ++cell) {
      if (tracer.values[cell] >= 0 && std::isfinite(tracer.values[cell])) continue;
      throw io::RunError(
          fmt::format("{} is {} {}", tracer.name, tracer.values[cell], describe_cell(cell)));
    }
  }
}

std::vector<double> Simulation::attributes_with(double water, double core, double kappa) const {
  std::vector<double> values(attributes_.size());
  std::ranges::transform(attributes_, values.begin(), &sdm::AttributeRow::initial);
  values[sdm::water_volume] = water;
  values[sdm::dry_volume] = core;
  values[sdm::kappa_dry_volume] = kappa * core;
  for (const std::unique_ptr<Process>& process : processes_) process->complete(values);
  return values;
}

Simulation::CellSums Simulation::cell_sums() {
  return {particles_->moments(settings_.output.cloud_radius, settings_.output.rain_radius),
          settings_.with_ice ? particles_->ice_moments() : std::vector<sdm::IceMoments>()};
}

std::vector<double> Simulation::holdings(const Budget& budget, const CellSums& sums) {
  std::vector<double> held(state_.size_of(Extent::columns));
  const auto add = [&](const auto& amount_in) {
    for (std::size_t cell = 0; cell < state_.air.size(); ++cell) {
      held[cell / grid_.nz] += amount_in(cell, profile_.air_mass[cell % grid_.nz]);
    }
  };
  if (&budget == &state_.water) {
    // With the vapour as that much liquid.
    add([&](std::size_t cell, double air_mass) {
      const sdm::CellMoments& drops = sums.drops[cell];
      return state_.air[cell].vapour * air_mass / physics::water_density +
             drops.aerosol_water_volume + drops.cloud_water_volume + drops.rain_water_volume;
    });
    if (!sums.ice.empty()) {
      add([&](std::size_t cell, double /*air_mass*/) { return sums.ice[cell].water_volume; });
    }
    for (double& water : held) water *= physics::water_density;
    return held;
  }
  for (const Budget::InParticles& term : budget.in_particles) {
    const std::vector<double> totals = particles_->attribute_totals(term.row);
    add([&](std::size_t cell, double /*air_mass*/) { return term.weight * totals[cell]; });
  }
  for (const Budget::InAir& term : budget.in_air) {
    add([&](std::size_t cell, double air_mass) {
      return term.weight * term.tracer->values[cell] * air_mass;
    });
  }
  return held;
}

std::string Simulation::describe_cell(std::size_t cell) const {
  const Share& own = partition_.own();
  const std::size_t column = cell / grid_.nz;
  std::string place = fmt::format("after step {} (t = {:g} s)", state_.step, time());
  if (settings_.run.environment == io::Environment::kinematic) {
    place += fmt::format(" in column {}, level {}", own.columns.first + column % own.columns.count,
                         cell % grid_.nz);
  }
  if (settings_.run.members > 1) {
    place += fmt::format(" of member {}", own.members.first + column / own.columns.count);
  }
  return place;
}

}  // namespace mizzle::model
