// The step of a sweep that puts travellers into their new cells.
#pragma once

#include <algorithm>

#include "microphysics/sdm/motion/strip.hpp"
#include "microphysics/sdm/particles/listed_copies.hpp"
#include "simd/compress.hpp"
#include "simd/listing.hpp"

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
  static constexpr ScratchNeed scratch{5, 8 * lanes};

  TransitView travellers;
  int count;
  CellRange due;
  CellRange strip;
  Vacancy* vacancies;  ///< as in StripMemory
  ParticleView store;
  Scratch memory;

  int groups = static_cast<int>(groups_of(count));
  /// By group: those that are due, and later those that are refused.
  std::uint32_t* marks = memory.take<std::uint32_t>(groups);
  std::uint32_t* listed = memory.take<std::uint32_t>(count);
  std::size_t* targets = memory.take<std::size_t>(count);
  std::uint32_t* followers = memory.take<std::uint32_t>(count);

  struct Done {
    std::span<const std::uint32_t> refused;  ///< in the scratch
    std::uint32_t awaited;                   ///< as in Wave
  };

  [[nodiscard]] Done run(simd::InstructionSet set) const {
    const std::uint32_t awaited = simd::run_vectorised(set, [*this] { return mark_due(); });
    place(set);
    return {{listed, take_marks(set)}, awaited};
  }

  /// Returns the first cell that is awaited.
  [[nodiscard]] std::uint32_t mark_due() const {
    const std::uint32_t* cell_id = travellers.cell_id;
    std::uint32_t nearest[lanes];
    std::ranges::fill(nearest, strip.end - due.end);
    for (int group = 0; group < groups; ++group) {
      const int first = group * lanes;
      // The padding can only have the wave looked at again too soon.
      simd::for_group(first, [&](int i, int lane) {
        nearest[lane] = physics::smaller(nearest[lane], cell_id[i] - due.end);
      });
      marks[group] = simd::first_lanes(count - first) &
                     simd::group_mask(first, [&](int i) { return due.holds(cell_id[i]); });
    }
    return due.end + simd::fold(nearest, physics::smaller<std::uint32_t>);
  }

  /// Lists and clears them.
  [[nodiscard]] std::size_t take_marks(simd::InstructionSet set) const {
    const int marked = simd::list_marked(set, marks, groups, listed);
    std::fill_n(marks, groups, 0);
    return marked;
  }

  void place(simd::InstructionSet set) const {
#ifdef MIZZLE_X86_DISPATCH
    if (set == simd::InstructionSet::avx512) return place_by_leader();
#endif
    const std::size_t placed =
        simd::run_with_baseline([*this, marked = take_marks(set)] { return find_places(marked); });
    copy_listed(placed, travellers.particles, listed, store, targets);
  }

  [[nodiscard]] Vacancy& vacancy_of(std::uint32_t cell) const {
    return vacancies[std::min(cell - strip.first, strip.end - strip.first)];
  }

  /// Leaves those in the list that have found one, and returns how many they are.
  [[nodiscard]] std::size_t find_places(std::size_t marked) const {
    std::size_t placed = 0;
    for (std::size_t k = 0; k < marked; ++k) {
      const std::uint32_t traveller = listed[k];
      Vacancy& vacancy = vacancy_of(travellers.cell_id[traveller]);
      if (const std::size_t next = vacancy.next++; next < vacancy.end) [[likely]] {
        listed[placed] = traveller;
        targets[placed++] = next;
      } else {
        marks[traveller / lanes] |= 1U << traveller % lanes;
      }
    }
    return placed;
  }

#ifdef MIZZLE_X86_DISPATCH
  /// A group comes from a few neighbouring cells, so it is bound for only a few. The first for each
  /// leads the others there.
  void place_by_leader() const {
    simd::run_with_avx512([*this] {
      for (std::ptrdiff_t group = 0; group < groups; ++group) {
        marks[group] &= simd::first_of_their_value(travellers.cell_id + group * lanes);
      }
    });
    const std::size_t leaders = take_marks(simd::InstructionSet::avx512);
    const std::size_t placed =
        simd::run_with_avx512([*this, leaders] { return find_places_for_followers(leaders); });
    in_sets_of_arrays(travellers.particles, store, [&](auto visit) {
      simd::run_with_avx512([visit, placed, firsts = listed, masks = followers, places = targets] {
        for (std::size_t k = 0; k < placed; ++k) {
          const simd::Packer pack(masks[k]);
          visit([&, first = firsts[k], place = places[k]](const auto* values, auto* copies) {
            pack(values + first, copies + place);
          });
        }
      });
    });
  }

  /// Likewise, but it leaves the start of each leader's group in the list.
  [[nodiscard]] std::size_t find_places_for_followers(std::size_t leaders) const {
    std::size_t placed = 0;
    for (std::size_t k = 0; k < leaders; ++k) {
      const std::uint32_t cell = travellers.cell_id[listed[k]];
      const std::uint32_t first = listed[k] / lanes * lanes;
      unsigned bound = simd::lanes_equal_to(travellers.cell_id + first, cell) &
                       simd::first_lanes(count - static_cast<int>(first));
      Vacancy& vacancy = vacancy_of(cell);
      const std::size_t next = vacancy.next;
      vacancy.next += std::popcount(bound);
      if (vacancy.next > vacancy.end) [[unlikely]] {
        unsigned surplus = bound;
        for (std::size_t place = next; place < vacancy.end; ++place) surplus &= surplus - 1;
        marks[first / lanes] |= surplus;
        bound &= ~surplus;
        if (bound == 0) continue;
      }
      listed[placed] = first;
      followers[placed] = bound;
      targets[placed++] = next;
    }
    return placed;
  }
#endif
};

}  // namespace mizzle::sdm
