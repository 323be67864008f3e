// From a stream function to face fluxes.
#include "dynamics/flow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace mizzle::dynamics {
namespace {

/// Of a stream function's range. It admits values that were stored as floats or packed in 16 bits.
constexpr double rounding_allowance = 1e-4;

/// What the stream function gains across a periodic domain: the net flux upwards.
double gain_across(const Grid& grid, std::span<const double> corners) {
  return corners[grid.corner(grid.nx, 0)] - corners[0];
}

/// Removes rounding from the boundaries. Doing so to the fluxes instead would leave a divergence.
void seal_boundaries(const Grid& grid, std::span<double> corners) {
  if (!grid.open_top_and_bottom) {
    for (int column = 1; column <= grid.nx; ++column) {
      for (const int level : {0, grid.nz}) corners[grid.corner(column, level)] = corners[level];
    }
  }
  if (!grid.open_sides) {
    const double gain = gain_across(grid, corners);
    for (int level = 0; level <= grid.nz; ++level) {
      corners[grid.corner(grid.nx, level)] = corners[level] + gain;
    }
  }
}

}  // namespace

Flow::Flow(const Grid& grid)
    : grid_(grid),
      corners_(grid.corners()),
      fluxes_{std::vector<double>(grid.cell(grid.nx + 1, 0)),
              std::vector<double>(grid.corner(grid.nx, 0))} {}

const FaceFluxes& Flow::fluxes(double time) {
  stream_function(time, corners_);
  seal_boundaries(grid_, corners_);
  const double depth = grid_.depth;
  for (int column = 0; column <= grid_.nx; ++column) {
    // Periodic sides are one face, so they take their flux from the same corners.
    const double* edge = &corners_[grid_.corner(grid_.open_sides ? column : column % grid_.nx, 0)];
    double* flux = &fluxes_.x[grid_.cell(column, 0)];
    for (int level = 0; level < grid_.nz; ++level) {
      flux[level] = depth * (edge[level] - edge[level + 1]);
    }
  }
  const std::size_t next_column = grid_.corner(1, 0);
  for (std::size_t face = 0; face < fluxes_.z.size(); ++face) {
    fluxes_.z[face] = depth * (corners_[face + next_column] - corners_[face]);
  }
  return fluxes_;
}

void check_boundaries(const Grid& grid, std::span<const double> corners) {
  const auto refuse = [&](const char* fault, int column, int level) {
    throw std::invalid_argument(fmt::format("the flow {} at x = {:g} m, z = {:g} m", fault,
                                            column * grid.dx(), level * grid.dz()));
  };
  for (int column = 0; column <= grid.nx; ++column) {
    for (int level = 0; level <= grid.nz; ++level) {
      if (!std::isfinite(corners[grid.corner(column, level)])) {
        refuse("is not finite", column, level);
      }
    }
  }
  const auto [lowest, highest] = std::ranges::minmax(corners);
  const auto departs = [&, allowance = rounding_allowance * (highest - lowest)](
                           int column, int level, double gain) {
    return std::abs(corners[grid.corner(column, level)] - corners[level] - gain) > allowance;
  };
  for (int column = 1; column <= grid.nx && !grid.open_top_and_bottom; ++column) {
    if (departs(column, 0, 0)) refuse("crosses the closed bottom", column, 0);
    if (departs(column, grid.nz, 0)) refuse("crosses the closed top", column, grid.nz);
  }
  for (int level = 1; level <= grid.nz && !grid.open_sides; ++level) {
    if (departs(grid.nx, level, gain_across(grid, corners))) {
      refuse("differs between the periodic sides", grid.nx, level);
    }
  }
}

}  // namespace mizzle::dynamics
