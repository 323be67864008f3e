// The Super-Droplet Method's collision step, written once for all backends.
#pragma once

#include "microphysics/sdm/collisions/collision_routines.hpp"

namespace mizzle::sdm {

/// One sub-step in a cell: the workflow figure of Bartman & Arabas.
template <class Routines>
MIZZLE_HOST_DEVICE void collision_substep(Routines& backend) {
  auto& [idx, multiplicities, attributes, pair_flag, pair_prob, u01] = backend.state;

  // Step 0: removal of super-droplets with zero multiplicity
  backend.remove_if_equal_0(idx, multiplicities);

  // Step 1: cell-wise shuffling and pair flagging
  backend.urand(u01, Purpose::shuffle);
  backend.shuffle_per_cell(idx, u01);
  backend.flag_pairs(pair_flag, idx);

  // Step 2: collision probabilities
  backend.coalescence_kernel(pair_prob, pair_flag, attributes);
  backend.times_max(pair_prob, multiplicities, pair_flag);
  backend.choose_substep(pair_prob, multiplicities, pair_flag);
  backend.normalize(pair_prob, pair_flag);

  // Step 3: collision triggering and attribute updates
  backend.urand(u01, Purpose::trigger);
  backend.compute_gamma(pair_prob, u01, pair_flag);
  backend.update_attributes(multiplicities, attributes, pair_prob, pair_flag);
}

/// A whole step of one cell, with all its sub-steps.
template <bool Elaborate>
struct CollideCell {
  static constexpr ScratchNeed scratch = CollisionArrays::need;
  static constexpr Prefetch prefetch{.groups = 8, .amounts = dry_volume + 1};
  CollisionJob job;

  template <class Team>
  MIZZLE_HOST_DEVICE CollisionRecord operator()(const Team& team, const Cell& cell,
                                                CollisionRecord record) const {
    CollisionRoutines<Team, Elaborate> routines{team, cell, job, record};
    routines.start();
    if (routines.nothing_can_collide()) {
      record.substeps += 1;
      return record;
    }
    do {
      collision_substep(routines);
    } while (routines.time_remains());
    routines.finish();
    return routines.record;
  }
};

}  // namespace mizzle::sdm
