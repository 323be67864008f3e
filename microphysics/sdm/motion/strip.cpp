#include "microphysics/sdm/motion/strip.hpp"

#include <array>

#include "microphysics/sdm/backends/cpu/backend.hpp"
#include "microphysics/sdm/motion/follow_tracks.hpp"
#include "microphysics/sdm/particles/listed_copies.hpp"

namespace mizzle::sdm {
namespace {

using Cpu = cpu::Backend;
using Follow = FollowTracks<false>;
using Team = cpu::Team<cpu::OneThread>;

/// So many travellers fill the vectors well, and stay in the first cache.
constexpr std::uint32_t wave_size = 448;

/// Two lists, with room for `count` and a group.
std::array<ListedCopies, 2> lists_in(cpu::Storage<std::size_t>& storage, std::size_t count) {
  const std::size_t stride = Scratch::stride_of(count + lanes);
  std::size_t* memory = storage.room_for(4 * stride);
  return {{{memory, memory + stride}, {memory + 2 * stride, memory + 3 * stride}}};
}

void make_room(Party<Cpu>& party, Population<Cpu>& population, std::size_t more) {
  const std::size_t needed = party.size + more + lanes;
  if (needed <= party.particles.capacity()) return;
  Party<Cpu> larger{
      {population.backend(), population.particles().rows, needed + party.size / 2 + 64},
      {},
      party.size};
  Cpu::allocate(larger.cell_id, larger.particles.capacity());
  copy_travellers(party.size, party.view(), larger.view());
  party = std::move(larger);
}

/// Moves the stayers of some cells, and takes out the rest, in the order that the swaps of an
/// Exchange would give both.
struct SetOut {
  MoveWithinCell within;
  Cells cells;
  TransitView travellers;
  float* falls;
  std::uint32_t* stayers;  ///< by cell
  Team team;
  std::uint32_t first_cell;
  std::uint32_t end_cell;
  std::array<ListedCopies, 2> lists;

  struct Done {
    std::uint32_t end_cell;
    std::uint32_t travellers;
  };

  /// Stops once there are enough for a wave.
  Done operator()() const {
    auto [leaving, filling] = lists;
    std::uint32_t index = first_cell;
    for (; index < end_cell && leaving.count < wave_size; ++index) {
      const std::size_t seat = leaving.count;
      cells.prefetch(index + 2, MoveWithinCell::prefetch);
      const Exchange exchange = within.carry(team, cells[index]);
      const std::size_t room = cells.rooms[index].first();
      const std::uint32_t kept = stayers[index] = exchange.parting.stayers;
      std::size_t* sources = leaving.sources + seat;
      std::size_t* targets = leaving.targets + seat;
      std::uint32_t* cell_id = travellers.cell_id + seat;
      float* fall = falls + seat;
      const float* speed = exchange.speed + kept;
      team.each(static_cast<int>(exchange.parting.travellers), [=](int i) {
        sources[i] = room + kept + i;
        targets[i] = seat + i;
        cell_id[i] = index;
        fall[i] = speed[i];
      });
      for (int i = 0; i < exchange.swaps; ++i) {
        const std::uint32_t going = exchange.going[i];
        const std::uint32_t staying = exchange.staying[i];
        sources[staying] = room + going;
        fall[staying] = exchange.speed[going];
        filling.add(room + kept + staying, room + going);
      }
      leaving.count += exchange.parting.travellers;
    }
    leaving.make(cells.particles, travellers.particles);
    filling.make(cells.particles, cells.particles);
    return {index, static_cast<std::uint32_t>(leaving.count)};
  }
};

struct Strip : SweepJob<Cpu> {
  Range columns;
  StripMemory<Cpu>& memory;
  simd::InstructionSet set = population.backend().workers().set;
  std::uint32_t first = first_cell(columns.first);
  std::uint32_t end = first_cell(columns.first + columns.count);
  Vacancy* vacancies = memory.vacancies.room_for(end - first + 1);
  std::size_t fullest = population.fullest();
  std::array<ListedCopies, 2> lists = lists_in(memory.lists, wave_size + fullest);

  [[nodiscard]] std::uint32_t first_cell(int column) const { return column * motion.layout.nz; }

  /// A wave is placed when all the cells that it can reach have been moved.
  void sweep() const {
    open();
    const std::size_t lag = first_cell(reach.columns) + std::min(reach.levels, motion.layout.nz);
    auto& under_way = memory.under_way;
    under_way.clear();
    for (std::uint32_t moved = first; moved < end;) {
      moved = under_way.emplace_back(set_out(moved)).end_cell;
      while (!under_way.empty() && (under_way.front().end_cell + lag <= moved || moved == end)) {
        place(under_way.front().party, moved);
        memory.spare.push_back(std::move(under_way.front()));
        under_way.pop_front();
      }
    }
    count();
  }

  /// Whether particles that come first may reach the column from another strip or process, perhaps
  /// round the periodic side.
  [[nodiscard]] bool must_wait(int column) const {
    const int width = motion.layout.columns.count;
    const int within_member = column % width;
    const bool near_end = within_member >= width - reach.columns;
    if (awaits_immigrants(motion.layout, within_member, reach.columns)) return true;
    return column - within_member < columns.first &&
           (column < columns.first + reach.columns || near_end);
  }

  /// Until a cell has been moved, it turns everyone away.
  void open() const {
    memory.left_over.size = 0;
    for (int column = columns.first; column < columns.first + columns.count; ++column) {
      const bool closed = must_wait(column);
      for (std::uint32_t cell = first_cell(column); cell < first_cell(column + 1); ++cell) {
        const bool last = cell + 1 == motion.layout.cells();
        const std::size_t stop = closed || last ? 0 : cells.rooms[cell + 1].first();
        vacancies[cell - first] = {stop, stop};
      }
    }
    vacancies[end - first] = {};
  }

  /// Moves some cells from that one on, and follows their travellers to the end of the step.
  [[nodiscard]] Wave<Cpu> set_out(std::uint32_t from) const {
    Wave<Cpu> wave;
    if (!memory.spare.empty()) {
      wave = std::move(memory.spare.back());
      memory.spare.pop_back();
    }
    wave.party.size = 0;
    make_room(wave.party, population, wave_size + fullest);
    const TransitView travellers = wave.party.view();
    float* falls = memory.falls.room_for(wave_size + fullest + lanes);
    const Team team{{set},
                    memory.scratch.room_for(std::max(MoveWithinCell::scratch.words_for(fullest),
                                                     Follow::scratch.words_for(Follow::piece)))};
    const MoveWithinCell within{motion, nullptr, population.ice()};
    const SetOut::Done done = simd::run_vectorised(
        set, SetOut{within, cells, travellers, falls, stayers, team, from, end, lists});
    for (std::uint32_t cell = from; cell < done.end_cell; ++cell) {
      vacancies[cell - first].next = cells.rooms[cell].first() + stayers[cell];
    }
    wave.end_cell = done.end_cell;
    const std::uint32_t count = wave.party.size = done.travellers;
    simd::run_vectorised(set, [task = Follow{motion, travellers, falls, {&count, count}}, team] {
      for (std::size_t piece = 0; piece * Follow::piece < task.seats.count; ++piece) {
        task(team, piece);
      }
    });
    return wave;
  }

  /// Once a cell has turned one away it takes no more, which keeps its arrivals in order.
  void place(const Party<Cpu>& party, std::uint32_t moved) const {
    const TransitView moving = party.view();
    const std::size_t count = party.size;
    const std::uint32_t own_first = first;
    const std::uint32_t elsewhere = end - first;
    Vacancy* own = vacancies;
    auto [arriving, left] = lists;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t cell = moving.cell_id[i];
      Vacancy& vacancy = own[std::min(cell - own_first, elsewhere)];
      const std::size_t next = vacancy.next++;
      if (next < vacancy.end) [[likely]] {
        arriving.add(i, next);
      } else {
        if (cell >= moved) vacancy.end = 0;
        left.add(i, memory.left_over.size + left.count);
      }
    }
    arriving.make(moving.particles, cells.particles);
    if (left.count == 0) return;
    make_room(memory.left_over, population, left.count);
    left.make(moving, memory.left_over.view());
    memory.left_over.size += left.count;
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
