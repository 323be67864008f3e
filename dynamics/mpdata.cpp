// Shares MPDATA's work among threads and ranks, and applies its boundary conditions.
#include "dynamics/mpdata.hpp"

#include <fmt/core.h>
#include <omp.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "dynamics/halo.hpp"
#include "dynamics/mpdata_passes.hpp"

namespace mizzle::dynamics {
namespace {

/// A tile of this many cells stays in the second-level cache through all the passes.
constexpr int tile_cells = 4096;
/// Narrower tiles would spend too much of their time in their halos.
constexpr int narrowest_full_tile = 16;
/// With fewer values than this, starting threads costs more than they save.
constexpr std::size_t fewest_values_for_threads = 2000;

}  // namespace

class Mpdata::Solver {
 public:
  Solver(const Grid& grid, std::span<const double> air_mass, int scalar_count,
         Communicator& communicator)
      : flow(grid, split(grid.nx, communicator.size(), communicator.rank()), air_mass),
        halo_(grid, scalar_count, communicator),
        padded_(scalar_count, std::vector<double>(flow.layout.size())),
        widest_tile_(std::min(held().count, std::max(narrowest_full_tile, tile_cells / grid.nz))) {
    provide_workspaces(omp_get_max_threads());
  }

  void advect(std::span<const Scalar> scalars, int threads) {
    check(scalars);
    for (const Scalar& scalar : scalars) std::ranges::fill(scalar.entered, 0.0);
    const bool large =
        scalars.size() * flow.grid.cell(held().count, 0) >= fewest_values_for_threads;
    const int team = large ? std::max(threads, 1) : 1;
    provide_workspaces(team);
    for (int count = 0; count < flow.substeps; ++count) substep(scalars, team);
  }

  MpdataFlow flow;

 private:
  [[nodiscard]] Slab held() const { return flow.layout.columns; }

  void check(std::span<const Scalar> scalars) const {
    const auto fits = [&](const Scalar& scalar) {
      return scalar.values.size() == flow.grid.cell(held().count, 0) &&
             (!flow.grid.open_sides || std::ssize(scalar.side_inflow) == flow.grid.nz) &&
             (scalar.entered.empty() || std::ssize(scalar.entered) == held().count);
    };
    if (scalars.size() != padded_.size() || !std::ranges::all_of(scalars, fits)) {
      throw std::invalid_argument("the scalars do not have the sizes that MPDATA was set up for");
    }
  }

  void provide_workspaces(int threads) {
    const PaddedSlab widest{{0, widest_tile_}, flow.grid.nz};
    while (std::ssize(workspaces_) < threads) workspaces_.emplace_back(widest.size());
  }

  /// Enough tiles for each to fit a workspace and, if it can be, for all threads to get as many.
  [[nodiscard]] int tiles_per_scalar(int threads) const {
    const int multiple = threads / std::gcd(threads, static_cast<int>(padded_.size()));
    const int group = widest_tile_ * multiple;
    return std::min(held().count, (held().count + group - 1) / group * multiple);
  }

  void substep(std::span<const Scalar> scalars, int threads) {
    const int tiles = tiles_per_scalar(threads);
    const auto for_own_tiles = [&](int thread, int team, auto action) {
      const Slab tasks = split(static_cast<int>(scalars.size()) * tiles, team, thread);
      for (int task = tasks.first; task < tasks.end(); ++task) {
        Slab tile = split(held().count, tiles, task % tiles);
        tile.first += held().first;
        action(scalars[task / tiles], tile, padded_[task / tiles].data());
      }
    };
    const auto load = [&](int thread, int team) {
      for_own_tiles(thread, team, [&](const Scalar& scalar, Slab tile, double* padded) {
        for (int column = tile.first; column < tile.end(); ++column) {
          load_column(scalar, column, &scalar.values[flow.grid.cell(column - held().first, 0)],
                      padded);
        }
      });
      if (thread != 0) return;
      halo_.finish();
      halo_.for_each_column([&](int scalar, int column, const double* values) {
        load_column(scalars[scalar], column, values, padded_[scalar].data());
      });
    };
    const auto advance = [&](int thread, int team) {
      for_own_tiles(thread, team, [&](const Scalar& scalar, Slab tile, const double* padded) {
        advance_tile(flow, tile, padded, workspaces_[thread], scalar.values.data());
        if (!scalar.entered.empty()) count_entered(tile, padded, scalar.entered);
      });
    };

    halo_.start(scalars);
    if (threads == 1) {
      load(0, 1);
      advance(0, 1);
      return;
    }
#pragma omp parallel num_threads(threads)
    {
      load(omp_get_thread_num(), omp_get_num_threads());
#pragma omp barrier
      advance(omp_get_thread_num(), omp_get_num_threads());
    }
  }

  /// Copies a column and fills the ghosts next to it. A ghost holds the inflow's value only where
  /// air comes in, so that it widens the limiter's bounds nowhere else.
  void load_column(const Scalar& scalar, int column, const double* values, double* padded) const {
    const int nz = flow.grid.nz;
    const std::ptrdiff_t first = flow.layout.at(column, 0);
    std::copy_n(values, nz, padded + first);
    padded[first - 1] = flow.bottom.air[first] > 0 ? scalar.bottom_inflow : values[0];
    padded[first + nz] = flow.bottom.air[first + nz] < 0 ? scalar.top_inflow : values[nz - 1];

    const auto fill_side = [&](int ghost_column, int face_column, double inwards) {
      if (!flow.grid.open_sides || !flow.layout.with_halo().holds(ghost_column)) return;
      const double* air = &flow.left.air[flow.layout.at(face_column, 0)];
      double* ghost = padded + flow.layout.at(ghost_column, 0);
      for (int level = 0; level < nz; ++level) {
        ghost[level] = inwards * air[level] > 0 ? scalar.side_inflow[level] : values[level];
      }
    };
    if (column == 0) fill_side(-1, 0, 1);
    if (column == flow.grid.nx - 1) fill_side(flow.grid.nx, flow.grid.nx, -1);
  }

  /// Boundary faces carry only the upwind flux.
  void count_entered(Slab tile, const double* padded, std::span<double> entered) const {
    const Grid& grid = flow.grid;
    const auto through_bottom = [&](int column, int level) {
      const std::ptrdiff_t face = flow.layout.at(column, level);
      return upwind_flux(flow.bottom.air[face], padded[face - 1], padded[face]);
    };
    const auto through_left = [&](int column) {
      double sum = 0;
      for (int level = 0; level < grid.nz; ++level) {
        const std::ptrdiff_t face = flow.layout.at(column, level);
        sum += upwind_flux(flow.left.air[face], padded[face - flow.layout.stride()], padded[face]);
      }
      return sum;
    };
    for (int column = tile.first; column < tile.end(); ++column) {
      double& amount = entered[column - held().first];
      amount += through_bottom(column, 0) - through_bottom(column, grid.nz);
      if (grid.open_sides && column == 0) amount += through_left(0);
      if (grid.open_sides && column == grid.nx - 1) amount -= through_left(grid.nx);
    }
  }

  Halo halo_;
  std::vector<std::vector<double>> padded_;  ///< each scalar at the start of the sub-step
  int widest_tile_;
  std::vector<Workspace> workspaces_;
};

Mpdata::Mpdata(const Grid& grid, std::span<const double> air_mass, int scalar_count,
               Communicator& communicator) {
  if (communicator.size() > grid.nx) {
    throw std::invalid_argument(
        fmt::format("{} ranks cannot share {} columns", communicator.size(), grid.nx));
  }
  if (std::ssize(air_mass) != grid.nz) {
    throw std::invalid_argument("MPDATA needs one air mass for each level");
  }
  solver_ = std::make_unique<Solver>(grid, air_mass, scalar_count, communicator);
}

Mpdata::Mpdata(Mpdata&&) noexcept = default;
Mpdata& Mpdata::operator=(Mpdata&&) noexcept = default;
Mpdata::~Mpdata() = default;

void Mpdata::set_flow(const FaceFluxes& fluxes, double dt) { solver_->flow.set(fluxes, dt); }
double Mpdata::courant_number() const { return solver_->flow.courant_number; }
int Mpdata::substeps() const { return solver_->flow.substeps; }

void Mpdata::advect(std::span<const Scalar> scalars, int threads) {
  solver_->advect(scalars, threads);
}

}  // namespace mizzle::dynamics
