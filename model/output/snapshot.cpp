#include "model/output/snapshot.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/errors.hpp"
#include "model/parallel/agreement.hpp"

namespace mizzle::model {
namespace {

bool finite(const sdm::CellMoments& sums) {
  return std::isfinite(sums.aerosol_water_volume + sums.cloud_water_volume +
                       sums.rain_water_volume + sums.dry_volume);
}

struct GridPlace {
  int column;
  int level;
};

GridPlace place_of(const CellView& cell) {
  const Simulation& simulation = cell.snapshot.simulation();
  const dynamics::Slab& columns = simulation.partition().own().columns;
  const std::size_t nz = simulation.grid().nz;
  return {columns.first + static_cast<int>(cell.index / nz % columns.count),
          static_cast<int>(cell.index % nz)};
}

}  // namespace

double CellView::relative_humidity() const {
  return relative_humidity_of(air, snapshot.simulation().settings());
}

double CellView::dry_potential_temperature() const {
  Simulation& simulation = snapshot.simulation();
  const bool advected =
      snapshot.fluxes() != nullptr && simulation.settings().air.hold == io::Hold::density;
  return advected ? simulation.state().heat.values[index] : dry_potential_temperature_of(air);
}

double CellView::u() const {
  if (snapshot.fluxes() == nullptr) return 0;
  const dynamics::Grid& grid = snapshot.simulation().grid();
  const auto [column, level] = place_of(*this);
  const double* left = snapshot.fluxes()->left_of(grid, column) + level;
  return (left[0] + left[grid.nz]) / 2 * grid.dx() / air_mass;
}

double CellView::w() const {
  Simulation& simulation = snapshot.simulation();
  if (snapshot.fluxes() == nullptr) return simulation.environment().lift(simulation.time()).speed;
  const auto [column, level] = place_of(*this);
  const double* bottom = snapshot.fluxes()->bottoms_of(simulation.grid(), column) + level;
  return (bottom[0] + bottom[1]) / 2 * simulation.grid().dz() / air_mass;
}

Snapshot::Snapshot(Simulation& simulation) : simulation_(simulation) {
  on_all_ranks(simulation.partition().world(), [&] {
    simulation.particles().sort_by_cell();
    sums_ = simulation.cell_sums();
    if (const auto bad = std::ranges::find_if_not(sums_.drops, finite); bad != sums_.drops.end()) {
      throw io::RunError(fmt::format("liquid_water_content is not finite {}",
                                     simulation.describe_cell(bad - sums_.drops.begin())));
    }
    fluxes_ = simulation.environment().own_fluxes(simulation.time());
    for (std::size_t cell = 0; cell < sums_.ice.size(); ++cell) {
      if (std::isfinite(sums_.ice[cell].water_volume)) continue;
      throw io::RunError("ice_water_content is not finite " + simulation.describe_cell(cell));
    }
  });
}

CellView Snapshot::cell(std::size_t index) const {
  static constexpr sdm::IceMoments no_ice;
  const std::size_t level = index % simulation_.grid().nz;
  const sdm::Air& air = simulation_.state().air[index];
  const double air_mass = simulation_.profile().air_mass[level];
  const double density = (fluxes_ != nullptr ? simulation_.profile().air[level] : air).dry_density;
  return {.snapshot = *this,
          .index = index,
          .sums = sums_.drops[index],
          .ice = sums_.ice.empty() ? no_ice : sums_.ice[index],
          .air = air,
          .dry_density = density,
          .air_mass = air_mass,
          .volume = air_mass / density,
          .steps = steps()};
}

double Snapshot::steps() const {
  const State& state = simulation_.state();
  return std::max(1.0, static_cast<double>(state.step - state.last_record_step));
}

Values Snapshot::field(const CellFunction& value) const {
  Values own(sums_.drops.size());
#pragma omp parallel for if (own.size() > few_cells)
  for (std::size_t index = 0; index < own.size(); ++index) own[index] = value(cell(index));
  return field(std::move(own), 1);
}

// The ranks hold (member, x, z, bin), so the last three are reversed.
Values Snapshot::field(Values own, std::size_t bins) const {
  const Values gathered = simulation_.partition().gather(std::move(own));
  const std::size_t nx = simulation_.grid().nx;
  const std::size_t nz = simulation_.grid().nz;
  Values values;
  values.reserve(gathered.size());
  for (std::size_t first = 0; first < gathered.size(); first += nx * nz * bins) {
    for (std::size_t bin = 0; bin < bins; ++bin) {
      for (std::size_t level = 0; level < nz; ++level) {
        for (std::size_t column = 0; column < nx; ++column) {
          values.push_back(gathered[first + (column * nz + level) * bins + bin]);
        }
      }
    }
  }
  return values;
}

Values Snapshot::totals(const Values& values) const {
  if (values.empty()) return {};
  Values sums(simulation_.settings().run.members);
  const std::size_t each = values.size() / sums.size();
  for (std::size_t member = 0; member < sums.size(); ++member) {
    for (std::size_t index = 0; index < each; ++index)
      sums[member] += values[member * each + index];
  }
  return sums;
}

const std::vector<sdm::Census>& Snapshot::census(std::optional<int> mode) {
  return once("census " + std::to_string(mode.value_or(-1)), [&] {
    return simulation_.particles().census(simulation_.state().air,
                                          simulation_.settings().output.cloud_radius, mode);
  });
}

}  // namespace mizzle::model
