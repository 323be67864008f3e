#include "model/processes/condensation.hpp"

#include <algorithm>

namespace mizzle::model {

Condensation::Condensation(const Setup& setup)
    : peak(setup.state.add_array({"peak_supersaturation", "1", "largest since the last record"},
                                 Extent::cells, -1)),
      substeps(setup.state.add_array({"condensation_substeps", "1", "total since the last record"},
                                     Extent::cells, 0)),
      keys(setup.settings.processes.get<CondensationKeys>()),
      stopwatch(setup.timings.add("condensation")) {
  setup.particles.condensation = {keys.growth, keys.substeps, keys.mass_accommodation,
                                  keys.heat_accommodation};
}

void Condensation::at_start(Simulation& simulation) {
  for (std::size_t cell = 0; cell < peak.size(); ++cell) {
    peak[cell] = relative_humidity_of(simulation.state().air[cell], simulation.settings()) - 1;
  }
}

void Condensation::after_advection(Simulation& simulation) {
  const io::Case& settings = simulation.settings();
  if (settings.with_ice) return;
  if (!keys.enabled) {
    for (std::size_t cell = 0; cell < peak.size(); ++cell) {
      peak[cell] =
          std::max(peak[cell], relative_humidity_of(simulation.forcing()[cell].air, settings) - 1);
    }
    return;
  }
  stopwatch.measure([&] {
    const auto condensed =
        simulation.particles().condense(step_of(simulation), simulation.forcing());
#pragma omp parallel for if (condensed.size() > few_cells)
    for (std::size_t cell = 0; cell < condensed.size(); ++cell) {
      book(simulation, cell, condensed[cell]);
    }
  });
}

sdm::CondensationStep Condensation::step_of(Simulation& simulation) const {
  sdm::CondensationStep step{simulation.settings().run.dt,
                             simulation.environment().constant_pressure()};
  step.fixed_vapour = simulation.settings().air.fixed_vapour;
  if (!simulation.spun_up()) step.supersaturation_cap = keys.spin_up_cap;
  return step;
}

void Condensation::book(Simulation& simulation, std::size_t cell, const sdm::Condensed& condensed) {
  sdm::Condensed& change = simulation.phase_change()[cell];
  change.water += condensed.water;
  change.warming += condensed.warming;
  change.vanished += condensed.vanished;
  peak[cell] = std::max(peak[cell], condensed.peak_supersaturation);
  substeps[cell] += condensed.substeps;
}

namespace {

// clang-format off
io::Section condensation_section() {
  using namespace io;
  using Keys = CondensationKeys;
  const Condition condensing{"condensation.enabled", {"true"}};
  return {"condensation", process_keys<Keys>, "Growth and evaporation.",
          {in_environment({"parcel", "kinematic"}), with_particles()}, {
    {"enabled", &Keys::enabled, flag(), "true", "Whether drops exchange water with the air."},
    {"growth", &Keys::growth, choice(sdm::growth_names), "full",
     "simple has constant coefficients, a linearised Koehler curve and no ventilation.",
     {condensing}},
    {"substeps", &Keys::substeps, substep_count(), "auto",
     "Per time step; auto lets each cell choose.", {condensing}},
    {"mass_accommodation", &Keys::mass_accommodation, quantity({"1", 1e-4, 1, "%"}), "1",
     "The share of the water molecules that strike a drop which stick.", {condensing}},
    {"heat_accommodation", &Keys::heat_accommodation, quantity({"1", 1e-4, 1, "%"}), "1",
     "The share of the air molecules that strike a drop which take its temperature.", {condensing}},
    {"spin_up_cap", &Keys::spin_up_cap, quantity({"1", 0, 1, "%", 0, 0.05}, {"none"}), "none",
     "The highest supersaturation that drops see during spin-up.", {condensing}}}};
}

Variables condensation_variables() { return of_first_release({
  field_of<Condensation>(
      {"peak_supersaturation", "1", "largest supersaturation since the last record"},
      [](const Condensation& process, Cell c) { return process.peak[c.index]; })
      .as(InTime::maximum).noting("At the end of any sub-step"),
  field_of<Condensation>(
      {"condensation_substeps", "1", "mean condensation sub-steps per step since the last record"},
      [](const Condensation& process, Cell c) { return process.substeps[c.index] / c.steps; })
      .as(InTime::mean),
});}
// clang-format on

}  // namespace

ProcessKind condensation_process() {
  return {{condensation_section()}, condensation_variables(), make_process<Condensation>};
}

}  // namespace mizzle::model
