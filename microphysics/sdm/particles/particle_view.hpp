// Particles in a backend's memory: an array for each row of the table of attributes, and for the
// multiplicity and the position. Whatever stores, copies or packs particles goes through all the
// rows and names none.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "microphysics/physics/host_device.hpp"
#include "mizzle/sdm_attributes.hpp"
#include "mizzle/sdm_data.hpp"
#include "simd/lanes.hpp"

namespace mizzle::sdm {

/// Asks a processor for a line that will be written.
MIZZLE_HOST_DEVICE void prefetch_line([[maybe_unused]] const void* address) {
#ifndef __CUDACC__
  __builtin_prefetch(address, 1);
  asm volatile("");  // or GCC drops a loop of these, as one that does nothing
#endif
}

template <class T>
MIZZLE_HOST_DEVICE void prefetch_group(const T* group) {
  for (std::size_t lane = 0; lane < simd::lanes; lane += 64 / sizeof(T))
    prefetch_line(group + lane);
}

template <class T>
MIZZLE_HOST_DEVICE void prefetch_groups(const T* values, std::size_t first, std::size_t end) {
  for (std::size_t group = first; group < end; ++group)
    prefetch_group(values + group * simd::lanes);
}

/// A row of the table, as kernels see it.
struct RowRule {
  AttributeType type;
  Merge merge;
  int index;  ///< among the arrays of its type
  double initial;
};

/// A row whose type is known, for a process's own loops.
template <class T>
struct Row {
  int index;
};

struct Rows {
  const RowRule* rules = nullptr;  ///< in the backend's memory
  int count = 0;
  int leading_sums =
      0;  ///< this many rows come first and add up, which spares a look at their rules
  int doubles = 0;
  int floats = 2;  ///< x and z come first
  int integers = 0;

  [[nodiscard]] std::size_t particle_bytes() const {
    return 8 * (1 + doubles) + 4 * (floats + integers);
  }
};

struct ParticleView {
  std::uint64_t* multiplicity = nullptr;
  double* doubles = nullptr;
  float* floats = nullptr;  ///< the integers follow them
  std::size_t stride = 0;   ///< from one array to the next
  Rows rows;

  template <class T>
  MIZZLE_HOST_DEVICE T* operator[](Row<T> row) const {
    if constexpr (std::is_same_v<T, double>) {
      return doubles + row.index * stride;
    } else if constexpr (std::is_same_v<T, float>) {
      return floats + row.index * stride;
    } else {
      static_assert(std::is_same_v<T, std::int32_t>);
      return reinterpret_cast<T*>(floats + (rows.floats + row.index) * stride);
    }
  }

  MIZZLE_HOST_DEVICE double* attribute(Attribute standard) const {
    return doubles + standard * stride;
  }
  /// The position, as fractions of the cell.
  MIZZLE_HOST_DEVICE float* x() const { return floats; }
  MIZZLE_HOST_DEVICE float* z() const { return floats + stride; }

  /// The particles from `first` on.
  MIZZLE_HOST_DEVICE ParticleView from(std::size_t first) const {
    return {multiplicity + first, doubles + first, floats + first, stride, rows};
  }

  MIZZLE_HOST_DEVICE double get(const RowRule& rule, std::size_t particle) const {
    if (rule.type == AttributeType::float64) return (*this)[Row<double>{rule.index}][particle];
    if (rule.type == AttributeType::float32) return (*this)[Row<float>{rule.index}][particle];
    return (*this)[Row<std::int32_t>{rule.index}][particle];
  }

  MIZZLE_HOST_DEVICE void set(const RowRule& rule, std::size_t particle, double value) const {
    if (rule.type == AttributeType::float64) {
      (*this)[Row<double>{rule.index}][particle] = value;
    } else if (rule.type == AttributeType::float32) {
      (*this)[Row<float>{rule.index}][particle] = static_cast<float>(value);
    } else {
      (*this)[Row<std::int32_t>{rule.index}][particle] = static_cast<std::int32_t>(value);
    }
  }

  /// Lets a processor's waits for a particle's multiplicity and amounts overlap.
  MIZZLE_HOST_DEVICE void prefetch(std::size_t particle) const {
    prefetch_line(multiplicity + particle);
    for (int row = 0; row < rows.leading_sums; ++row) {
      prefetch_line(doubles + row * stride + particle);
    }
  }

  /// Calls use(array) for each attribute that adds up when drops merge.
  template <class Use>
  MIZZLE_HOST_DEVICE void for_each_amount(const Use& use) const {
    for (int row = 0; row < rows.leading_sums; ++row) use((*this)[Row<double>{row}]);
    for (int row = rows.leading_sums; row < rows.count; ++row) {
      if (rows.rules[row].merge == Merge::add) use((*this)[Row<double>{rows.rules[row].index}]);
    }
  }
};

/// Calls use(array of one, same array of the other) for all that a particle has.
template <class Use>
MIZZLE_HOST_DEVICE void for_each_array(const ParticleView& one, const ParticleView& other,
                                       const Use& use) {
  use(one.multiplicity, other.multiplicity);
  const auto use_row = [&](auto row) { use(one[row], other[row]); };
  for (int index = 0; index < one.rows.doubles; ++index) use_row(Row<double>{index});
  for (int index = 0; index < one.rows.floats; ++index) use_row(Row<float>{index});
  for (int index = 0; index < one.rows.integers; ++index) use_row(Row<std::int32_t>{index});
}

/// Likewise for the arrays that every run has, with no loop.
template <class Use>
MIZZLE_HOST_DEVICE void for_each_standard_array(const ParticleView& one, const ParticleView& other,
                                                const Use& use) {
  use(one.multiplicity, other.multiplicity);
  for (int index = 0; index < standard_attributes; ++index) {
    use(one[Row<double>{index}], other[Row<double>{index}]);
  }
  use(one.x(), other.x());
  use(one.z(), other.z());
}

/// And for the rest.
template <class Use>
MIZZLE_HOST_DEVICE void for_each_extra_array(const ParticleView& one, const ParticleView& other,
                                             const Use& use) {
  if (one.rows.count == standard_attributes) return;
  const auto use_row = [&](auto row) { use(one[row], other[row]); };
  for (int index = standard_attributes; index < one.rows.doubles; ++index)
    use_row(Row<double>{index});
  for (int index = 2; index < one.rows.floats; ++index) use_row(Row<float>{index});
  for (int index = 0; index < one.rows.integers; ++index) use_row(Row<std::int32_t>{index});
}

/// Both, for a short `use`.
template <class Use>
MIZZLE_HOST_DEVICE void for_each_array_unrolled(const ParticleView& one, const ParticleView& other,
                                                const Use& use) {
  for_each_standard_array(one, other, use);
  for_each_extra_array(one, other, use);
}

/// Calls loop(visit) one or more times, where visit(use) calls `use` as above for some of the
/// arrays. A loop over many particles then keeps its pointers in a processor's registers.
template <class Loop>
void in_sets_of_arrays(const ParticleView& one, const ParticleView& other, const Loop& loop) {
  loop([one, other](const auto& use) { for_each_standard_array(one, other, use); });
  for_each_extra_array(one, other, [&](auto* values, auto* others) {
    loop([=](const auto& use) { use(values, others); });
  });
}

MIZZLE_HOST_DEVICE void copy_particle(const ParticleView& from, std::size_t source,
                                      const ParticleView& to, std::size_t target) {
  for_each_array_unrolled(
      from, to, [=](const auto* values, auto* copies) { copies[target] = values[source]; });
}

MIZZLE_HOST_DEVICE void swap_particles(const ParticleView& particles, std::size_t one,
                                       std::size_t other) {
  for_each_array_unrolled(particles, particles, [=](auto* values, auto* /*same*/) {
    const auto value = values[one];
    values[one] = values[other];
    values[other] = value;
  });
}

}  // namespace mizzle::sdm
