#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "microphysics/sdm/motion/trajectory.hpp"

namespace mizzle::sdm {

/// The most by which a step can change a particle's column, and raise its level.
struct Reach {
  int columns;
  int levels;
};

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
  [[nodiscard]] Reach reach(double dt) const {
    const auto crossed = [dt](double speed) { return static_cast<int>(std::min(speed * dt, 1e9)); };
    return {crossed(sideways) + 1, crossed(fastest) + 1};
  }
};

/// Those that a device has room for from the start.
inline std::size_t usual_flow_cells(const Settings& settings) {
  const Domain& domain = settings.domain;
  const std::int64_t margin = settings.flow_margin < 0 ? domain.nx : settings.flow_margin;
  return std::min<std::int64_t>(domain.nx, domain.columns.count + 2 * margin) * domain.nz;
}

}  // namespace mizzle::sdm
