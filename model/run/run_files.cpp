#include "model/run/run_files.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "io/errors.hpp"
#include "io/staged_file.hpp"
#include "model/output/output_layout.hpp"
#include "model/output/record.hpp"
#include "model/processes/catalogue.hpp"
#include "model/run/output_attributes.hpp"

namespace mizzle::model {
namespace {

namespace fs = std::filesystem;

/// How many of an output's records a resumed run keeps. Throws InputError if it would lose some for
/// good, or leave a gap.
std::size_t records_to_keep(const std::vector<double>& times, Simulation& simulation,
                            const std::string& path) {
  const io::Case& settings = simulation.settings();
  const auto step_at = [&](double time) { return std::llround(time / settings.run.dt); };
  if (!times.empty() && step_at(times.back()) > settings.run.steps) {
    throw io::InputError(fmt::format(
        "run.duration: {} already goes on to {:.12g} s, and resuming to {:.12g} s would "
        "drop the rest; give --run.duration={:.12g} or more, or move that file away",
        path, times.back(), settings.run.duration, times.back()));
  }
  std::size_t kept = 0;
  while (kept < times.size() && step_at(times[kept]) <= simulation.state().step &&
         on_output_interval(settings, step_at(times[kept]))) {
    ++kept;
  }
  if (kept > 0 && step_at(times[kept - 1]) < simulation.state().last_record_step) {
    throw io::InputError(fmt::format(
        "{} ends at {:.12g} s and is older than the checkpoint, so there would be a gap; "
        "bring the newer file, or move this one away",
        path, times[kept - 1]));
  }
  return kept;
}

}  // namespace

RunFiles::RunFiles(io::CaseSource source, std::string run_id, const std::string& output_file)
    : identity{std::move(source), std::move(run_id), fs::path(output_file).filename()},
      output_path(output_file),
      checkpoint_path(model::checkpoint_path(output_file)) {}

io::OutputLayout RunFiles::layout(const io::Case& settings, const std::string& backend) const {
  io::OutputLayout layout = output_layout(settings, output_variables(settings));
  layout.attributes = output_attributes(settings, identity, backend);
  if (!warnings.empty()) layout.attributes.emplace_back("warnings", warnings);
  return layout;
}

void RunFiles::claim(Listener& listener) {
  for (const std::string& path : {output_path, checkpoint_path}) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found || fs::is_regular_file(status)) continue;
    throw io::InputError(
        path + ": cannot be written: " + (error ? error.message() : "it is not a plain file"));
  }
  // NAME and NAME.nc share a checkpoint, so it needs a lock too.
  lock = io::FileLock({output_path, checkpoint_path},
                      [&](const std::string& line) { listener.insist(line); });
  io::check_replaceable(checkpoint_path);
}

void RunFiles::claim_new(const Request& request, const io::Case& settings, Listener& listener) {
  if (!wanted()) return;
  if (output_path.ends_with(model::checkpoint_path(""))) {
    throw io::InputError("-o " + output_path + ": names that end so are kept for checkpoints");
  }
  for (const std::string& path : {output_path, checkpoint_path}) {
    std::vector<std::string> inputs = settings.table_files;
    inputs.insert(inputs.end(), {request.input, settings.flow.file});
    for (const std::string& input : inputs) {
      std::error_code either_is_absent;
      if (!fs::equivalent(path, input, either_is_absent)) continue;
      throw io::InputError(path + " is an input of this run; name another output with -o");
    }
    io::check_output_path(path, true);
  }
  claim(listener);
  // Only under the lock does a name that is free stay free.
  for (const std::string& path : {output_path, checkpoint_path}) {
    io::check_output_path(path, request.force);
  }
  io::check_replaceable(output_path);
}

void RunFiles::create_output(const io::Case& settings, const std::string& backend, bool force) {
  if (!wanted()) return;
  confirm_lock();
  output = io::OutputFile::create(output_path, layout(settings, backend), force);
  if (force) fs::remove(checkpoint_path);  // it belongs to the output that has just been replaced
}

void RunFiles::continue_output(Simulation& simulation, const std::string& backend,
                               Listener& listener) {
  const io::Case& settings = simulation.settings();
  if (!fs::exists(output_path)) {
    if (simulation.state().step == settings.run.steps) {
      throw io::InputError(
          fmt::format("run.duration: {} is not there, and the checkpoint is at the "
                      "end already ({:g} s); give a longer --run.duration",
                      output_path, settings.run.duration));
    }
    listener.say(output_path + " is not there, so it will hold only the records still to come");
    return create_output(settings, backend, false);
  }
  confirm_lock();
  const io::OutputLayout expected = layout(settings, backend);
  output = io::OutputFile::reopen(output_path, expected, "run_id");
  warnings = output->attribute("warnings");
  output->drop_records_from(records_to_keep(output->times(), simulation, output_path));
  output->set_attribute("case", identity.source.text);
  output->set_attribute("backend", backend);

  io::Words absent;
  for (const io::OutputVariable& variable : expected.variables) {
    if (!output->has(variable.name)) absent.push_back(variable.name);
  }
  if (absent.empty()) return;
  listener.say(fmt::format("{} has no {}, and goes on with the variables that it has", output_path,
                           io::listed(absent)));
}

void RunFiles::note_warning(const std::string& warning) {
  // The advice follows the last semicolon.
  const std::size_t advice = warning.rfind(';');
  if (output &&
      warnings.find(warning.substr(advice == std::string::npos ? 0 : advice)) != std::string::npos)
    return;
  warnings += (warnings.empty() ? "" : "\n") + warning;
  if (!output) return;
  confirm_lock();
  output->set_attribute("warnings", warnings);
}

void RunFiles::confirm_lock() {
  try {
    lock.confirm();
  } catch (const io::RunError&) {
    if (output) output->give_up();
    output.reset();
    throw;
  }
}

// Before every variable it would cost more than a small one's write. A takeover needs a long pause.
void RunFiles::confirm_lock_in_record() {
  if (confirmed_in_record && wall_clock() - *confirmed_in_record < 0.1) return;
  confirm_lock();
  confirmed_in_record = wall_clock();
}

void RunFiles::write(const std::string& name, std::span<const double> values) {
  if (!output || !output->has(name)) return;
  confirm_lock_in_record();
  output->write(name, values);
}

void RunFiles::finish_record(const Record& record) {
  if (!output) return;
  confirm_lock_in_record();
  confirmed_in_record.reset();
  output->finish_record(record.time, record.interval_start);
}

void RunFiles::close_output() {
  if (!output) return;
  confirm_lock();
  output->close();
  output.reset();
}

}  // namespace mizzle::model
