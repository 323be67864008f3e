// One sub-step of MPDATA for one scalar in a few columns.
#pragma once

#include <vector>

#include "dynamics/mpdata_flow.hpp"

namespace mizzle::dynamics {

/// What `air` carries across a face, positive from the cell `behind` to the cell `ahead`.
inline double upwind_flux(double air, double behind, double ahead) {
  return air * (air > 0 ? behind : ahead);
}

/// One thread's working arrays, each of a PaddedSlab's size.
struct Workspace {
  explicit Workspace(std::size_t size)
      : guess(size),
        left_flux(size),
        bottom_flux(size),
        gain_share(size),
        loss_share(size),
        lowest(size) {}

  std::vector<double> guess;  ///< after the upwind pass
  std::vector<double> left_flux;
  std::vector<double> bottom_flux;
  /// How much of the corrective fluxes into and out of a cell it can take without a new extremum.
  std::vector<double> gain_share;
  std::vector<double> loss_share;
  std::vector<double> lowest;  ///< the limiter's lower bound
};

/// Advances the columns of `tile`. `padded` is the scalar in flow.layout with its halo and ghosts
/// filled, and `held` gets the result, unpadded, for the slab. The tile repeats its neighbours'
/// work in its own halo, so tiles are independent and their edges leave no trace.
void advance_tile(const MpdataFlow& flow, Slab tile, const double* padded, Workspace& workspace,
                  double* held);

}  // namespace mizzle::dynamics
