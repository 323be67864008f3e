// Finds out whether a launcher started this process, without the cost of starting MPI.
#include <array>
#include <cstdlib>

#include "dynamics/communicator.hpp"

namespace mizzle::dynamics {
namespace {

struct LauncherVariables {
  const char* rank;
  const char* size;
};

// mpirun's come first, since it may itself run inside a Slurm step. SLURM_NTASKS would not do: a
// batch script has it too, where a plain command is one process.
constexpr std::array<LauncherVariables, 3> launchers{{
    {"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    {"PMI_RANK", "PMI_SIZE"},
    {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"},
}};

}  // namespace

Launch launch() {
  for (const LauncherVariables& names : launchers) {
    const char* rank = std::getenv(names.rank);
    const char* size = std::getenv(names.size);
    if (rank != nullptr && size != nullptr) return {std::atoi(rank), std::atoi(size)};
  }
  if (const char* rank = std::getenv("PMIX_RANK")) return {std::atoi(rank), 0};
  return {};
}

}  // namespace mizzle::dynamics
