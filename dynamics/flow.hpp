// Prescribed flows of dry air, as stream functions [kg m-1 s-1] on the corners of the whole grid:
// corners[column * (nz + 1) + level], with rho u = -d psi/dz and rho w = d psi/dx.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "dynamics/grid.hpp"

namespace mizzle::dynamics {

/// Dry air's mass fluxes [kg s-1] through all the faces of the grid.
struct FaceFluxes {
  std::vector<double> x;  ///< [column * nz + level] through left faces, for nx + 1 columns
  std::vector<double> z;  ///< [column * (nz + 1) + level] through bottom faces, for nz + 1 levels
};

class Flow {
 public:
  virtual ~Flow() = default;

  [[nodiscard]] virtual bool steady() const = 0;
  /// Fills grid.corners() values.
  virtual void stream_function(double time, std::span<double> corners) = 0;
  /// The fluxes have no divergence, are exactly 0 through closed walls, and are exactly equal on
  /// periodic sides. The next call overwrites them.
  const FaceFluxes& fluxes(double time);

 protected:
  explicit Flow(const Grid& grid);
  [[nodiscard]] const Grid& grid() const { return grid_; }

 private:
  Grid grid_;
  std::vector<double> corners_;
  FaceFluxes fluxes_;
};

/// Throws std::invalid_argument, naming the boundary and the place, if a stream function is not
/// finite, crosses a closed wall or differs between periodic sides, by more than a file's rounding.
void check_boundaries(const Grid& grid, std::span<const double> corners);

// These call check_boundaries, so they refuse a grid that does not suit the flow.

std::unique_ptr<Flow> still_flow(const Grid& grid);
/// One overturning cell pair, rising in the left half at up to `peak_mass_flux` [kg m-2 s-1].
std::unique_ptr<Flow> eddy_flow(const Grid& grid, double peak_mass_flux);
/// The warm cumulus of Szumowski et al. (1998). It needs open sides.
std::unique_ptr<Flow> cumulus_flow(const Grid& grid);
/// Uniform ascent for half a sine wave that lasts `period`. It needs an open top and bottom.
std::unique_ptr<Flow> column_flow(const Grid& grid, double peak_mass_flux, double period);

/// Fills the corners with the stream function of one record.
using RecordReader = std::function<void(std::size_t record, std::span<double> corners)>;

/// Linear in time between records at strictly increasing `times`, and held beyond their ends.
/// One record makes a steady flow. Records are read and checked when needed, and two are kept.
std::unique_ptr<Flow> recorded_flow(const Grid& grid, std::vector<double> times, RecordReader read);

/// The cumulus flow's W(t) [kg m-2 s-1] and S(t) [kg m-1 s-1].
double cumulus_updraught(double time);
double cumulus_shear(double time);

}  // namespace mizzle::dynamics
