// The step of a sweep that moves the stayers of some neighbouring cells, and takes out the rest.
// In one cell's short loops, a processor would mostly wait for results and guess ends wrongly. So
// the loops here go through all the rooms at once, with their gaps.
#pragma once

#include <cstring>

#include "microphysics/sdm/backends/cpu/teams.hpp"
#include "microphysics/sdm/motion/motion_tasks.hpp"
#include "microphysics/sdm/particles/listed_copies.hpp"
#include "simd/listing.hpp"

namespace mizzle::sdm {

/// Leaves both kinds in the order that MoveWithinCell and Depart would.
class MoveBatch {
 public:
  using Team = cpu::Team<cpu::OneThread>;
  /// Unless one cell has more. So many stay in the first cache.
  static constexpr std::size_t most_places = 768;
  static constexpr ScratchNeed scratch{5, 48 * lanes};
  static_assert(scratch.per_item >= scratch_to_drop_retired.per_item);

  struct Job {
    MotionJob motion;
    IceModel ice;
    Cells cells;
    std::uint32_t* stayers;  ///< out, by cell
  };

  /// It takes the `first` cell, and those before `limit` that fit.
  MoveBatch(const Job& job, const Team& team, std::uint32_t first, std::uint32_t limit)
      : job_(job), team_(team), first_(first), count_(cells_that_fit(limit)) {}

  [[nodiscard]] std::uint32_t end_cell() const { return first_ + count_; }
  /// The seats that it may write to.
  [[nodiscard]] std::size_t seats_needed() const { return places_ + spill; }

  /// Returns the number of travellers. Their cell_id is that of the cell that they leave.
  int run(const TransitView& seats, float* falls) {
    vectorised([this] { survey(); });
    vectorised([this] { find_speeds(); });
    vectorised([this] { carry(); });
    vectorised([this] { mark_swaps(); });
    const int swaps = simd::list_marked(team_.threads.set, going_, groups_, early_travellers_);
    simd::list_marked(team_.threads.set, staying_, groups_, late_stayers_);
    const int travellers = vectorised([&] { return seat(swaps, seats.cell_id); });
    copy_listed(travellers, particles_, seated_, seats.particles, InOrder{});
    for (int seat = 0; seat < travellers; ++seat) falls[seat] = speeds_[seated_[seat]];
    copy_listed(swaps, particles_, late_stayers_, particles_, early_travellers_);
    return travellers;
  }

 private:
  static constexpr int most_cells = 64;
  /// So many values are written at a time for a cell, which mostly spares a loop over the rest.
  static constexpr int spill = 2 * lanes;

  /// Places are counted from the batch's first.
  struct ByCell {
    int begin[most_cells + 1];
    int end[most_cells];
    int stayers_end[most_cells];
    float u[most_cells], du[most_cells], w[most_cells], dw[most_cells];
    float across[most_cells], up[most_cells], bound[most_cells];

    [[nodiscard]] CellFlow flow(int cell) const { return {u[cell], du[cell], w[cell], dw[cell]}; }
    [[nodiscard]] Spell step(int cell) const { return {across[cell], up[cell], bound[cell]}; }
    [[nodiscard]] unsigned first_group(int cell) const {
      return static_cast<unsigned>(begin[cell]) / lanes;
    }
  };

  [[nodiscard]] std::size_t places_up_to(int last) const {
    return rooms_[last].first() - rooms_[0].first() + groups_of(rooms_[last].count) * lanes;
  }

  [[nodiscard]] int cells_that_fit(std::uint32_t limit) const {
    const auto most = static_cast<int>(std::min<std::uint32_t>(limit - first_, most_cells));
    int count = 1;
    while (count < most && places_up_to(count) <= most_places) ++count;
    return count;
  }

  /// Each part is compiled alone, and so has the registers to itself.
  template <class Part>
  std::invoke_result_t<Part> vectorised(const Part& part) {
    return simd::run_vectorised(team_.threads.set, part);
  }

  static unsigned lanes_before(int place, int group) {
    return simd::first_lanes(physics::larger(place - group * lanes, 0));
  }

  /// Gives all the groups of each cell's room value(cell).
  template <class Value>
  void spread(int* by_group, const Value& value) const {
    constexpr int at_once = 8;
    for (int cell = 0, count = count_; cell < count; ++cell) {
      const int its = value(cell);
      const unsigned end = cells_.first_group(cell + 1);
      for (unsigned group = cells_.first_group(cell); group < end; group += at_once) {
        std::fill_n(by_group + group, at_once, its);
      }
    }
  }

  void survey() {
    const Layout layout = job_.motion.layout;
    const CellFlow* flow = nullptr;
    for (int cell = 0, left_in_column = 0; cell < count_; ++cell, --left_in_column, ++flow) {
      if (left_in_column == 0) {
        const Place place = layout.place_of_cell(first_ + cell);
        flow = job_.motion.flow + job_.motion.flow_cell(place.column, place.level);
        left_in_column = layout.nz - place.level;
      }
      cells_.u[cell] = flow->u;
      cells_.du[cell] = flow->du;
      cells_.w[cell] = flow->w;
      cells_.dw[cell] = flow->dw;
      cells_.begin[cell] = static_cast<int>(rooms_[cell].first() - rooms_[0].first());
      cells_.end[cell] = cells_.begin[cell] + static_cast<int>(rooms_[cell].count);
    }
    cells_.begin[count_] = places_;
    const Retirements retirements = job_.cells.retirements.from(first_);
    for (int cell = 0; retirements.possible && cell < count_; ++cell) {
      if (retirements.in_cell[cell] == 0) continue;
      cells_.end[cell] = cells_.begin[cell] + drop_retired(team_, job_.cells[first_ + cell]);
    }
    team_.each_exact(count_, [this, dt = job_.motion.dt](int cell) {
      const Spell step = Spell::of(cells_.flow(cell), dt);
      cells_.across[cell] = step.across;
      cells_.up[cell] = step.up;
      cells_.bound[cell] = step.bound;
    });
    spread(owners_, [](int cell) { return cell; });
    spread(ends_, [this](int cell) { return cells_.end[cell]; });
    team_.each_exact(groups_, [ends = ends_, live = staying_](int group) {
      live[group] = lanes_before(ends[group], group);
    });
  }

  /// This and `carry` each fetch half of the next batch, while they have arithmetic to do. Fetching
  /// the arrays of ice or chemistry too costs more than it saves.
  void find_speeds() const {
    float* speeds = speeds_;
    const ParticleView particles = particles_;
    const ParticleView ahead = particles.from(most_places);
    const bool falling = job_.motion.fall_scale != 0;
    const int* ends = ends_;
    for (int first = 0, places = places_; first < places; first += lanes) {
      prefetch_group(ahead.attribute(water_volume) + first);
      prefetch_group(ahead.attribute(dry_volume) + first);
      prefetch_group(ahead.x() + first);
      if (falling) {
        simd::for_group(first, [=, end = *ends++](int i, int) {
          speeds[i] = size_of(only_if(i < end, bulk_of(particles, i)));
        });
      } else {
        std::fill_n(speeds + first, lanes, 0.0F);
      }
    }
    if (!falling) return;
    const bool by_air = job_.cells.fall.law == FallModel::Law::beard;
    if (!by_air) find_fall_speeds(team_, job_.cells.fall, places_, speeds, speeds);
    for (int index = 0; index < count_ && (by_air || job_.ice.in_use()); ++index) {
      const Cell cell = job_.cells[first_ + index];
      const int count = cells_.end[index] - cells_.begin[index];
      float* its = speeds + cells_.begin[index];
      if (by_air) find_fall_speeds(team_, cell.fall, count, its, its);
      if (job_.ice.in_use()) let_ice_fall(team_, job_.ice, cell.air, count, cell.particles, its);
    }
  }

  void carry() const {
    const MotionJob motion = job_.motion;
    const ParticleView particles = particles_;
    const ParticleView ahead = particles.from(most_places);
    float* speeds = speeds_;
    const int* owners = owners_;
    const std::uint32_t* live = staying_;
    std::uint32_t* going = going_;
    int* gone_before = gone_before_;
    int gone = 0;
    for (int group = 0, groups = groups_; group < groups; ++group) {
      const int first = group * lanes;
      prefetch_group(ahead.z() + first);
      prefetch_group(ahead.multiplicity + first);
      prefetch_group(ahead.attribute(kappa_dry_volume) + first);
      const CellFlow flow = cells_.flow(owners[group]);
      const Spell step = cells_.step(owners[group]);
      going[group] = live[group] & simd::group_mask(first, [&](int i) {
                       speeds[i] *= motion.fall_scale;
                       return carry_in_cell(flow, step, speeds[i], motion.dither, particles, i);
                     });
      gone_before[group] = gone;
      gone += std::popcount(going[group]);
    }
    gone_before[groups_] = gone;
  }

  /// Leaves only the marks of the travellers among each cell's first places, and of the stayers
  /// among its last. A cell has as many of one as of the other.
  void mark_swaps() {
    spread(ends_, [this](int cell) {
      const int travellers =
          gone_before_[cells_.first_group(cell + 1)] - gone_before_[cells_.first_group(cell)];
      cells_.stayers_end[cell] = cells_.end[cell] - travellers;
      job_.stayers[first_ + cell] = cells_.stayers_end[cell] - cells_.begin[cell];
      return cells_.stayers_end[cell];
    });
    team_.each_exact(groups_, [ends = ends_, staying = staying_, going = going_](int group) {
      const unsigned kept = lanes_before(ends[group], group);
      staying[group] &= ~(going[group] | kept);
      going[group] &= kept;
    });
  }

  /// Lists those who would be in each cell's last places after the swaps, and returns how many.
  int seat(int swaps, std::uint32_t* cell_id) const {
    const std::uint32_t* early = early_travellers_;
    const std::uint32_t* late = late_stayers_;
    std::uint32_t* swapped = swapped_;
    std::uint32_t* seated = seated_;
    team_.each(places_, [=](int i) { swapped[i] = i; });
#pragma GCC unroll 4
    for (int swap = 0; swap < swaps; ++swap) swapped[late[swap]] = early[swap];
    int seat = 0;
    for (int cell = 0, count = count_; cell < count; ++cell) {
      const int end = cells_.end[cell];
      int place = cells_.stayers_end[cell];
      for (const std::uint32_t origin = first_ + cell; place < end; place += spill, seat += spill) {
        std::memcpy(seated + seat, swapped + place, spill * sizeof *seated);
        std::fill_n(cell_id + seat, spill, origin);
      }
      seat -= place - end;
    }
    return seat;
  }

  const Job& job_;
  Team team_;
  std::uint32_t first_;
  const Room* rooms_ = job_.cells.rooms + first_;
  int count_;
  int places_ = static_cast<int>(places_up_to(count_ - 1));
  int groups_ = places_ / lanes;
  ParticleView particles_ = job_.cells.particles.from(rooms_[0].first());
  ByCell cells_;

  Scratch memory_ = team_.scratch();
  float* speeds_ = memory_.take<float>(places_);
  std::uint32_t* early_travellers_ = memory_.take<std::uint32_t>(places_ / 2 + lanes);
  std::uint32_t* late_stayers_ = memory_.take<std::uint32_t>(places_ / 2 + lanes);
  std::uint32_t* swapped_ = memory_.take<std::uint32_t>(places_ + spill);
  std::uint32_t* seated_ = memory_.take<std::uint32_t>(places_ + spill);
  // By group.
  int* owners_ = memory_.take<int>(groups_ + lanes);
  int* ends_ = memory_.take<int>(groups_ + lanes);
  int* gone_before_ = memory_.take<int>(groups_ + 1);
  std::uint32_t* going_ = memory_.take<std::uint32_t>(groups_);
  std::uint32_t* staying_ = memory_.take<std::uint32_t>(groups_);  ///< at first, all live ones
};

}  // namespace mizzle::sdm
