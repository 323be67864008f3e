// Takes a simulation to its end, writing records and checkpoints on the way.
#pragma once

#include <optional>

#include "io/output_file.hpp"
#include "model/checkpoint.hpp"
#include "model/progress.hpp"

namespace mizzle::model {

struct RunFiles {
  RunIdentity identity;
  std::string output_path;
  std::string checkpoint_path;
  std::optional<io::OutputFile> output;  ///< on rank 0
};

/// Returns the exit status. A `resumed` run's output already has the records up to its present step
/// that are on the output interval.
int run_to_end(Simulation& simulation, RunFiles& files, Progress& progress, bool resumed);

}  // namespace mizzle::model
