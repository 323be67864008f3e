// Copies of scattered particles on a CPU.
#pragma once

#include "microphysics/sdm/particles/transit.hpp"
#include "simd/instruction_set.hpp"

namespace mizzle::sdm {

inline void copy_travellers(std::size_t count, const TransitView& from, const TransitView& to) {
  for_each_array(from.particles, to.particles,
                 [count](const auto* values, auto* copies) { std::copy_n(values, count, copies); });
  std::copy_n(from.cell_id, count, to.cell_id);
}

/// In place of a list: 0, 1, 2, ...
struct InOrder {
  std::size_t operator[](std::size_t k) const { return k; }
};

/// Copies sources[k] to targets[k]. Plain loads and stores do that faster than a vector's gathers
/// and scatters, which the baseline lacks.
template <class Sources, class Targets>
void copy_listed(std::size_t count, const ParticleView& from, Sources sources,
                 const ParticleView& to, Targets targets) {
  in_sets_of_arrays(from, to, [=](auto visit) {
    simd::run_with_baseline([=] {
      for (std::size_t k = 0; k < count; ++k) {
        visit([source = sources[k], target = targets[k]](const auto* values, auto* copies) {
          copies[target] = values[source];
        });
      }
    });
  });
}

}  // namespace mizzle::sdm
