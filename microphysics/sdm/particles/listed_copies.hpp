// Copies of scattered particles on a CPU.
#pragma once

#include "microphysics/sdm/particles/transit.hpp"

namespace mizzle::sdm {

inline void copy_travellers(std::size_t count, const TransitView& from, const TransitView& to) {
  for_each_array(from.particles, to.particles,
                 [count](const auto* values, auto* copies) { std::copy_n(values, count, copies); });
  std::copy_n(from.cell_id, count, to.cell_id);
}

/// They are listed first, and then made an array at a time, in loops that need few registers.
struct ListedCopies {
  std::size_t* sources;
  std::size_t* targets;
  std::size_t count = 0;

  void add(std::size_t source, std::size_t target) {
    sources[count] = source;
    targets[count++] = target;
  }

  template <class T>
  void make(const T* from, T* to) const {
    const ListedCopies own = *this;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < own.count; ++i) to[own.targets[i]] = from[own.sources[i]];
  }

  void make(const ParticleView& from, const ParticleView& to) const {
    for_each_array(from, to, [this](const auto* values, auto* copies) { make(values, copies); });
  }

  void make(const TransitView& from, const TransitView& to) const {
    make(from.particles, to.particles);
    make(from.cell_id, to.cell_id);
  }
};

}  // namespace mizzle::sdm
