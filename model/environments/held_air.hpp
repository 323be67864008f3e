// How a level's air follows from the heat and vapour that a grid advects.
//
// If its pressure is held, as in an anelastic model, the heat is the ordinary potential temperature
// and latent heat warms with c_p. If its density is held, the heat is the potential temperature of
// the dry air, and latent heat warms with c_v and raises the pressure.
#pragma once

#include <span>
#include <vector>

#include "io/case/case.hpp"
#include "microphysics/physics/air.hpp"
#include "microphysics/physics/elementary.hpp"
#include "model/environments/profile.hpp"
#include "simd/instruction_set.hpp"

namespace mizzle::model {

class HeldAir {
 public:
  HeldAir(io::Hold hold, const sdm::Air& initial)
      : by_pressure_(hold == io::Hold::pressure),
        initial_(initial),
        pressure_(pressure_of(initial)) {}

  [[nodiscard]] double exner() const { return physics::exner_of(pressure_); }

  [[nodiscard]] double initial_heat() const {
    return by_pressure_ ? initial_.temperature / exner() : dry_potential_temperature_of(initial_);
  }

  [[nodiscard]] sdm::Air with(double temperature, double vapour) const {
    return {temperature,
            by_pressure_ ? physics::dry_density_of(temperature, pressure_, vapour)
                         : initial_.dry_density,
            vapour};
  }

  /// [J kg-1 K-1]. The potential temperature is that of dry air's adiabat, which cools a little too
  /// fast. Dry air's c_p warms too fast by as much, so it gives a truer cloud than moist air's.
  [[nodiscard]] double heat_capacity() const {
    return by_pressure_ ? physics::dry_heat_capacity : physics::fixed_density_heat_capacity;
  }

 private:
  bool by_pressure_;
  sdm::Air initial_;
  double pressure_;
};

/// The held air of all levels. It takes a column at a time, so that the powers vectorise.
class HeldColumn {
 public:
  HeldColumn(io::Hold hold, std::span<const sdm::Air> initial);

  const HeldAir& operator[](std::size_t level) const { return levels_[level]; }

  void find_temperatures(const double* heat, double* temperatures) const;
  /// Changes the heat as the temperatures change by these ratios.
  void warm(double* heat, const double* ratios) const;

 private:
  bool by_pressure_;
  std::vector<HeldAir> levels_;
  std::vector<double> held_;  // the Exner function or the dry density
  simd::InstructionSet set_ = simd::chosen_instruction_set();
};

}  // namespace mizzle::model
