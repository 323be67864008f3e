// Motion on the CPU. Most particles stay in their cell, and one vector pass over the cell moves
// them. The others are collected from many cells, and followed together a leg at a time.
#include "microphysics/sdm/cpu/backend.hpp"
#include "microphysics/sdm/cpu/fall_speeds.hpp"

namespace mizzle::sdm::cpu {
namespace {

constexpr int piece = 256;  // particles of a cell taken at once

class Travellers {
 public:
  [[nodiscard]] bool nearly_full() const { return count_ > piece; }

  void add(std::uint32_t particle, int member, const Track& track) {
    particle_[count_] = particle;
    member_[count_] = member;
    set(count_++, track);
  }

  void follow(const MotionJob& job, const ParticleView& particles) {
    const Layout layout = job.layout;
    const float* flow = &job.flow->u;
    for (int leg = 0; count_ > 0;) {
      for (int i = count_; i < padded(count_); ++i) set(i, {});
      // Nearly all need two legs. A further leg of no time leaves a finished track as it is.
      for (const int last = leg + (leg == 0 ? 2 : 1); leg < last; ++leg) {
        for_padded(0, count_, [&](int i, int) {
          const Track track = get(i);
          const int level = physics::smaller(track.level, layout.nz - 1);
          const int entry = 4 * (track.column * layout.nz + level);
          const Track next = next_leg(
              layout, {flow[entry], flow[entry + 1], flow[entry + 2], flow[entry + 3]}, track);
          x_[i] = next.x;
          z_[i] = next.z;
          time_[i] = next.time;
          column_[i] = next.column;
          level_[i] = track.level < layout.nz ? next.level : track.level;
        });
      }
      const int count = std::exchange(count_, 0);
      for (int i = 0; i < count; ++i) {
        if (time_[i] > 0 && leg < job.max_legs) {
          add(particle_[i], member_[i], get(i));
        } else {
          job.arrive(particles, particle_[i], member_[i], get(i));
        }
      }
    }
  }

 private:
  static constexpr int capacity = 2 * piece + lanes;

  [[nodiscard]] Track get(int i) const {
    return {x_[i], z_[i], fall_[i], time_[i], column_[i], level_[i]};
  }

  void set(int i, const Track& track) {
    x_[i] = track.x;
    z_[i] = track.z;
    fall_[i] = track.fall;
    time_[i] = track.time;
    column_[i] = track.column;
    level_[i] = track.level;
  }

  alignas(64) float x_[capacity], z_[capacity], fall_[capacity], time_[capacity];
  alignas(64) int column_[capacity], level_[capacity], member_[capacity];
  alignas(64) std::uint32_t particle_[capacity];
  int count_ = 0;
};

/// Moves those of `count` particles from `first` on that stay in the cell, and lists the others.
void move_within_cell(const Population& population, const MotionJob& job, std::uint32_t cell,
                      const Place& place, std::uint32_t first, int count, Travellers& travellers) {
  const ParticleView particles = population.particles.from(first);
  alignas(64) float radius[piece];
  alignas(64) float speed[piece];
  alignas(64) int leaves[piece];
  if (job.fall_scale > 0) {
    for_group(padded(count) - lanes, [&](int i, int) { radius[i] = 0; });
    for_exact(0, count, [&](int i, int) { radius[i] = wet_radius(particles, i); });
    fall_speeds(job.fall, cell, radius, speed, count);
  } else {
    for_padded(0, count, [&](int i, int) { speed[i] = 0; });
  }

  const CellFlow flow = job.flow[place.column * job.layout.nz + place.level];
  const float dt = job.dt;
  const float fall_scale = job.fall_scale;
  const int too_long = dt > flow.horizon() ? 1 : 0;
  for_group(padded(count) - lanes, [&](int i, int) { leaves[i] = 0; });
  for_exact(0, count, [&](int i, int) {
    const Track track{particles.x[i], particles.z[i], speed[i] * fall_scale, dt, 0, 0};
    const Point end = carried(flow, track, dt);
    const int leaving = (outside_cell(end.x) | outside_cell(end.z) ? 1 : 0) | too_long;
    leaves[i] = leaving;
    particles.x[i] = physics::smaller(leaving != 0 ? track.x : end.x, last_fraction);
    particles.z[i] = physics::smaller(leaving != 0 ? track.z : end.z, last_fraction);
  });

  int leavers[piece];
  const int leaver_count = list_where(0, count, leavers, [&](int i) { return leaves[i] != 0; });
  for (int entry = 0; entry < leaver_count; ++entry) {
    const int i = leavers[entry];
    if (particles.cell_id[i] != cell) continue;  // emptied since the last sort
    travellers.add(
        first + i, place.member,
        {particles.x[i], particles.z[i], speed[i] * fall_scale, dt, place.column, place.level});
  }
}

}  // namespace

void Backend::move(const Population& population, const MotionJob& job) {
  for_cells(population, [&](std::uint32_t begin, std::uint32_t end, int /*thread*/) {
    with(workers_.set, [population, job, begin, end] {
      Travellers travellers;
      for (std::uint32_t cell = begin; cell < end; ++cell) {
        const Place place = job.layout.place_of_cell(cell);
        const std::uint32_t last = population.cell_start[cell + 1];
        for (std::uint32_t first = population.cell_start[cell]; first < last; first += piece) {
          const int count = static_cast<int>(std::min<std::uint32_t>(piece, last - first));
          move_within_cell(population, job, cell, place, first, count, travellers);
          if (travellers.nearly_full()) travellers.follow(job, population.particles);
        }
      }
      travellers.follow(job, population.particles);
    });
  });
}

}  // namespace mizzle::sdm::cpu
