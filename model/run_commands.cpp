// mizzle run and mizzle resume. All input is checked before any file is touched.
#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "io/crc.hpp"
#include "io/errors.hpp"
#include "model/agreement.hpp"
#include "model/commands.hpp"
#include "model/hardware.hpp"
#include "model/output_attributes.hpp"
#include "model/output_layout.hpp"
#include "model/record.hpp"
#include "model/signals.hpp"
#include "model/time_loop.hpp"

namespace mizzle::model {
namespace {

io::OutputLayout file_layout(const io::Case& settings, const RunIdentity& identity,
                             const Hardware& hardware) {
  io::OutputLayout layout = output_layout(settings);
  layout.attributes = output_attributes(settings, identity, name_of(hardware.backend));
  return layout;
}

/// The same case gives the same run, so it needs no other mark.
std::string run_id_of(const io::CaseSource& source) {
  io::Crc crc;
  crc.add(source.text + source.sounding_table + source.fall_speed_table);
  return fmt::format("{:08x}", crc.value);
}

void announce(Simulation& simulation, const Hardware& hardware, Progress& progress) {
  const io::Case& settings = simulation.settings();
  std::string line = settings.name + ": ";
  if (settings.run.members > 1) line += fmt::format("{} members, each ", settings.run.members);
  if (settings.run.environment == io::Environment::kinematic) {
    line += fmt::format("{} x {} cells of ", settings.grid.nx, settings.grid.nz);
  }
  line += fmt::format("{} super-droplets, {} steps of {:g} s", settings.particles.per_cell,
                      settings.run.steps, settings.run.dt);
  if (simulation.state().step > 0)
    line += fmt::format(", resumed at t = {:g} s", simulation.time());
  line += "\nbackend: " + simulation.particles().description();
  if (const int ranks = simulation.partition().world().size(); ranks > 1) {
    line += fmt::format(" on each of {} ranks, split by {}", ranks,
                        simulation.partition().in_slabs() ? "slabs" : "members");
  }
  if (!hardware.note.empty()) line += "\nno GPU: " + hardware.note;
  progress.say(line);
}

/// Opens the output of a resumed run, without the records that the run will write again.
io::OutputFile continued_output(Simulation& simulation, const RunFiles& files,
                                const Hardware& hardware, Progress& progress) {
  const io::Case& settings = simulation.settings();
  const io::OutputLayout layout = file_layout(settings, files.identity, hardware);
  if (!std::filesystem::exists(files.output_path)) {
    progress.say(files.output_path +
                 " is not there, so it will hold only the records still to come");
    return io::OutputFile::create(files.output_path, layout, false);
  }
  io::OutputFile output = io::OutputFile::reopen(files.output_path, layout, "run_id");
  std::size_t kept = 0;
  for (const double time : output.times()) {
    const std::int64_t step = std::llround(time / settings.run.dt);
    if (step > simulation.state().step || !on_output_interval(settings, step)) break;
    ++kept;
  }
  output.drop_records_from(kept);
  output.set_attribute("case", files.identity.source.text);
  output.set_attribute("backend", name_of(hardware.backend));
  return output;
}

}  // namespace

int run_command(const io::CommandLine& command, dynamics::Communicator& world) {
  const double started = wall_clock();
  const Hardware hardware = choose_hardware(command, world);
  Progress progress(command.quiet || world.rank() != 0);
  RunFiles files;
  std::optional<Simulation> simulation;
  together(world, [&] {
    io::LoadedCase loaded = io::load_case(command.input, command.overrides);
    files.output_path = command.output.empty() ? loaded.settings.name + ".nc" : command.output;
    files.checkpoint_path = checkpoint_path(files.output_path);
    files.identity = {loaded.source, run_id_of(loaded.source),
                      std::filesystem::path(files.output_path).filename()};
    simulation.emplace(std::move(loaded.settings), world, Execution{hardware.backend});
    if (world.rank() != 0) return;
    io::check_output_path(files.output_path, command.force);
    io::check_output_path(files.checkpoint_path, command.force);
  });
  catch_stop_signals();
  announce(*simulation, hardware, progress);
  together(world, [&] { simulation->initialise(); });
  together(world, [&] {
    if (world.rank() != 0) return;
    files.output = io::OutputFile::create(
        files.output_path, file_layout(simulation->settings(), files.identity, hardware),
        command.force);
    // It belongs to the output that --force has just replaced.
    std::filesystem::remove(files.checkpoint_path);
  });
  simulation->timings()[Process::setup] = wall_clock() - started;
  return run_to_end(*simulation, files, progress, false);
}

int resume_command(const io::CommandLine& command, dynamics::Communicator& world) {
  const double started = wall_clock();
  const Hardware hardware = choose_hardware(command, world);
  Progress progress(command.quiet || world.rank() != 0);
  RunFiles files;
  std::optional<io::CheckpointReader> checkpoint;
  together(world, [&] {
    checkpoint.emplace(command.input);
    if (world.rank() == 0) checkpoint->verify();
  });
  catch_stop_signals();
  std::optional<Simulation> simulation;
  together(world, [&] {
    files.identity = read_identity(*checkpoint);
    io::LoadedCase loaded = io::rebuild_case(files.identity.source, command.overrides);
    const io::Case::Run run = loaded.settings.run;
    if (const std::int64_t step = checkpoint->integer("step"); run.steps < step) {
      throw io::InputError(fmt::format("run.duration: {:g} s is before the checkpoint, at {:g} s",
                                       run.duration, static_cast<double>(step) * run.dt));
    }
    files.identity.source = loaded.source;
    files.output_path = output_path(command.input, files.identity);
    files.checkpoint_path = checkpoint_path(files.output_path);
    files.identity.output_name = std::filesystem::path(files.output_path).filename();
    simulation.emplace(std::move(loaded.settings), world, Execution{hardware.backend});
    restore(*simulation, *checkpoint);
    checkpoint.reset();
  });
  together(world, [&] {
    if (world.rank() == 0) files.output = continued_output(*simulation, files, hardware, progress);
  });
  announce(*simulation, hardware, progress);
  simulation->timings()[Process::setup] = wall_clock() - started;
  return run_to_end(*simulation, files, progress, true);
}

}  // namespace mizzle::model
