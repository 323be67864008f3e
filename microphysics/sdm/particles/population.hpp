// The cells and their particles on a backend, and the one way in which a process works on them.
#pragma once

#include <typeinfo>

#include "microphysics/sdm/particles/attribute_table.hpp"
#include "microphysics/sdm/particles/cell.hpp"
#include "microphysics/sdm/particles/particle_store.hpp"

namespace mizzle::sdm {

/// The input or output of a task that has none.
struct None {};

/// Runs a task on the cell of that index.
template <class Task, class In, class Out>
struct OnCell {
  Cells cells;
  Task task;
  const In* inputs;
  Out* outputs;

  template <class Team>
  MIZZLE_HOST_DEVICE void operator()(const Team& team, std::size_t index) const {
    if constexpr (!Team::on_device && requires { Task::prefetch; }) {
      if (index + 2 < cells.layout.cells() && concerns(index + 2)) {
        cells.prefetch(index + 2, Task::prefetch);
        if constexpr (!std::is_empty_v<In>) prefetch_line(inputs + index + 2);
        if constexpr (!std::is_empty_v<Out>) prefetch_line(outputs + index + 2);
      }
      if (!concerns(index)) return;
    }
    In input{};
    if constexpr (!std::is_empty_v<In>) input = inputs[index];
    const Out output = task(team, cells[index], input);
    if constexpr (!std::is_empty_v<Out>) {
      if (team.leads()) outputs[index] = output;
    }
  }

  MIZZLE_HOST_DEVICE bool concerns(std::size_t index) const {
    if constexpr (requires { task.concerns(index); }) return task.concerns(index);
    return true;
  }
};

template <Backend B>
class Population {
 public:
  Population(B& backend, const Settings& settings);

  /// Calls outputs[cell] = task(team, cell, inputs[cell]) for each held cell. A task declares its
  /// `scratch`, may change and retire its cell's particles, and is copied bytewise to a device.
  /// For a CPU it may declare what to `prefetch`, and then which cells it `concerns`, and
  /// `retires_none` spares a device a wait. The two spans may be the same. With no outputs, the
  /// work may only be queued.
  template <class Task, class In = None, class Out = None>
  void for_each_cell(const Task& task, std::span<const In> inputs = {},
                     std::span<Out> outputs = {}) {
    queue_for_each_cell(task, inputs, outputs);
    if (!outputs.empty()) wait_for_retirements();
  }

  /// Likewise, but the outputs are there only after the backend's next wait.
  template <class Task, class In, class Out>
  void queue_for_each_cell(const Task& task, std::span<const In> inputs, std::span<Out> outputs) {
    const Teams teams = teams_for(Task::scratch);
    const bool whole = backend_.prefers_whole_team(teams);
    const Cells cells = begin_task(typeid(Task), whole);
    if constexpr (!requires { Task::retires_none; }) may_have_retired_ = true;
    using Work = OnCell<Task, In, Out>;
    if (whole) {
      const Work work{cells, task, inputs.data(), outputs.data()};
      const auto team = backend_.whole_team(teams.scratch.words_for(teams.most_items));
      for (std::uint32_t cell = 0; cell < teams.count; ++cell) work(team, cell);
    } else {
      backend_.for_each_team(teams,
                             Work{cells, task, backend_.post(inputs), backend_.reply(outputs)});
    }
  }

  /// For work on a CPU that goes through the cells in an order of its own.
  Cells cells() { return begin_task(typeid(None), false); }

  /// Takes the memory for rooms of so many groups in all.
  void reserve(std::size_t groups) { store_.reserve(groups); }

  void set_air(std::span<const Air> air);
  [[nodiscard]] bool has_air() const { return !air_.empty(); }

  /// Drops the particles that tasks have retired. Costs little if there are none.
  void drop_retired();
  /// After a wait for a task that has dropped the retired particles, and perhaps taken or added
  /// others within their rooms.
  void set_counts(std::span<const std::uint32_t> counts);
  /// Adds particles at the end of each cell, which the caller must then set.
  void admit(std::span<const std::uint32_t> arrivals);
  /// For work that sets a multiplicity to 0 outside a task.
  Retirements retirements();

  B& backend() const { return backend_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const AttributeTable& table() const { return table_; }
  [[nodiscard]] const FallModel& fall() const { return fall_; }
  [[nodiscard]] IceModel ice() const { return IceModel::of(settings_, table_); }
  /// With ice: by cell, in the backend's memory, the water [m3] that has frozen in collisions and
  /// whose heat the air has yet to get.
  double* rimed() { return rimed_.data(); }
  [[nodiscard]] const ParticleView& particles() const { return store_.view(); }
  [[nodiscard]] std::span<const Room> rooms() const { return store_.plan().rooms(); }
  const Room* rooms_on_backend() { return store_.rooms(); }
  [[nodiscard]] std::size_t size() const { return store_.plan().total(); }
  [[nodiscard]] std::size_t fullest() const { return store_.plan().fullest(); }
  /// Changes whenever a count may have.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  [[nodiscard]] Teams teams_for(ScratchNeed scratch) const;
  Cells begin_task(const std::type_info& task, bool by_whole_team);
  void prepare_air();
  void wait_for_retirements();
  Rows rows_on_backend();

  B& backend_;
  const Settings& settings_;
  Layout layout_;
  AttributeTable table_;
  StorageOf<B, RowRule> rules_;
  ParticleStore<B> store_;
  std::uint64_t revision_ = 1;
  const std::type_info* last_task_ = nullptr;

  StorageOf<B, std::uint32_t> emptied_;
  bool may_have_retired_ = false;
  std::vector<std::uint32_t> by_cell_;

  std::vector<Air> air_;
  bool air_prepared_ = true;
  StorageOf<B, Air> device_air_;
  StorageOf<B, double> device_air_mass_;
  FallModel fall_;
  StorageOf<B, BeardFall> beard_;
  StorageOf<B, float> fall_radii_;
  StorageOf<B, float> fall_speeds_;
  StorageOf<B, double> rimed_;
};

}  // namespace mizzle::sdm
