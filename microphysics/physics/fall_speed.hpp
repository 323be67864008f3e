// Terminal fall speeds [m s-1] of drops of a given radius [m].
#pragma once

#include "microphysics/physics/air.hpp"
#include "microphysics/physics/elementary.hpp"
#include "microphysics/physics/interpolation.hpp"

namespace mizzle::physics {

/// The radii up to which the laws hold. Beard's speed is held from there on.
inline constexpr double beard_largest_radius = 3.5e-3;
inline constexpr double rogers_yau_largest_radius = 2e-3;

/// The air and water that a drop falls in and is made of.
struct FallMedium {
  double temperature;
  double pressure;
  double density;  ///< of the moist air
  double viscosity;
  double surface_tension;
  double drop_density = water_density;
  double acceleration = gravity;
};

/// Beard (1976): Stokes flow with slip, then fits in the Davies and Bond numbers.
template <class Real>
struct BeardFall {
  Real slip_length;
  Real stokes_factor;
  Real kinematic_viscosity;
  Real log_davies_factor;
  Real property_root;  ///< the sixth root of the physical property number
  Real log_bond_factor;

  MIZZLE_HOST_DEVICE static BeardFall in(const FallMedium& air) {
    const double weight = (air.drop_density - air.density) * air.acceleration;
    const double fluidity = 1 / air.viscosity;
    const double free_path = 6.62e-8 / 1.818e-5 * standard_pressure * air.viscosity / air.pressure *
                             std::sqrt(air.temperature * (1 / 293.15));
    const double inertia = air.density * fluidity * fluidity;
    const double tension = air.surface_tension;
    const Real root =
        std::sqrt(cube_root(Real(tension * tension * tension * inertia * inertia / weight)));
    return {Real(2.51 * free_path),
            Real(weight * fluidity * (1.0 / 18)),
            Real(air.viscosity / air.density),
            logarithm(Real(4.0 / 3 * weight * inertia)),
            root,
            logarithm(Real(4.0 / 3 * weight / tension) * root)};
  }

  static constexpr double stokes_limit = 19e-6;  // diameter

  MIZZLE_HOST_DEVICE Real stokes(Real radius) const {
    const Real diameter = 2 * radius;
    return stokes_factor * diameter * (diameter + slip_length);
  }

  MIZZLE_HOST_DEVICE Real operator()(Real radius) const {
    const Real diameter = clamped(2 * radius, Real(stokes_limit), Real(2 * beard_largest_radius));
    const Real log_diameter = logarithm(diameter);
    const Real sphere = polynomial(log_davies_factor + 3 * log_diameter, -3.18657, 0.992696,
                                   -1.53193e-3, -9.87059e-4, -5.78878e-4, 8.55176e-5, -3.27815e-6);
    const Real flattened = polynomial(log_bond_factor + 2 * log_diameter, -5.00015, 5.23778,
                                      -2.04914, 0.475294, -5.42819e-2, 2.38449e-3);
    const bool round = diameter < Real(1.07e-3);
    const Real inverse = 1 / diameter;
    const Real slip = 1 + slip_length * inverse;
    const Real reynolds = (round ? slip : property_root) * exponential(round ? sphere : flattened);
    const Real small = stokes(radius);
    const Real large = reynolds * kinematic_viscosity * inverse;
    return 2 * radius < Real(stokes_limit) ? small : large;
  }
};

/// Rogers & Yau (1989).
struct RogersYauFall {
  MIZZLE_HOST_DEVICE float operator()(float radius) const {
    const float small = 1.19e8F * radius * radius;
    const float middle = 8e3F * radius;
    const float large = 201 * std::sqrt(radius);
    return radius < 35e-6F ? small : (radius < 600e-6F ? middle : large);
  }
};

/// A table, interpolated linearly and held at its last value. It starts at radius 0.
struct TableFall {
  const float* radii;
  const float* speeds;
  int count;

  MIZZLE_HOST_DEVICE float operator()(float radius) const {
    const auto [low, share] = Between::nodes(radii, count, radius);
    return speeds[low] + share * (speeds[low + 1] - speeds[low]);
  }
};

/// A TableFall whose radii are evenly spaced, so that it needs no search.
struct EvenTableFall {
  const float* speeds;
  int count;
  float inverse_spacing;

  MIZZLE_HOST_DEVICE float position_of(float radius) const {
    return smaller(radius * inverse_spacing, static_cast<float>(count - 1));
  }
  MIZZLE_HOST_DEVICE int node_below(float position) const {
    return smaller(static_cast<int>(position), count - 2);
  }

  MIZZLE_HOST_DEVICE float operator()(float radius) const {
    const float position = position_of(radius);
    const int low = node_below(position);
    return between(speeds[low], speeds[low + 1], low, position);
  }

  MIZZLE_HOST_DEVICE static float between(float lower, float upper, int low, float position) {
    return lower + (position - static_cast<float>(low)) * (upper - lower);
  }
};

}  // namespace mizzle::physics
