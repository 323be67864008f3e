// Which super-droplets a case puts in each cell, at the start and at an inflow.
#pragma once

#include <vector>

#include "dynamics/flow.hpp"
#include "mizzle/sdm.hpp"
#include "model/partition.hpp"
#include "model/profile.hpp"

namespace mizzle::model {

class Seeding {
 public:
  /// Throws InputError if multiplicities would be below 1 or beyond 64 bits.
  Seeding(const io::Case& settings, const Profile& profile);

  /// Modes of equal kappa, and drop modes of one layer, form one distribution.
  [[nodiscard]] const std::vector<sdm::Distribution>& distributions() const {
    return distributions_;
  }

  [[nodiscard]] std::vector<sdm::Batch> initial(const Share& share) const;

  /// Lists the aerosol that comes through every boundary face of the share's members in a step.
  void list_inflows(const dynamics::FaceFluxes& fluxes, double dt, const Share& share,
                    std::vector<sdm::Inflow>& inflows) const;

 private:
  dynamics::Grid grid_;
  const Profile& profile_;
  std::vector<sdm::Distribution> distributions_;
  std::vector<std::vector<sdm::Batch>> levels_;  // a cell's batches, by level
};

}  // namespace mizzle::model
