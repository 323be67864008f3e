#include "model/step/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>

#include "io/case/modes.hpp"
#include "io/errors.hpp"
#include "io/netcdf/flow_file.hpp"
#include "model/machine/job_limits.hpp"

namespace mizzle::model {
namespace {

constexpr double most_particles = 2e9;  // on one rank, whose indices have 31 bits
constexpr double most_slots = 1e9;

constexpr double cell_bytes = 700;           // air, advection and output
constexpr double gathered_cell_bytes = 250;  // for Python, rank 0 holds a whole record
constexpr double tracer_bytes = 120;         // in a cell, likewise
constexpr double bin_bytes = 96;
constexpr double moment_bytes = 8;
constexpr double mode_bytes = 64;  // in a cell, with output by mode
constexpr double track_bytes = 250;

double process_memory() {
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  return static_cast<double>(limit.rlim_cur);
}

/// The mean over some columns' cells of the share of their air that leaves in a step.
double leaving_share(const dynamics::FaceFluxes& fluxes, const Profile& profile, const Share& own,
                     const dynamics::Grid& grid, double dt) {
  double total = 0;
  for (int column = own.columns.first; column < own.columns.end(); ++column) {
    const double* x = fluxes.left_of(grid, column);
    const double* z = fluxes.bottoms_of(grid, column);
    for (int level = 0; level < grid.nz; ++level) {
      const double flux = std::max(std::abs(x[level]), std::abs(x[level + grid.nz])) +
                          std::max(std::abs(z[level]), std::abs(z[level + 1]));
      total += std::min(1.0, flux * dt / profile.air_mass[level]);
    }
  }
  return total / own.columns.count / grid.nz;
}

}  // namespace

double machine_memory() {
  return std::min(static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE),
                  job_limits().memory);
}

std::vector<double> times_to_look(const io::Case::Run& run) {
  constexpr int looks = io::FlowFile::looks;
  std::vector<double> times;
  for (int look = 0; look <= looks; ++look) {
    const double step = std::floor(std::max<double>(0, run.steps - 1) * look / looks);
    times.push_back((step + 0.5) * run.dt);
  }
  return times;
}

double travelling_share(const io::Case& settings, const Profile& profile,
                        const Partition& partition, Environment& environment) {
  const dynamics::Grid grid = grid_of(settings);
  const double dt = settings.run.dt;
  double share = 0;
  for (const double time : times_to_look(settings.run)) {
    if (const dynamics::FaceFluxes* fluxes = environment.own_fluxes(time)) {
      share = std::max(share, leaving_share(*fluxes, profile, partition.own(), grid, dt));
    }
  }
  // Of the others, up to a quarter may be drops that fall at some metres a second.
  share += (1 - share) * std::min(1.0, 3 * dt / grid.dz()) / 4;
  // Those that come through a slab's or the domain's edges join them, and chance adds a few.
  const bool has_sides = grid.open_sides || partition.in_slabs();
  const double edges = (has_sides ? 1.0 / partition.own().columns.count : 0) +
                       (grid.open_top_and_bottom ? 1.0 / grid.nz : 0);
  return std::min(2.0, 1.1 * share * (1 + edges));
}

void check_size(const io::Case& settings, const Partition& partition, std::size_t tracers,
                double particle_bytes) {
  const io::Case::Grid& grid = settings.grid;
  const Share share = partition.share_of(0);  // the largest
  const double cells = static_cast<double>(share.column_count()) * grid.nz;
  const double all_cells = 1.0 * settings.run.members * grid.nx * grid.nz;
  const auto per_cell = static_cast<double>(settings.particles.per_cell);
  const double particles = cells * per_cell;
  const double bins =
      settings.output.spectrum_bins * all_cells / (settings.output.cell_spectra ? 1 : grid.nz);
  const double corners = (grid.nx + 1.0) * (grid.nz + 1.0);
  const bool from_file = settings.flow.type == io::FlowType::file;
  const double flow = from_file ? io::FlowFile::buffer_bytes(corners) : 0;
  const double each = cells * (cell_bytes + static_cast<double>(tracers) * tracer_bytes) +
                      particle_bytes + flow * share.columns.count / grid.nx;
  const double moments = all_cells * static_cast<double>(settings.moments.size()) * moment_bytes;
  const double modes =
      settings.output.by_mode ? static_cast<double>(io::modes_of(settings).size()) : 0;
  const double tracks = 1.0 * settings.run.members * settings.output.tracked_particles;
  const double gathered = all_cells * (gathered_cell_bytes + modes * mode_bytes) +
                          bins * bin_bytes + moments + tracks * track_bytes +
                          flow * (grid.nx - share.columns.count) / grid.nx;

  std::string size = fmt::format(
      "{:.3g} super-droplets and {:.3g} cell(s) in one process (particles.per_cell{}, run.members)",
      particles, cells,
      settings.run.environment == io::Environment::kinematic ? ", grid.nx, grid.nz" : "");
  for (const io::Case::Mode& source : settings.sources) {
    size += fmt::format(", and source.{}.super_droplets = {} in each of its cells", source.name,
                        source.super_droplets);
  }
  const auto largest_part = [&](double ranks) -> std::string {
    if (tracks * track_bytes > std::max({ranks * each, bins * bin_bytes, moments})) {
      return fmt::format("{:.3g} tracked particles (output.tracked_particles, run.members)",
                         tracks);
    }
    if (ranks * each >= std::max(bins * bin_bytes, moments)) return size;
    if (moments > bins * bin_bytes) {
      return fmt::format("{} moments in each of {:.3g} cells (the [moment.NAME] sections)",
                         settings.moments.size(), all_cells);
    }
    return fmt::format("{:.3g} bins of spectra in a record (output.spectrum_bins{})", bins,
                       settings.output.cell_spectra ? ", output.cell_spectra" : ", run.members");
  };
  const auto require_memory = [&](double ranks, double available) {
    const double needed = ranks * each + gathered;
    if (needed <= available) return;
    throw io::InputError(fmt::format(
        "the case needs about {:.3g} GB of memory here, but there is only {:.3g} GB: it has {}",
        needed / 1e9, available / 1e9, largest_part(ranks)));
  };
  require_memory(partition.world().local_size(), machine_memory());
  require_memory(1, process_memory());
  if (particles > most_particles || share.members.count * (grid.nz + 2.0) * grid.nx > most_slots) {
    throw io::InputError(fmt::format("the case has {}, but the limits are {:g} and {:g}", size,
                                     most_particles, most_slots));
  }
}

}  // namespace mizzle::model
