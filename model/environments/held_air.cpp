#include "model/environments/held_air.hpp"

namespace mizzle::model {

HeldColumn::HeldColumn(io::Hold hold, std::span<const sdm::Air> initial)
    : by_pressure_(hold == io::Hold::pressure) {
  for (const sdm::Air& air : initial) {
    const HeldAir& level = levels_.emplace_back(hold, air);
    held_.push_back(by_pressure_ ? level.exner() : air.dry_density);
  }
}

void HeldColumn::find_temperatures(const double* heat, double* temperatures) const {
  const std::size_t count = held_.size();
  const double* held = held_.data();
  if (by_pressure_) {
    for (std::size_t level = 0; level < count; ++level) {
      temperatures[level] = heat[level] * held[level];
    }
    return;
  }
  simd::run_vectorised(set_, [=] {
#pragma omp simd
    for (std::size_t level = 0; level < count; ++level) {
      temperatures[level] = physics::temperature_of(heat[level], held[level]);
    }
  });
}

void HeldColumn::warm(double* heat, const double* ratios) const {
  const std::size_t count = held_.size();
  if (by_pressure_) {
    for (std::size_t level = 0; level < count; ++level) heat[level] *= ratios[level];
    return;
  }
  simd::run_vectorised(set_, [=] {
#pragma omp simd
    for (std::size_t level = 0; level < count; ++level) {
      heat[level] *= physics::moderate_power(ratios[level], 1 - physics::poisson_exponent);
    }
  });
}

}  // namespace mizzle::model
