// The layout of MPDATA's arrays.
#pragma once

#include <cstddef>

#include "dynamics/grid.hpp"

namespace mizzle::dynamics {

/// How many columns away a value can affect another in one sub-step: one each for the upwind
/// pass, the corrective fluxes and their limiter. A halo this wide needs only one exchange.
constexpr int halo_width = 3;

/// Some columns of the grid, with a halo on each side and a ghost cell below and above each
/// column. Every cell has all its neighbours at fixed offsets, so a pass is one long loop.
struct PaddedSlab {
  Slab columns;
  int nz = 1;

  [[nodiscard]] Slab with_halo() const {
    return {columns.first - halo_width, columns.count + 2 * halo_width};
  }
  [[nodiscard]] std::ptrdiff_t stride() const { return nz + 2; }
  [[nodiscard]] std::ptrdiff_t size() const { return with_halo().count * stride(); }
  /// Where a column starts, at its lower ghost. Columns are numbered as on the grid, unwrapped.
  [[nodiscard]] std::ptrdiff_t start(int column) const {
    return (column - with_halo().first) * stride();
  }
  /// The index of a cell, and of its left and bottom faces.
  [[nodiscard]] std::ptrdiff_t at(int column, int level) const { return start(column) + level + 1; }
};

}  // namespace mizzle::dynamics
