#include "model/output/record.hpp"

namespace mizzle::model {

bool on_output_interval(const io::Case& settings, std::int64_t step) {
  return step == 0 ||
         (settings.output.interval_steps && step % *settings.output.interval_steps == 0);
}

Record look_at(Simulation& simulation, const Variables& variables, const Sieve& keeps) {
  const State& state = simulation.state();
  const io::Case& settings = simulation.settings();
  Record record{
      simulation.time(), static_cast<double>(state.last_record_step) * settings.run.dt, {}};
  Snapshot snapshot(simulation);
  for (const Variable& variable : variables) {
    const std::string& name = variable.about.name;
    Values values = variable.values(snapshot);
    if (!keeps || keeps(name, values)) record.values[name] = std::move(values);
  }
  return record;
}

Record take_record(Simulation& simulation, const Variables& variables, const Sieve& keeps) {
  Record record = look_at(simulation, variables, keeps);
  State& state = simulation.state();
  if (on_output_interval(simulation.settings(), state.step)) state.begin_interval();
  return record;
}

}  // namespace mizzle::model
