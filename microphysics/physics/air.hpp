// Thermodynamics of moist air. `vapour` is always the mixing ratio.
#pragma once

#include <cmath>
#include <concepts>

#include "microphysics/physics/constants.hpp"
#include "microphysics/physics/elementary.hpp"

namespace mizzle::physics {

/// dT = L dq_l / this when water condenses at fixed dry density, for then
/// d(theta_d) = L theta_d dq_l / (c_pd T).
inline constexpr double fixed_density_heat_capacity = dry_heat_capacity - dry_gas_constant;

/// Both must be positive.
MIZZLE_HOST_DEVICE double temperature_of(double dry_potential_temperature, double dry_density) {
  const double ratio =
      dry_density * dry_gas_constant * dry_potential_temperature / reference_pressure;
  return dry_potential_temperature *
         moderate_power(ratio, poisson_exponent / (1 - poisson_exponent));
}

/// Temperature over potential temperature at a pressure.
MIZZLE_HOST_DEVICE double exner_of(double pressure) {
  return power(pressure / reference_pressure, poisson_exponent);
}

/// Dry potential temperature from the ordinary one.
MIZZLE_HOST_DEVICE double dry_potential_temperature_of(double potential_temperature,
                                                       double vapour) {
  return potential_temperature * power(1 + vapour / molar_mass_ratio, poisson_exponent);
}

/// Pressure over dry density and temperature.
MIZZLE_HOST_DEVICE double gas_constant_of(double vapour) {
  return dry_gas_constant + vapour * vapour_gas_constant;
}

MIZZLE_HOST_DEVICE double pressure_of(double temperature, double dry_density, double vapour) {
  return dry_density * gas_constant_of(vapour) * temperature;
}

MIZZLE_HOST_DEVICE double dry_density_of(double temperature, double pressure, double vapour) {
  return pressure / (gas_constant_of(vapour) * temperature);
}

MIZZLE_HOST_DEVICE double latent_heat(double temperature) {
  return 2500711.85 + (vapour_heat_capacity - water_heat_capacity) * (temperature - triple_point);
}

/// Over liquid water (Flatau et al. 1992), between min_temperature and max_temperature.
MIZZLE_HOST_DEVICE double saturation_vapour_pressure(double temperature) {
  const double t = temperature - freezing_point;
  const double t2 = t * t;
  const double t4 = t2 * t2;
  const double low = (611.583699 + 44.4606896 * t) + (1.43177157 + 2.64224321e-2 * t) * t2;
  const double high =
      (2.99291081e-4 + 2.03154182e-6 * t) + (7.02620698e-9 + 3.79534310e-12 * t) * t2;
  return low + (high - 3.21582393e-14 * t4) * t4;
}

MIZZLE_HOST_DEVICE double heat_of_fusion(double temperature) {
  return 333600 + (water_heat_capacity - ice_heat_capacity) * (temperature - triple_point);
}

/// Murphy & Koop (2005), down to 123 K.
struct SaturationPressures {
  double over_water;
  double over_ice;

  MIZZLE_HOST_DEVICE_RARE static SaturationPressures at(double temperature) {
    const double inverse = 1 / temperature;
    const double log = logarithm(temperature);
    const auto sum = [=](double constant, double by_inverse, double by_log, double slope) {
      return constant + by_inverse * inverse + by_log * log + slope * temperature;
    };
    const double hyperbolic_tangent = 1 - 2 / (exponential(2 * 0.0415 * (temperature - 218.8)) + 1);
    return {exponential(sum(54.842763, -6763.22, -4.210, 0.000367) +
                        hyperbolic_tangent * sum(53.878, -1331.22, -9.44523, 0.014025)),
            exponential(sum(9.550426, -5723.265, 3.53068, -0.00728332))};
  }
};

/// Over water. A run with ice has one law at every temperature, and a run without has the other.
MIZZLE_HOST_DEVICE double saturation_vapour_pressure(double temperature, bool with_ice) {
  return with_ice ? SaturationPressures::at(temperature).over_water
                  : saturation_vapour_pressure(temperature);
}

MIZZLE_HOST_DEVICE double vapour_pressure_of(double temperature, double dry_density,
                                             double vapour) {
  return dry_density * vapour * vapour_gas_constant * temperature;
}

MIZZLE_HOST_DEVICE double relative_humidity_of(double temperature, double dry_density,
                                               double vapour, bool with_ice = false) {
  return vapour_pressure_of(temperature, dry_density, vapour) /
         saturation_vapour_pressure(temperature, with_ice);
}

/// The mixing ratio of air with the given relative humidity.
MIZZLE_HOST_DEVICE double vapour_of(double temperature, double pressure, double relative_humidity,
                                    bool with_ice = false) {
  const double partial_pressure =
      relative_humidity * saturation_vapour_pressure(temperature, with_ice);
  return molar_mass_ratio * partial_pressure / (pressure - partial_pressure);
}

/// Dynamic viscosity [Pa s], by Sutherland's law.
template <std::floating_point Real>
MIZZLE_HOST_DEVICE Real viscosity_of(Real temperature) {
  const Real ratio = temperature * Real(1 / triple_point);
  return Real(1.72e-5 * 393) / (temperature + 120) * ratio * std::sqrt(ratio);
}

/// Of water against air [N m-1].
MIZZLE_HOST_DEVICE double surface_tension_of(double temperature) {
  return 0.0761 - 1.55e-4 * (temperature - freezing_point);
}

}  // namespace mizzle::physics
