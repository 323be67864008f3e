// The numbering of cells, which is also the key by which travelling particles are sorted.
#pragma once

#include <cstdint>

#include "microphysics/physics/host_device.hpp"
#include "microphysics/sdm/particles/random.hpp"
#include "mizzle/sdm_data.hpp"
#include "mizzle/sdm_settings.hpp"

namespace mizzle::sdm {

/// The largest fraction of a cell.
inline constexpr float last_fraction = 1 - 0x1p-24F;

/// In floating point, since a domain may be asked about before its size has been checked.
inline double held_cells(const Domain& domain) {
  return 1.0 * domain.members.count * domain.columns.count * domain.nz;
}

/// The super-droplets that the held cells have once all have been released.
inline double expected_particles(const Settings& settings) {
  return held_cells(settings.domain) * static_cast<double>(settings.per_cell) +
         settings.additions.total;
}

/// Whether there are other cells for a particle to go to.
inline bool has_grid(const Domain& domain) { return domain.nx > 1 || domain.nz > 1; }

/// A cell_id is one of these, in rising order: a held cell; the ground or the outside of a held
/// column, where departed particles wait to be counted; `discard`; or a place in a column that is
/// not held. A sort drops the last two kinds.
struct Layout {
  int nx = 1;
  int nz = 1;
  Range columns;
  Range members;
  bool open_sides = false;
  bool open_top = false;

  static Layout of(const Domain& domain) {
    return {domain.nx,      domain.nz,         domain.columns,
            domain.members, domain.open_sides, domain.open_top};
  }

  /// Whether other processes hold some of the columns.
  [[nodiscard]] bool in_slabs() const { return columns.count < nx; }

  MIZZLE_HOST_DEVICE int ground_level() const { return nz; }
  MIZZLE_HOST_DEVICE int outside_level() const { return nz + 1; }
  MIZZLE_HOST_DEVICE std::uint32_t held_columns() const { return members.count * columns.count; }
  MIZZLE_HOST_DEVICE std::uint32_t cells() const { return held_columns() * nz; }
  MIZZLE_HOST_DEVICE std::uint32_t discard() const { return cells() + 2 * held_columns(); }

  MIZZLE_HOST_DEVICE bool holds(int column) const {
    return (column >= columns.first) & (column < columns.first + columns.count);
  }

  MIZZLE_HOST_DEVICE std::uint32_t cell_id(int member, int column, int level) const {
    const std::uint32_t held_member = member - members.first;
    const std::uint32_t emigrant = discard() + 1 + (held_member * nx + column) * (nz + 2) + level;
    const std::uint32_t held_column = held_member * columns.count + column - columns.first;
    const std::uint32_t inside = held_column * nz + level;
    const std::uint32_t departed = cells() + 2 * held_column + (level - nz);
    return holds(column) ? (level < nz ? inside : departed) : emigrant;
  }

  /// The inverse of cell_id for a held cell.
  MIZZLE_HOST_DEVICE Place place_of_cell(std::uint32_t cell) const {
    const int held_column = static_cast<int>(cell / nz);
    const int held_member = held_column < columns.count ? 0 : held_column / columns.count;
    return {members.first + held_member, columns.first + held_column - held_member * columns.count,
            static_cast<int>(cell % nz), 0, 0};
  }

  /// Likewise for a loop that is to vectorise, which a division of integers would not.
  MIZZLE_HOST_DEVICE Place place_in_vector(std::uint32_t cell) const {
    const auto quotient = [](int of, int by) { return static_cast<int>((of + 0.5) * (1.0 / by)); };
    const int held_column = quotient(static_cast<int>(cell), nz);
    const int held_member = quotient(held_column, columns.count);
    return {members.first + held_member, columns.first + held_column - held_member * columns.count,
            static_cast<int>(cell) - held_column * nz, 0, 0};
  }

  /// The inverse of cell_id for a column that is not held.
  MIZZLE_HOST_DEVICE Place place_of_emigrant(std::uint32_t id) const {
    const std::uint32_t slot = id - discard() - 1;
    const int column = static_cast<int>(slot / (nz + 2));
    return {members.first + column / nx, column % nx, static_cast<int>(slot % (nz + 2)), 0, 0};
  }

  MIZZLE_HOST_DEVICE RandomStream stream(std::uint64_t seed, std::uint64_t step,
                                         const Place& place) const {
    return {seed, step, static_cast<std::uint32_t>(place.member),
            static_cast<std::uint32_t>(place.column * nz + place.level), 0};
  }
};

}  // namespace mizzle::sdm
