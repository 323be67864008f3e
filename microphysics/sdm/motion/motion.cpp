#include "microphysics/sdm/motion/motion.hpp"

#include "microphysics/sdm/backends/chosen/this_backend.hpp"
#include "microphysics/sdm/motion/follow_tracks.hpp"
#include "microphysics/sdm/particles/require.hpp"

namespace mizzle::sdm {

template <Backend B>
Motion<B>::Motion(const Domain& domain, Population<B>& population, Transit<B>& transit)
    : domain_(domain), population_(population), transit_(transit), host_flow_(domain) {
  if (B::on_device) make_room_by_cell();
  send_flow();
}

template <Backend B>
void Motion<B>::make_room_by_cell() {
  host_partings_.resize(population_.layout().cells());
  stayers_.resize(host_partings_.size());
  fit(population_.backend(), partings_, stayers_.size());
  fit(population_.backend(), first_seats_, stayers_.size() + 1);
}

template <Backend B>
void Motion<B>::send_flow() {
  if (B::on_device) send(population_.backend(), flow_, host_flow_.cells);
}

template <Backend B>
void Motion<B>::reserve(std::size_t flow_cells) {
  falls();
  fit(population_.backend(), flow_, flow_cells);
  send_flow();
}

template <Backend B>
void Motion<B>::set_flow(const FlowPart& flow) {
  host_flow_.assign(domain_, flow);
  send_flow();
}

template <Backend B>
MotionJob Motion<B>::job(double dt, bool sediment) const {
  require(positive(dt), "dt must be positive");
  require(dt <= host_flow_.longest_step, "the air crosses more columns than set_flow_part gave");
  const double legs = std::min(1000 + 2.0 * domain_.nz + 8 * host_flow_.fastest * dt, 1e9);
  return {population_.layout(),   B::on_device ? flow_.data() : host_flow_.cells.data(),
          host_flow_.columns,     sediment ? static_cast<float>(1 / domain_.dz) : 0,
          static_cast<float>(dt), static_cast<int>(legs)};
}

template <Backend B>
void Motion<B>::move(const MotionJob& job) {
  if constexpr (!B::on_device) {
    if (const double reach = host_flow_.reach(job.dt); sweep_.suits(reach)) {
      sweep_.move(job, static_cast<int>(reach));
      swept_reach_ = static_cast<int>(reach);
      return;
    }
  }
  make_room_by_cell();
  job_ = job;
  unfinished_ = true;
  population_.queue_for_each_cell(MoveWithinCell{job, partings_.data(), population_.ice()},
                                  std::span<const None>(), std::span(host_partings_));
  population_.backend().running_totals(stayers_.size(), TravellersOf{partings_.data()},
                                       first_seats_.data());
  if (!B::on_device || !last_travellers_) {
    finish();
    return;
  }
  // The margin is for a flow that quickens, and for chance.
  const double guess = 1.125 * *last_travellers_ + 6 * std::sqrt(*last_travellers_) + 64;
  depart(static_cast<std::uint32_t>(std::min<double>(guess, transit_.capacity() - lanes)));
}

template <Backend B>
bool Motion<B>::finish() {
  if (!std::exchange(unfinished_, false)) return true;
  population_.backend().wait();
  std::uint32_t total = 0;
  for (std::size_t cell = 0; cell < stayers_.size(); ++cell) {
    stayers_[cell] = host_partings_[cell].stayers;
    total += host_partings_[cell].travellers;
  }
  const bool seated = transit_.size() > 0 && total <= transit_.size();
  transit_.shorten(seated ? total : 0);
  if (!seated) depart(total);
  population_.set_counts(stayers_);
  last_travellers_ = total;
  return seated;
}

template <Backend B>
void Motion<B>::recall() {
  finish();
  if constexpr (!B::on_device) {
    if (std::exchange(swept_reach_, std::nullopt)) sweep_.recall();
  }
}

template <Backend B>
void Motion<B>::make_way_for(std::span<const Place> places) {
  finish();
  if (!swept_reach_) return;
  const auto foreseen = [layout = population_.layout(), reach = *swept_reach_](const Place& place) {
    return awaits_immigrants(layout, place.column - layout.columns.first, reach);
  };
  if (!std::ranges::all_of(places, foreseen)) recall();
}

template <Backend B>
float* Motion<B>::falls() {
  if (const std::size_t room = transit_.capacity(); falls_.size() < room) {
    population_.backend().allocate(falls_, room);
  }
  return falls_.data();
}

template <Backend B>
void Motion<B>::depart(std::uint32_t count) {
  const TransitView transit = transit_.extend(count);
  const Seats seats{first_seats_.data() + stayers_.size(), count};
  population_.for_each_cell(Depart{partings_.data(), first_seats_.data(), seats, transit, falls(),
                                   job_.fall_scale, population_.ice()});
  using Follow = FollowTracks<B::on_device>;
  constexpr std::uint32_t piece = Follow::piece;
  population_.backend().for_each_team({(count + piece - 1) / piece, piece, piece, Follow::scratch},
                                      Follow{job_, transit, falls(), seats});
}

template class Motion<ThisBackend>;

}  // namespace mizzle::sdm
