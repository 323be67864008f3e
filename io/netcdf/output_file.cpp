#include "io/netcdf/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>
#include <set>

#include "io/errors.hpp"
#include "io/netcdf/header_bytes.hpp"
#include "io/netcdf/output_header.hpp"
#include "io/staged_file.hpp"

namespace mizzle::io {
namespace {

namespace fs = std::filesystem;

}  // namespace

struct OutputFile::State {
  std::string path;
  NetcdfFile file;
  std::optional<WritableFile> watched;             ///< the same file, which the library never syncs
  std::map<std::string, netCDF::NcVar> variables;  ///< those with time
  std::set<std::string> written;                   ///< of the record in hand
  std::vector<double> times;

  ~State() {
    file.abandon();
    // Closing makes the library count a record that was only begun.
    try {
      if (!written.empty()) store_record_count(*watched, times.size());
    } catch (const std::exception&) {
      return;  // the failure that cut the record short is the one to report
    }
  }

  void open_to_write(const OutputLayout& layout) {
    file.open(path, true);
    watched.emplace(path);
    find_variables(layout);
  }

  void find_variables(const OutputLayout& layout) {
    const auto all = file.root().getVars();
    const auto take = [&](const std::string& name) {
      if (const auto found = all.find(name); found != all.end()) variables[name] = found->second;
    };
    for (const OutputVariable& variable : layout.variables) {
      if (has_time(variable)) take(variable.name);
    }
    take("time_bounds");
    take("time");
  }

  void read_times() {
    const netCDF::NcVar& time = variables.at("time");
    times.resize(shape_of(time)[0]);
    if (!times.empty()) time.getVar(times.data());
    // Records that never reached the disk read as zeros.
    const auto last = std::adjacent_find(times.begin(), times.end(), std::greater_equal<>());
    if (last != times.end()) times.erase(last + 1, times.end());
  }

  void check_between_records() const {
    if (!written.empty()) throw std::logic_error("an output record is not finished");
  }

  template <class Work>
  void writing(const Work& work) {
    with_netcdf_errors<RunError>(path + ": cannot be written", work);
  }
};

void check_output_path(const std::string& path, bool force) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: cannot be written: {}", path, cause));
  };
  std::error_code error;
  const fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (error) refuse(error.message());
  if (fs::exists(target, error)) {
    if (!fs::is_regular_file(target, error)) refuse("it is not a plain file");
    if (!force) throw InputError(path + ": the file exists; give --force to overwrite it");
    if (access(target.c_str(), W_OK) != 0) refuse(std::strerror(errno));
  }
  const fs::path folder = target.parent_path();
  if (!fs::is_directory(folder, error)) refuse("there is no folder " + folder.string());
  if (access(folder.c_str(), W_OK | X_OK) != 0) refuse(std::strerror(errno));
}

OutputFile OutputFile::create(const std::string& path, const OutputLayout& layout, bool force) {
  check_output_path(path, force);
  auto state = std::make_unique<State>();
  state->path = path;
  StagedFile staged(path);
  state->writing([&] {
    NetcdfFile fresh;
    fresh.create(staged.temporary(), NC_64BIT_OFFSET);
    write_output_header(fresh, layout);
    fresh.sync();
    fresh.close();
    staged.commit();
    state->open_to_write(layout);
  });
  return OutputFile(std::move(state));
}

OutputFile OutputFile::reopen(const std::string& path, const OutputLayout& layout,
                              const std::string& identity) {
  auto state = std::make_unique<State>();
  state->path = path;
  const std::string context = path + ": cannot be continued";
  with_netcdf_errors<InputError>(context, [&] {
    // Opening to write can already change a file, so first see whether it is ours.
    state->file.open(path, false);
    const std::string difference = output_header_difference(state->file, layout, identity);
    if (!difference.empty()) throw InputError(context + ": " + difference);
    state->file.close();
    state->open_to_write(layout);
    state->read_times();
  });
  return OutputFile(std::move(state));
}

OutputFile::OutputFile(std::unique_ptr<State> state) : state_(std::move(state)) {}
OutputFile::OutputFile(OutputFile&&) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&&) noexcept = default;
OutputFile::~OutputFile() = default;

void OutputFile::write(const std::string& variable, std::span<const double> values) {
  const auto found = state_->variables.find(variable);
  if (found == state_->variables.end())
    throw std::logic_error("no output record holds " + variable);
  state_->writing([&] {
    std::vector<std::size_t> count = shape_of(found->second);
    std::vector<std::size_t> start(count.size(), 0);
    start[0] = state_->times.size();
    count[0] = 1;
    if (values.size() != size_of(count)) {
      throw std::logic_error(fmt::format("a record of {} has {} values, not {}", variable,
                                         size_of(count), values.size()));
    }
    state_->written.insert(variable);
    found->second.putVar(start, count, values.data());
  });
}

bool OutputFile::has(const std::string& variable) const {
  return state_->variables.contains(variable);
}

void OutputFile::finish_record(double time, double interval_start) {
  for (const auto& [name, variable] : state_->variables) {
    if (name != "time" && name != "time_bounds" && !state_->written.contains(name)) {
      throw std::logic_error("the output record lacks " + name);
    }
  }
  if (!times().empty() && time <= times().back()) throw std::logic_error("output time must rise");
  if (has("time_bounds")) write("time_bounds", std::vector{interval_start, time});
  write("time", {&time, 1});
  state_->writing([&] { state_->file.sync(); });
  state_->times.push_back(time);
  state_->written.clear();
}

void OutputFile::flush_to_disk() { state_->watched->sync(); }

void OutputFile::close() {
  state_->check_between_records();
  state_->writing([&] { state_->file.close(); });
  state_->watched->sync();
  state_->watched->close();
}

void OutputFile::give_up() noexcept {
  state_->file.forget();
  state_->written.clear();
}

const std::vector<double>& OutputFile::times() const { return state_->times; }

void OutputFile::drop_records_from(std::size_t first) {
  State& state = *state_;
  state.check_between_records();
  state.times.resize(std::min(first, state.times.size()));
  state.writing([&] {
    state.file.close();
    store_record_count(*state.watched, state.times.size());
    state.file.open(state.path, true);
    for (auto& [name, variable] : state.variables) variable = {state.file.root(), variable.getId()};
  });
}

std::string OutputFile::attribute(const std::string& name) const {
  const auto lock = lock_netcdf();
  return state_->file.text({}, name).value_or("");
}

void OutputFile::set_attribute(const std::string& name, const std::string& text) {
  state_->check_between_records();
  state_->writing([&] {
    if (state_->file.text({}, name) == text) return;
    state_->file.root().putAtt(name, text);
    state_->file.end_definitions(0);
    state_->file.sync();
  });
}

}  // namespace mizzle::io
