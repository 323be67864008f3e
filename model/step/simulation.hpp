// A case under way on one rank: its air, its particles, and the step that couples them.
#pragma once

#include <memory>
#include <optional>

#include "mizzle/sdm.hpp"
#include "model/environments/environment.hpp"
#include "model/environments/particle_supply.hpp"
#include "model/machine/thread_governor.hpp"
#include "model/parallel/overlap.hpp"
#include "model/step/process.hpp"

namespace mizzle::model {

struct Execution {
  sdm::BackendName backend = sdm::BackendName::cpu;
  bool overlap = true;          ///< advect while a device works on the particles
  std::optional<int> device{};  ///< if not that of the rank in the communicator
  bool gives_way = false;       ///< use fewer threads while other programs keep cores busy
};

/// Throws InputError if the case would not fit on this machine, even if no process added to it.
void check_least_size(const io::Case& settings, const Partition& partition,
                      sdm::BackendName backend);

class Simulation {
 public:
  /// Checks the case and sets it up, with no particles yet. It sends no messages.
  Simulation(io::Case settings, const std::vector<ProcessMaker>& processes,
             dynamics::Communicator& world, Execution execution);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Gives the state its values at t = 0. It sends no messages.
  void initialise();
  /// Takes one step. Every rank calls it.
  void advance();
  /// Throws RunError with the cell, step and variable if the air is not finite or out of range.
  void check_air() const;

  /// All the attributes of a new particle that has these standard ones.
  [[nodiscard]] std::vector<double> attributes_with(double water, double core, double kappa) const;
  /// The sums of each own cell, by the classes that the output reports.
  struct CellSums {
    std::span<const sdm::CellMoments> drops;  ///< until the particles' moments are next taken
    std::vector<sdm::IceMoments> ice;         ///< empty without ice
  };
  CellSums cell_sums();
  /// What each own column holds now, summed afresh from the air and the particles.
  std::vector<double> holdings(const Budget& budget, const CellSums& sums);
  /// An own cell's place, in words.
  [[nodiscard]] std::string describe_cell(std::size_t cell) const;

  [[nodiscard]] const io::Case& settings() const { return settings_; }
  [[nodiscard]] const dynamics::Grid& grid() const { return grid_; }
  [[nodiscard]] const Profile& profile() const { return profile_; }
  [[nodiscard]] const ParticleSupply& supply() const { return supply_; }
  [[nodiscard]] const Partition& partition() const { return partition_; }
  [[nodiscard]] double time() const { return static_cast<double>(state_.step) * settings_.run.dt; }
  [[nodiscard]] bool spun_up() const { return state_.step >= settings_.run.spin_up_steps; }
  [[nodiscard]] const std::vector<sdm::AttributeRow>& attributes() const { return attributes_; }
  Environment& environment() { return *environment_; }
  sdm::SuperDroplets& particles() { return *particles_; }
  State& state() { return state_; }
  [[nodiscard]] const std::optional<ThreadGovernor>& governor() const { return governor_; }
  Timings& timings() { return timings_; }

  /// The run's process of that class. Throws std::logic_error if it has none.
  template <class Kind>
  Kind& process() {
    for (const std::unique_ptr<Process>& process : processes_) {
      if (auto* found = dynamic_cast<Kind*>(process.get())) return *found;
    }
    throw std::logic_error(std::string("the run has no process ") + typeid(Kind).name());
  }

  // For processes, during a step.

  /// The step's flow, or null if it is the last step's or there is none.
  [[nodiscard]] const dynamics::FaceFluxes* new_flow() const { return new_flow_; }
  /// Each cell's air at the end of the step if nothing changed phase. It is known after advection.
  [[nodiscard]] std::span<const sdm::Forcing> forcing() const { return forcing_; }
  /// The water that each cell's particles have taken from the air, and the warming by that.
  std::span<sdm::Condensed> phase_change() { return phase_change_; }

 private:
  void call_processes(void (Process::*part)(Simulation&));
  /// To other programs, if they keep cores busy.
  void give_way();
  void advect(int threads);

  io::Case settings_;
  Execution execution_;
  dynamics::Grid grid_;
  Partition partition_;
  Profile profile_;
  ParticleSupply supply_;
  State state_;
  Timings timings_;
  std::vector<std::unique_ptr<Process>> processes_;
  std::vector<sdm::AttributeRow> attributes_;
  std::unique_ptr<Environment> environment_;
  std::unique_ptr<sdm::SuperDroplets> particles_;
  Overlap overlap_;
  std::optional<ThreadGovernor> governor_;

  const dynamics::FaceFluxes* new_flow_ = nullptr;
  std::vector<sdm::Forcing> forcing_;
  std::vector<sdm::Condensed> phase_change_;
};

}  // namespace mizzle::model
