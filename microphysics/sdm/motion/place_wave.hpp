// The step of a sweep that puts travellers into their new cells.
#pragma once

#include <algorithm>

#include "microphysics/sdm/motion/strip.hpp"
#include "microphysics/sdm/particles/listed_copies.hpp"
#include "simd/compress.hpp"

namespace mizzle::sdm {

/// It is never empty: its numbers may wrap round, even all the way.
struct CellRange {
  std::uint32_t first;
  std::uint32_t end;

  [[nodiscard]] bool holds(std::uint32_t cell) const { return cell - first <= end - first - 1; }
};

/// Places the travellers of a wave that are bound for the `due` cells. Once a cell has turned one
/// away it takes no more, which keeps its arrivals in order.
struct PlaceWave {
  TransitView travellers;
  int count;
  CellRange due;
  CellRange strip;
  Vacancy* vacancies;  ///< as in StripMemory
  ParticleView store;
  ListedCopies arrivals;
  std::uint32_t* refused;  ///< out

  struct Done {
    std::size_t refused;
    std::uint32_t awaited;  ///< as in Wave
  };

  [[nodiscard]] Done run(simd::InstructionSet set) const {
#ifdef MIZZLE_X86_DISPATCH
    if (set == simd::InstructionSet::avx512) {
      return simd::run_with_avx512([*this] {
        return by_group([this](int group, unsigned mask) { return cell_by_cell(group, mask); });
      });
    }
#endif
    return simd::run_without_avx512(set, [*this] {
      ListedCopies copies = arrivals;
      const Done done =
          by_group([&](int group, unsigned mask) { return one_by_one(group, mask, copies); });
      copies.make(travellers.particles, store);
      return done;
    });
  }

  [[nodiscard]] Vacancy& vacancy_of(std::uint32_t cell) const {
    return vacancies[std::min(cell - strip.first, strip.end - strip.first)];
  }

  /// place(group, mask) takes the marked ones of a group, and returns those that found no room.
  template <class Place>
  [[nodiscard]] Done by_group(const Place& place) const {
    const std::uint32_t* cell_id = travellers.cell_id;
    std::uint32_t* next_refused = refused;
    std::uint32_t nearest[lanes];
    std::ranges::fill(nearest, strip.end - due.end);
    for (int group = 0; group < count; group += lanes) {
      // The padding can only have the wave looked at again too soon.
      simd::for_group(group, [&](int i, int lane) {
        nearest[lane] = physics::smaller(nearest[lane], cell_id[i] - due.end);
      });
      const unsigned mask = simd::group_mask(group, [&](int i) { return due.holds(cell_id[i]); });
      if (const unsigned late = place(group, mask & simd::first_lanes(count - group)); late != 0) {
        next_refused = simd::list_group(late, group, next_refused);
      }
    }
    return {static_cast<std::size_t>(next_refused - refused),
            due.end + simd::fold(nearest, physics::smaller<std::uint32_t>)};
  }

  [[nodiscard]] unsigned one_by_one(int group, unsigned mask, ListedCopies& copies) const {
    unsigned late = 0;
    for (; mask != 0; mask &= mask - 1) {
      const int traveller = group + std::countr_zero(mask);
      Vacancy& vacancy = vacancy_of(travellers.cell_id[traveller]);
      if (const std::size_t next = vacancy.next++; next < vacancy.end) [[likely]] {
        copies.add(traveller, next);
      } else {
        late |= mask & -mask;
      }
    }
    return late;
  }

#ifdef MIZZLE_X86_DISPATCH
  /// A group comes from a few neighbouring cells, so it is bound for only a few.
  [[nodiscard]] unsigned cell_by_cell(int group, unsigned mask) const {
    unsigned late = 0;
    while (mask != 0) {
      const std::uint32_t cell = travellers.cell_id[group + std::countr_zero(mask)];
      unsigned bound = mask & simd::lanes_equal_to(travellers.cell_id + group, cell);
      mask &= ~bound;
      Vacancy& vacancy = vacancy_of(cell);
      const std::size_t next = vacancy.next;
      vacancy.next += std::popcount(bound);
      if (vacancy.next > vacancy.end) [[unlikely]] {
        unsigned surplus = bound;
        for (std::size_t place = next; place < vacancy.end; ++place) surplus &= surplus - 1;
        late |= surplus;
        bound &= ~surplus;
        if (bound == 0) continue;
      }
      for_each_array_unrolled(travellers.particles, store, [=](const auto* values, auto* copies) {
        simd::compress(bound, values + group, copies + next);
      });
    }
    return late;
  }
#endif
};

}  // namespace mizzle::sdm
