#include "microphysics/sdm/motion/sweep.hpp"

#include <exception>
#include <numeric>

#include "microphysics/sdm/backends/cpu/backend.hpp"
#include "microphysics/sdm/particles/listed_copies.hpp"

namespace mizzle::sdm {

template <Backend B>
bool Sweep<B>::suits(double reach) const {
  return population_.layout().held_columns() >= 4 * reach * population_.backend().workers().threads;
}

/// Strips that have been slow, for their rain or their core, get fewer columns. No result depends
/// on where the edges are.
template <Backend B>
std::vector<int> Sweep<B>::edges(std::size_t parts) const {
  std::vector<double> totals(parts + 1);
  for (std::size_t part = 0; part < parts; ++part) {
    totals[part + 1] = totals[part] + 1 / strips_[part].slowness;
  }
  std::vector<int> result(parts + 1);
  std::ranges::transform(totals, result.begin(), [&](double total) {
    return static_cast<int>(
        std::lround(total / totals.back() * population_.layout().held_columns()));
  });
  return result;
}

template <Backend B>
void Sweep<B>::move(const MotionJob& motion, int reach) {
  const cpu::Workers workers = population_.backend().workers();
  const std::size_t parts = workers.threads;
  strips_.resize(std::max(parts, strips_.size()));
  stayers_.resize(motion.layout.cells());
  counts_.resize(stayers_.size());
  const SweepJob<B> job{population_, population_.cells(), motion,
                        reach,       stayers_.data(),     counts_.data()};

  const std::vector<int> edge = edges(parts);
  std::vector<double> times(parts);                 // per column
  std::vector<std::exception_ptr> failures(parts);  // to allocate, which may not leave a thread
  workers.share(parts, [&](std::size_t part, int /*thread*/) {
    const double start = omp_get_wtime();
    const Range columns{edge[part], edge[part + 1] - edge[part]};
    try {
      sweep_strip(job, columns, strips_[part]);
    } catch (const std::bad_alloc&) {
      failures[part] = std::current_exception();
    }
    times[part] = (omp_get_wtime() - start + omp_get_wtick()) / std::max(1, columns.count);
  });

  const double mean = std::accumulate(times.begin(), times.end(), 0.0) / static_cast<double>(parts);
  for (std::size_t part = 0; part < parts; ++part) {
    if (failures[part]) std::rethrow_exception(failures[part]);
    StripMemory<B>& strip = strips_[part];
    strip.slowness += 0.25 * (std::clamp(times[part] / mean, 0.5, 2.0) - strip.slowness);
    const Party<B>& left_over = strip.left_over;
    copy_travellers(left_over.size, left_over.view(), transit_.extend(left_over.size));
  }
  population_.set_counts(counts_);
}

template <Backend B>
void Sweep<B>::recall() {
  const std::span<const Room> rooms = population_.rooms();
  std::uint32_t total = 0;
  for (std::size_t cell = 0; cell < rooms.size(); ++cell)
    total += rooms[cell].count - stayers_[cell];
  const TransitView front = transit_.extend_at_front(total);
  std::size_t seat = 0;
  for (std::uint32_t cell = 0; cell < rooms.size(); ++cell) {
    for (std::uint32_t i = stayers_[cell]; i < rooms[cell].count; ++i, ++seat) {
      copy_particle(population_.particles(), rooms[cell].first() + i, front.particles, seat);
      front.cell_id[seat] = cell;
    }
  }
  population_.set_counts(stayers_);
}

template class Sweep<cpu::Backend>;

}  // namespace mizzle::sdm
