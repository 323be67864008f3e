#include "microphysics/sdm/particles/particle_store.hpp"

#include "microphysics/sdm/backends/chosen/this_backend.hpp"
#include "microphysics/sdm/particles/team_copies.hpp"

namespace mizzle::sdm {
namespace {

MIZZLE_HOST_DEVICE void prefetch_room(const ParticleView& particles, std::size_t first,
                                      std::uint32_t groups) {
  for_each_array(particles, particles, [=](const auto* values, const auto* /*same*/) {
    prefetch_groups(values, first, first + physics::smaller(groups, 8U));
  });
}

struct CopyGroups {
  ParticleView from;
  ParticleView to;
  const Shift* shifts;
  std::size_t count;

  template <class Team>
  MIZZLE_HOST_DEVICE void operator()(const Team& team, std::size_t index) const {
    if constexpr (!Team::on_device) {
      // Rooms that move are far apart, and each array of each would be a wait for memory.
      if (const std::size_t soon = index + 2; soon < count) {
        prefetch_room(from, shifts[soon].from, shifts[soon].groups);
        prefetch_room(to, shifts[soon].to, shifts[soon].groups);
      }
    }
    const Shift shift = shifts[index];
    copy_particles(team, static_cast<int>(shift.groups) * lanes,
                   from.from(std::size_t{shift.from} * lanes),
                   to.from(std::size_t{shift.to} * lanes));
  }
};

}  // namespace

template <Backend B>
ParticleStore<B>::ParticleStore(B& backend, const Rows& rows, RoomPlan plan)
    : backend_(backend), plan_(std::move(plan)), buffer_(backend, rows, 0) {
  fit(backend, rooms_, plan_.rooms().size());
}

template <Backend B>
void ParticleStore<B>::reserve(std::size_t groups) {
  buffer_ = allocate(groups);
  plan_.set_capacity(groups);
}

template <Backend B>
ParticleBuffer<B> ParticleStore<B>::allocate(std::size_t groups) {
  // A device wants few launches, and a processor a buffer that stays in its cache.
  const std::size_t share = groups * lanes / holding_share;
  const std::size_t held = B::on_device ? share : std::min<std::size_t>(share, 16384);
  holding_ = ParticleBuffer<B>(backend_, view().rows, held + chunk);
  return {backend_, view().rows, groups * lanes};
}

template <Backend B>
const Room* ParticleStore<B>::rooms() {
  if (!std::exchange(rooms_sent_, true)) send(backend_, rooms_, plan_.rooms());
  return rooms_.data();
}

template <Backend B>
void ParticleStore<B>::set_counts(std::span<const std::uint32_t> counts) {
  plan_.set_counts(counts);
  rooms_sent_ = false;
}

template <Backend B>
void ParticleStore<B>::admit(std::span<const std::uint32_t> arrivals) {
  ParticleBuffer<B> larger;
  const std::span<const Shift> shifts =
      plan_.admit(arrivals, [&](std::size_t groups) { larger = allocate(groups); });
  rooms_sent_ = false;
  if (larger.capacity() == 0) return shift_in_place(shifts);

  in_pieces(backend_, shifts.size(), backend_.posts_that_fit(sizeof(Shift)),
            [&](std::size_t first, std::size_t count) {
              copy(view(), larger.view(), backend_.post(shifts.subspan(first, count)), count);
            });
  buffer_ = std::move(larger);
}

template <Backend B>
void ParticleStore<B>::shift_in_place(std::span<const Shift> shifts) {
  for (std::size_t next = 0; next < shifts.size();) {
    out_.clear();
    back_.clear();
    std::uint32_t held = 0;
    for (; next < shifts.size() && held + shifts[next].groups <= holding_.capacity() / lanes;
         ++next) {
      const Shift& shift = shifts[next];
      out_.push_back({shift.from, held, shift.groups});
      back_.push_back({held, shift.to, shift.groups});
      held += shift.groups;
    }
    if (backend_.posts_that_fit(2 * sizeof(Shift)) < out_.size()) backend_.wait();
    const Shift* out = backend_.post(std::span<const Shift>(out_));
    const Shift* back = backend_.post(std::span<const Shift>(back_));
    copy(view(), holding_.view(), out, out_.size());
    copy(holding_.view(), view(), back, back_.size());
  }
}

template <Backend B>
void ParticleStore<B>::copy(const ParticleView& from, const ParticleView& to, const Shift* shifts,
                            std::size_t count) {
  const Teams teams{static_cast<std::uint32_t>(count), 64, chunk, {}};
  backend_.for_each_team(teams, CopyGroups{from, to, shifts, count});
}

template class ParticleStore<ThisBackend>;

}  // namespace mizzle::sdm
