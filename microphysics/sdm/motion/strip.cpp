#include "microphysics/sdm/motion/strip.hpp"

#include "microphysics/sdm/backends/cpu/backend.hpp"
#include "microphysics/sdm/motion/follow_tracks.hpp"
#include "microphysics/sdm/motion/move_batch.hpp"
#include "microphysics/sdm/motion/place_wave.hpp"

namespace mizzle::sdm {
namespace {

using Cpu = cpu::Backend;
using Follow = FollowTracks<false>;
using Team = cpu::Team<cpu::OneThread>;

/// So many travellers fill the vectors well, and stay in the caches.
constexpr std::uint32_t wave_size = 512;

void make_room(Party<Cpu>& party, Population<Cpu>& population, std::size_t more) {
  const std::size_t needed = party.size + more + lanes;
  if (needed <= party.particles.capacity()) return;
  Party<Cpu> larger{
      {population.backend(), population.particles().rows, needed + needed / 2}, {}, party.size};
  Cpu::allocate(larger.cell_id, larger.particles.capacity());
  copy_travellers(party.size, party.view(), larger.view());
  party = std::move(larger);
}

struct Strip : SweepJob<Cpu> {
  Range columns;
  StripMemory<Cpu>& memory;
  simd::InstructionSet set = population.backend().workers().set;
  std::uint32_t first = first_cell(columns.first);
  std::uint32_t end = first_cell(columns.first + columns.count);
  Vacancy* vacancies = memory.vacancies.room_for(end - first + 1);
  std::size_t largest_batch = std::max(MoveBatch::most_places, population.fullest() + lanes);
  std::size_t largest_wave = wave_size + largest_batch + lanes;
  float* falls = memory.falls.room_for(largest_wave);
  Team team{{set},
            memory.scratch.room_for(std::max({MoveBatch::scratch.words_for(largest_batch),
                                              PlaceWave::scratch.words_for(largest_wave),
                                              Follow::scratch.words_for(Follow::piece)}))};

  [[nodiscard]] std::uint32_t first_cell(int column) const { return column * motion.layout.nz; }

  /// A traveller is placed as soon as the cell that it is bound for has been moved.
  void sweep() const {
    open();
    std::vector<Wave<Cpu>>& waves = memory.under_way;
    waves.clear();
    for (std::uint32_t next = first; next < end;) {
      Wave<Cpu> fresh = spare_wave();
      const CellRange just_moved{next, set_out(next, fresh.party)};
      const CellRange all_but_the_unmoved{end, just_moved.end};
      next = just_moved.end;
      for (Wave<Cpu>& wave : waves) {
        if (wave.awaited < next) place(wave, just_moved);
      }
      place(fresh, all_but_the_unmoved);
      waves.push_back(std::move(fresh));
      retire_spent_waves();
    }
    count();
  }

  /// Whether particles that come first may reach the column from another strip or process, perhaps
  /// round the periodic side.
  [[nodiscard]] bool must_wait(int column) const {
    const int width = motion.layout.columns.count;
    const int within_member = column % width;
    const bool near_end = within_member >= width - reach;
    if (awaits_immigrants(motion.layout, within_member, reach)) return true;
    return column - within_member < columns.first && (column < columns.first + reach || near_end);
  }

  void open() const {
    memory.left_over.size = 0;
    for (int column = columns.first; column < columns.first + columns.count; ++column) {
      const bool closed = must_wait(column);
      for (std::uint32_t cell = first_cell(column); cell < first_cell(column + 1); ++cell) {
        const bool last = cell + 1 == motion.layout.cells();
        vacancies[cell - first].end = closed || last ? 0 : cells.rooms[cell + 1].first();
      }
    }
    vacancies[end - first] = {};
  }

  [[nodiscard]] Wave<Cpu> spare_wave() const {
    if (memory.spare.empty()) return {};
    Wave<Cpu> wave = std::move(memory.spare.back());
    memory.spare.pop_back();
    return wave;
  }

  /// One that a crowded cell has swollen is not kept, or in time all would be as large.
  void retire_spent_waves() const {
    const std::size_t usual =
        wave_size + MoveBatch::most_places + population.size() / motion.layout.cells();
    std::vector<Wave<Cpu>>& waves = memory.under_way;
    for (Wave<Cpu>& wave : waves) {
      if (wave.awaited < end || wave.party.particles.capacity() > 8 * usual) continue;
      wave.party.size = 0;
      memory.spare.push_back(std::move(wave));
    }
    std::erase_if(waves, [this](const Wave<Cpu>& wave) { return wave.awaited == end; });
  }

  /// Moves cells from that one on, and follows their travellers. Returns where it has stopped.
  std::uint32_t set_out(std::uint32_t from, Party<Cpu>& party) const {
    const MoveBatch::Job job{motion, population.ice(), cells, stayers};
    std::uint32_t next = from;
    while (next < end && party.size < wave_size) {
      MoveBatch batch(job, team, next, end);
      make_room(party, population, batch.seats_needed());
      party.size += batch.run(party.view(party.size), falls + party.size);
      next = batch.end_cell();
    }
    for (std::uint32_t cell = from; cell < next; ++cell) {
      vacancies[cell - first].next = cells.rooms[cell].first() + stayers[cell];
    }
    const Follow task{motion, party.view(), falls, {&party.size, party.size}};
    simd::run_vectorised(set, [task, own = team] {
      for (std::size_t piece = 0; piece * Follow::piece < task.seats.count; ++piece) {
        task(own, piece);
      }
    });
    return next;
  }

  void place(Wave<Cpu>& wave, CellRange due) const {
    const Party<Cpu>& party = wave.party;
    const auto count = static_cast<int>(party.size);
    const auto [refused, awaited] =
        PlaceWave{party.view(), count,           due,           {first, end},
                  vacancies,    cells.particles, team.scratch()}
            .run(set);
    wave.awaited = awaited;
    if (refused.empty()) return;
    Party<Cpu>& left_over = memory.left_over;
    make_room(left_over, population, refused.size());
    const TransitView to = left_over.view(left_over.size);
    copy_listed(refused.size(), party.particles.view(), refused, to.particles, InOrder{});
    for (std::size_t k = 0; k < refused.size(); ++k)
      to.cell_id[k] = party.cell_id.data()[refused[k]];
    left_over.size += refused.size();
  }

  void count() const {
    for (std::uint32_t cell = first; cell < end; ++cell) {
      const auto [next, stop] = vacancies[cell - first];
      counts[cell] = stop == 0 ? stayers[cell] : std::min(next, stop) - cells.rooms[cell].first();
    }
  }
};

}  // namespace

template <Backend B>
void sweep_strip(const SweepJob<B>& job, Range columns, StripMemory<B>& memory) {
  Strip{job, columns, memory}.sweep();
}

template void sweep_strip(const SweepJob<Cpu>&, Range, StripMemory<Cpu>&);

}  // namespace mizzle::sdm
