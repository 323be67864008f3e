// One thread's part of a sweep.
#pragma once

#include <vector>

#include "microphysics/sdm/motion/motion_job.hpp"

namespace mizzle::sdm {

/// Travellers that one thread holds.
template <Backend B>
struct Party {
  ParticleBuffer<B> particles;
  StorageOf<B, std::uint32_t> cell_id;
  std::uint32_t size = 0;

  [[nodiscard]] TransitView view(std::size_t first = 0) const {
    return {particles.view().from(first), cell_id.data() + first};
  }
};

/// Where a cell takes its next arrival, and where it stops, counted from the start of the store.
/// `next` also counts those that it has turned away.
struct Vacancy {
  std::size_t next;
  std::size_t end;
};

/// The travellers of some neighbouring cells.
template <Backend B>
struct Wave {
  Party<B> party;
  /// The first of the cells not yet moved that any is bound for, or else the strip's end.
  std::uint32_t awaited = 0;
};

/// What the thread of a strip works in.
template <Backend B>
struct alignas(64) StripMemory {
  std::vector<Wave<B>> under_way;
  std::vector<Wave<B>> spare;
  Party<B> left_over;
  StorageOf<B, Vacancy> vacancies;  ///< of its cells, and one that stands for all other places
  StorageOf<B, float> falls;
  StorageOf<B, std::uint32_t> scratch;
  double slowness = 1;  ///< its time per column of late, over the mean of all strips
};

/// Whether a sweep leaves a member's held column to the transit, for other processes' particles.
inline bool awaits_immigrants(const Layout& layout, int column, int reach) {
  return layout.in_slabs() && (column < reach || column >= layout.columns.count - reach);
}

/// What the strips share.
template <Backend B>
struct SweepJob {
  Population<B>& population;
  Cells cells;
  MotionJob motion;
  int reach;               ///< the most columns that a particle may cross
  std::uint32_t* stayers;  ///< out, by cell
  std::uint32_t* counts;   ///< likewise, with those that have arrived
};

/// The columns are counted among the held ones of all members.
template <Backend B>
void sweep_strip(const SweepJob<B>& job, Range columns, StripMemory<B>& memory);

}  // namespace mizzle::sdm
