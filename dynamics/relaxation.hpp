// Relaxation of a field towards a profile, which stands in for the large-scale forcing.
#pragma once

#include <span>
#include <vector>

#include "dynamics/grid.hpp"

namespace mizzle::dynamics {

/// The mean of each level of a field on the whole grid, summed in the order of the columns.
std::vector<double> level_means(const Grid& grid, std::span<const double> field);

/// Exact steps of d value/dt = (target - value)/(time_scale exp(z/height_scale)).
class Relaxation {
 public:
  /// `air_mass` is the kg of dry air in one cell, by level. `height_scale` may be infinite.
  Relaxation(const Grid& grid, std::span<const double> air_mass, double time_scale,
             double height_scale, double dt);

  /// Relaxes any number of whole columns for dt towards `target`, which is by level. Sets `added`,
  /// unless it is empty, to the amount [kg times the field's unit] that each column gained.
  void apply(std::span<double> values, std::span<const double> target,
             std::span<double> added = {}) const;

 private:
  std::vector<double> air_mass_;
  std::vector<double> share_;  ///< of the way to the target that a step goes, by level
};

}  // namespace mizzle::dynamics
