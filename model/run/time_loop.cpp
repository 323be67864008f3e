#include "model/run/time_loop.hpp"

#include <numeric>

#include "io/errors.hpp"
#include "model/output/record.hpp"
#include "model/parallel/agreement.hpp"
#include "model/processes/catalogue.hpp"
#include "model/warnings/warnings.hpp"

namespace mizzle::model {
namespace {

class TimeLoop {
 public:
  TimeLoop(Simulation& simulation, RunFiles& files, Listener& listener)
      : simulation_(simulation),
        settings_(simulation.settings()),
        world_(simulation.partition().world()),
        step_(simulation.state().step),
        files_(files),
        listener_(listener) {}

  int run(bool resumed) {
    const double started = wall_clock() - simulation_.timings().setup.seconds;
    const std::int64_t last = settings_.run.steps;
    if (!resumed || (step_ == last && !on_output_interval(settings_, step_))) write_record();
    if (!resumed && checkpoint_due()) save();
    watch_sizes(sizes_.look(simulation_));

    int stop = 0;
    listener_.before_steps(step_, last);
    while (step_ < last && stop == 0) {
      advance();
      stop = agree_to_go_on();
      if (step_ == last || on_output_interval(settings_, step_)) write_record();
      if (stop != 0 || checkpoint_due()) save();
      watch_sizes(sizes_.look_if_due(simulation_));
      listener_.after_step(step_);
    }

    totals_.seconds = wall_clock() - started;
    listener_.after_steps(simulation_, totals_);
    warn(lost_collision_warnings(settings_, lost_, most_particles_));
    on_root(world_, [&] { files_.close_output(); });
    return step_ == last ? 0 : stop;
  }

 private:
  void warn(const Warnings& warnings) {
    on_root(world_, [&] {
      for (const std::string& warning : warnings) {
        listener_.warn(warning);
        files_.note_warning(warning);
      }
    });
  }

  /// Only rank 0 has the warnings, but all must know whether it could note them.
  void watch_sizes(const std::optional<Warnings>& warnings) {
    if (warnings) warn(*warnings);
  }

  [[nodiscard]] bool checkpoint_due() const {
    const auto& interval = settings_.checkpoint.interval_steps;
    return interval && (step_ % *interval == 0 || step_ == settings_.run.steps);
  }

  void advance() {
    const dynamics::Traffic sent = world_.traffic();
    const sdm::DeviceCounters before = simulation_.particles().counters();
    simulation_.advance();
    const sdm::DeviceCounters after = simulation_.particles().counters();
    ++totals_.steps;
    totals_.traffic.messages += world_.traffic().messages - sent.messages;
    totals_.traffic.bytes += world_.traffic().bytes - sent.bytes;
    totals_.device.launches += after.launches - before.launches;
    totals_.device.synchronisations += after.synchronisations - before.synchronisations;
    totals_.device.bytes_to_device += after.bytes_to_device - before.bytes_to_device;
    totals_.device.bytes_to_host += after.bytes_to_host - before.bytes_to_host;
  }

  /// One reduction tells all ranks of a request to stop, which it returns, or of air that has gone
  /// bad.
  int agree_to_go_on() {
    Agreement agreement(world_);
    agreement.attempt([&] { simulation_.check_air(); });
    std::int64_t flags[] = {listener_.stop_request(), agreement.failed() ? 1 : 0};
    world_.maximum(flags);
    if (flags[1] != 0) agreement.settle();
    return static_cast<int>(flags[0]);
  }

  void write_record() {
    simulation_.timings().output.measure([&] {
      Agreement agreement(world_);
      const Record record =
          take_record(simulation_, variables_, [&](const std::string& name, const Values& values) {
            agreement.attempt_on_root([&] { files_.write(name, values); });
            tally(name, values);
            return listener_.wants_values();
          });
      agreement.attempt_on_root([&] { files_.finish_record(record); });
      agreement.settle();
      listener_.take(record);
    });
  }

  void tally(const std::string& name, const Values& values) {
    const auto total = [&] { return std::reduce(values.begin(), values.end()); };
    if (name == "super_droplet_count") {
      counted_ += total();
      totals_.super_droplets = counted_ / ++records_;
    } else if (name == "collision_deficit") {
      lost_ += total();
    } else if (name == "number_concentration") {
      most_particles_ = std::max(most_particles_, total());
    }
  }

  void save() {
    if (!files_.wanted()) return;
    simulation_.timings().checkpoints.measure([&] {
      // A checkpoint must never be ahead of the records on the disk.
      on_root(world_, [&] {
        files_.confirm_lock();
        files_.output->flush_to_disk();
      });
      write_checkpoint(simulation_, files_.identity, files_.checkpoint_path);
    });
  }

  Simulation& simulation_;
  const io::Case& settings_;
  dynamics::Communicator& world_;
  const std::int64_t& step_;
  RunFiles& files_;
  Listener& listener_;
  const Variables variables_ = output_variables(settings_);
  RunTotals totals_;
  SizeWatch sizes_;
  double counted_ = 0;
  double records_ = 0;
  double lost_ = 0;
  double most_particles_ = 0;
};

}  // namespace

int run_to_end(Simulation& simulation, RunFiles& files, Listener& listener, bool resumed) try {
  return TimeLoop(simulation, files, listener).run(resumed);
} catch (const sdm::BackendUnavailable& error) {
  throw io::RunError(error.what());  // it is too late to call it bad input
}

}  // namespace mizzle::model
