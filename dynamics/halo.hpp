// Brings each rank the columns that lie just outside its slab.
#pragma once

#include <span>
#include <vector>

#include "dynamics/communicator.hpp"
#include "dynamics/grid.hpp"
#include "dynamics/mpdata.hpp"

namespace mizzle::dynamics {

/// One message each way for each rank within halo_width columns, with all the scalars in it.
/// Where slabs are narrower than the halo, that is more than the two next ranks.
class Halo {
 public:
  Halo(const Grid& grid, int scalar_count, Communicator& communicator);

  /// Copies what the halos need of the scalars as they are now, and starts to send it.
  void start(std::span<const Scalar> scalars);
  void finish();

  /// Calls visit(scalar, column, values) for each halo column that is not beyond an open side.
  template <class Visit>
  void for_each_column(Visit visit) const {
    for (const Link& link : links_) {
      const double* values = link.incoming.data();
      for (int scalar = 0; scalar < scalar_count_; ++scalar) {
        for (const int column : link.wanted) {
          visit(scalar, column, values);
          values += grid_.nz;
        }
      }
    }
  }

 private:
  struct Link {
    int peer = 0;              ///< this rank itself, if its halo wraps round to its own columns
    std::vector<int> wanted;   ///< halo columns that the peer holds, unwrapped
    std::vector<int> offered;  ///< held columns in the peer's halo, counted from the first held
    std::vector<double> incoming;
    std::vector<double> outgoing;
  };

  Grid grid_;
  int scalar_count_;
  Communicator& communicator_;
  std::vector<Link> links_;
  std::vector<Outgoing> sends_;
  std::vector<Incoming> receives_;
};

}  // namespace mizzle::dynamics
