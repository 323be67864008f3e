#include "dynamics/halo.hpp"

#include <algorithm>
#include <utility>

#include "dynamics/padded_slab.hpp"

namespace mizzle::dynamics {
namespace {

/// The unwrapped columns in the halo of `slab` whose values are in `source`.
std::vector<int> halo_columns(const Grid& grid, Slab slab, Slab source) {
  std::vector<int> columns;
  for (const int first : {slab.first - halo_width, slab.end()}) {
    for (int column = first; column < first + halo_width; ++column) {
      if (source.holds(grid.open_sides ? column : grid.wrap(column))) columns.push_back(column);
    }
  }
  return columns;
}

}  // namespace

Halo::Halo(const Grid& grid, int scalar_count, Communicator& communicator)
    : grid_(grid), scalar_count_(scalar_count), communicator_(communicator) {
  const Slab held = split(grid.nx, communicator.size(), communicator.rank());
  for (int peer = 0; peer < communicator.size(); ++peer) {
    const Slab theirs = split(grid.nx, communicator.size(), peer);
    Link link{peer, halo_columns(grid, held, theirs), halo_columns(grid, theirs, held), {}, {}};
    if (link.wanted.empty()) continue;
    for (int& column : link.offered) column = grid.wrap(column) - held.first;
    link.incoming.resize(link.wanted.size() * scalar_count * grid.nz);
    link.outgoing.resize(link.offered.size() * scalar_count * grid.nz);
    links_.push_back(std::move(link));
  }
  for (Link& link : links_) {
    if (link.peer == communicator.rank()) continue;
    sends_.push_back({link.peer, std::as_bytes(std::span(link.outgoing))});
    receives_.push_back({link.peer, std::as_writable_bytes(std::span(link.incoming))});
  }
}

void Halo::start(std::span<const Scalar> scalars) {
  for (Link& link : links_) {
    double* next = (link.peer == communicator_.rank() ? link.incoming : link.outgoing).data();
    for (const Scalar& scalar : scalars) {
      for (const int column : link.offered) {
        next = std::copy_n(&scalar.values[grid_.cell(column, 0)], grid_.nz, next);
      }
    }
  }
  communicator_.start_exchange(sends_, receives_);
}

void Halo::finish() { communicator_.finish_exchange(); }

}  // namespace mizzle::dynamics
