#include "microphysics/sdm/particles/transit.hpp"

#include "microphysics/sdm/backends/chosen/this_backend.hpp"

namespace mizzle::sdm {
namespace {

struct Relocate {
  TransitView from;
  TransitView to;

  MIZZLE_HOST_DEVICE void operator()(std::size_t particle) const {
    copy_particle(from.particles, particle, to.particles, particle);
    to.cell_id[particle] = from.cell_id[particle];
  }
};

struct IsEmigrant {
  const std::uint32_t* cell_id;
  std::uint32_t discard;

  MIZZLE_HOST_DEVICE bool operator()(std::uint32_t i) const { return cell_id[i] > discard; }
};

struct CountUp {
  std::uint32_t* positions;
  MIZZLE_HOST_DEVICE void operator()(std::uint32_t i) const { positions[i] = i; }
};

/// Puts a stretch ahead of the others, and marks emigrants to be discarded.
struct LineUp {
  const std::uint32_t* cell_id;
  Stretch ahead;
  std::uint32_t discard;
  std::uint32_t* keys;
  std::uint32_t* positions;

  MIZZLE_HOST_DEVICE void operator()(std::uint32_t rank) const {
    const std::uint32_t overtaken = rank - ahead.count < ahead.first ? rank - ahead.count : rank;
    const std::uint32_t position = rank < ahead.count ? ahead.first + rank : overtaken;
    positions[rank] = position;
    keys[rank] = physics::smaller(cell_id[position], discard);
  }
};

struct Arrive {
  static constexpr ScratchNeed scratch{};
  static constexpr Prefetch prefetch{.groups = 1};
  static constexpr bool retires_none = true;
  ParticleView transit;
  const std::uint32_t* order;
  const std::uint32_t* starts;

  MIZZLE_HOST_DEVICE bool concerns(std::size_t cell) const {
    return starts[cell + 1] > starts[cell];
  }

  template <class Team>
  MIZZLE_HOST_DEVICE None operator()(const Team& team, const Cell& cell, None) const {
    const std::uint32_t first = team.read(starts + cell.index);
    const auto count = static_cast<int>(team.read(starts + cell.index + 1) - first);
    const ParticleView from = transit;
    const ParticleView to = cell.particles.from(cell.count - count);
    const std::uint32_t* sources = order + first;
    team.each_in_turn(count, [=] MIZZLE_IN_TEAM(int i) { copy_particle(from, sources[i], to, i); });
    return {};
  }
};

}  // namespace

template <Backend B>
Transit<B>::Transit(Population<B>& population)
    : population_(population),
      host_starts_(population.layout().discard() + 1),
      arrivals_(population.layout().cells()) {
  fit(population.backend(), starts_, host_starts_.size());
}

template <Backend B>
TransitView Transit<B>::extend(std::size_t count) {
  require_countable(size_ + count);
  if (const std::size_t needed = size_ + count + lanes; needed > capacity()) {
    reserve(needed + needed / 4);
  }
  size_ += static_cast<std::uint32_t>(count);
  return view(size_ - count);
}

template <Backend B>
TransitView Transit<B>::extend_at_front(std::uint32_t count) requires(!B::on_device) {
  extend(count);
  const auto shift = [&](auto* values, auto* /*same*/) {
    std::shift_right(values, values + size_, count);
  };
  for_each_array(buffer_.view(), buffer_.view(), shift);
  shift(cell_id_.data(), cell_id_.data());
  ahead_.first += count;
  return view();
}

template <Backend B>
void Transit<B>::reserve(std::size_t count) {
  B& backend = population_.backend();
  ParticleBuffer<B> larger(backend, population_.particles().rows, count);
  StorageOf<B, std::uint32_t> cell_id;
  for (auto* words : {&cell_id, &positions_, &spare_, &order_}) {
    backend.allocate(*words, larger.capacity());
  }
  if (population_.layout().in_slabs()) fit(backend, keys_, larger.capacity());
  positions_count_up_ = false;
  backend.for_each(size_, Relocate{view(), {larger.view(), cell_id.data()}});
  backend.wait();
  buffer_ = std::move(larger);
  cell_id_ = std::move(cell_id);
}

template <Backend B>
std::span<const std::uint32_t> Transit<B>::emigrants() {
  const IsEmigrant test{cell_id_.data(), population_.layout().discard()};
  const int count = population_.backend().whole_team(0).list(size_, spare_.data(), test);
  return {spare_.data(), static_cast<std::size_t>(count)};
}

template <Backend B>
void Transit<B>::line_up() {
  if (size_ == 0) return;
  B& backend = population_.backend();
  const Layout& layout = population_.layout();
  const std::uint32_t* keys = cell_id_.data();
  if (ahead_.count > 0 || layout.in_slabs()) {
    fit(backend, keys_, capacity());
    backend.for_each(size_,
                     LineUp{keys, ahead_, layout.discard(), keys_.data(), positions_.data()});
    keys = keys_.data();
    positions_count_up_ = false;
  } else if (!std::exchange(positions_count_up_, true)) {
    backend.for_each(capacity(), CountUp{positions_.data()});
  }
  backend.sort({keys, positions_.data(), size_, layout.discard(), spare_.data(), order_.data(),
                starts_.data()},
               host_starts_);
}

template <Backend B>
bool Transit<B>::may_have_departures() const {
  return size_ > 0 &&
         (B::on_device || host_starts_.back() > host_starts_[population_.layout().cells()]);
}

template <Backend B>
void Transit<B>::deliver() {
  if (size_ == 0) return;
  population_.backend().wait();
  for (std::size_t cell = 0; cell < arrivals_.size(); ++cell) {
    arrivals_[cell] = host_starts_[cell + 1] - host_starts_[cell];
  }
  population_.admit(arrivals_);
  population_.for_each_cell(Arrive{buffer_.view(), order_.data(), starts_.data()});
  size_ = 0;
  ahead_ = {};
}

template class Transit<ThisBackend>;

}  // namespace mizzle::sdm
