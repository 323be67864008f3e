#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "microphysics/sdm/motion/trajectory.hpp"

namespace mizzle::sdm {

/// The flow that a process knows, by cell.
struct KnownFlow {
  Range columns;  ///< the first is within the grid
  std::vector<CellFlow> cells;
  double fastest = 0;       ///< cells per second
  double longest_step = 0;  ///< in which no held particle can get beyond the columns
  double sideways = 0;      ///< a bound on the columns crossed per second

  /// Still air in the held columns.
  explicit KnownFlow(const Domain& domain);
  void assign(const Domain& domain, const FlowPart& part);
  /// The most columns by which a step can change a particle's.
  [[nodiscard]] double reach(double dt) const { return std::floor(sideways * dt) + 1; }
};

/// Those that a device has room for from the start.
inline std::size_t usual_flow_cells(const Settings& settings) {
  const Domain& domain = settings.domain;
  const std::int64_t margin = settings.flow_margin < 0 ? domain.nx : settings.flow_margin;
  return std::min<std::int64_t>(domain.nx, domain.columns.count + 2 * margin) * domain.nz;
}

}  // namespace mizzle::sdm
