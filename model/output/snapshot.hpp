// A run at one moment, as its output variables see it. Every rank makes the same calls. Sums are
// gathered to rank 0 and added up there in one fixed order; other ranks get empty values.
#pragma once

#include <any>
#include <functional>
#include <map>
#include <vector>

#include "model/step/simulation.hpp"

namespace mizzle::model {

using Values = std::vector<double>;

/// netCDF's default for doubles. It stands for a ratio in a cell that has nothing to take it of.
inline constexpr double fill_value = 9.9692099683868690e+36;

class Snapshot;

/// It is made afresh for each variable, so what is costly and seldom wanted is left to functions.
struct CellView {
  const Snapshot& snapshot;
  std::size_t index;  ///< among the rank's own cells
  const sdm::CellMoments& sums;
  const sdm::IceMoments& ice;
  const sdm::Air& air;
  double dry_density;  ///< on a grid, that of the cell's fixed mass and volume
  double air_mass;
  double volume;
  double steps;  ///< since the last record, and at least 1

  [[nodiscard]] double relative_humidity() const;
  [[nodiscard]] double dry_potential_temperature() const;
  [[nodiscard]] double u() const;
  [[nodiscard]] double w() const;
};

using CellFunction = std::function<double(const CellView& cell)>;

class Snapshot {
 public:
  /// Throws SharedFailure if the particles are not finite. It reads the moments and the flow where
  /// they lie, so while it lives nobody may ask for the moments, or for the flow of another time.
  explicit Snapshot(Simulation& simulation);

  [[nodiscard]] Simulation& simulation() const { return simulation_; }
  [[nodiscard]] CellView cell(std::size_t index) const;
  /// Null unless the run has a grid.
  [[nodiscard]] const dynamics::FaceFluxes* fluxes() const { return fluxes_; }
  /// Since the last record, and at least 1.
  [[nodiscard]] double steps() const;

  /// By own column.
  [[nodiscard]] Values holdings(const Budget& budget) const {
    return simulation_.holdings(budget, sums_);
  }

  /// Over (member, z, x).
  [[nodiscard]] Values field(const CellFunction& value) const;
  /// Over (member, bin, z, x), from `bins` values for each of the rank's own cells.
  [[nodiscard]] Values field(Values own, std::size_t bins) const;
  /// Over (member, x), from a value for each of the rank's own columns.
  [[nodiscard]] Values columns(Values own) const {
    return simulation_.partition().gather(std::move(own));
  }
  /// Over (member), from values over that and other dimensions.
  [[nodiscard]] Values totals(const Values& values) const;

  /// For each of the rank's own cells; with a mode, of that one's particles.
  const std::vector<sdm::Census>& census(std::optional<int> mode = {});

  /// What several variables need is made by the first that asks for it by that name.
  template <class Make, class Made = std::invoke_result_t<Make>>
  const Made& once(const std::string& name, const Make& make) {
    std::any& kept = kept_[name];
    if (!kept.has_value()) kept = make();
    return std::any_cast<const Made&>(kept);
  }

 private:
  Simulation& simulation_;
  Simulation::CellSums sums_;
  const dynamics::FaceFluxes* fluxes_ = nullptr;
  std::map<std::string, std::any> kept_;
};

}  // namespace mizzle::model
