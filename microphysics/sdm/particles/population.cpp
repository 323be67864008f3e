#include "microphysics/sdm/particles/population.hpp"

#include <cstring>

#include "microphysics/sdm/backends/chosen/this_backend.hpp"
#include "microphysics/sdm/particles/require.hpp"
#include "microphysics/sdm/particles/team_copies.hpp"

namespace mizzle::sdm {
namespace {

struct PrepareBeardFall {
  const Air* air;
  BeardFall* beard;
  MIZZLE_HOST_DEVICE void operator()(std::size_t cell) const {
    beard[cell] = beard_fall_in(air[cell]);
  }
};

struct DropRetired {
  static constexpr ScratchNeed scratch = scratch_to_drop_retired;

  template <class Team>
  MIZZLE_HOST_DEVICE std::uint32_t operator()(const Team& team, const Cell& cell, None) const {
    return drop_retired(team, cell);
  }
};

}  // namespace

template <Backend B>
Population<B>::Population(B& backend, const Settings& settings)
    : backend_(backend),
      settings_(settings),
      layout_(Layout::of(settings.domain)),
      table_(settings),
      store_(backend, rows_on_backend(), RoomPlan::of(settings, B::on_device)),
      by_cell_(layout_.cells()) {
  send(backend, emptied_, by_cell_);
  if (B::on_device) {
    send(backend, device_air_mass_, settings.domain.air_mass);
    fit(backend, device_air_, layout_.cells());
  }
  if (ice().in_use()) send(backend, rimed_, std::vector<double>(layout_.cells()));
  const FallTable table(settings.fall_speed);
  fall_.law = table.law;
  if (table.law == FallModel::Law::beard) fit(backend, beard_, layout_.cells());
  if (const int nodes = static_cast<int>(table.radii.size()); nodes > 0) {
    fall_.table = {send(backend, fall_radii_, table.radii),
                   send(backend, fall_speeds_, table.speeds), nodes};
    fall_.even_table = {fall_speeds_.data(), nodes,
                        static_cast<float>(nodes - 1) / table.radii.back()};
  }
}

template <Backend B>
Rows Population<B>::rows_on_backend() {
  Rows rows = table_.rows;
  rows.rules = send(backend_, rules_, table_.rules);
  return rows;
}

template <Backend B>
void Population<B>::set_air(std::span<const Air> air) {
  require(air.size() == layout_.cells(), "set_air needs a value for each held cell");
  // A box's air never changes.
  if (has_air() && std::memcmp(air_.data(), air.data(), air.size_bytes()) == 0) return;
  air_.assign(air.begin(), air.end());
  air_prepared_ = false;
}

template <Backend B>
void Population<B>::prepare_air() {
  if (std::exchange(air_prepared_, true)) return;
  const Air* sent = B::on_device ? send(backend_, device_air_, air_) : air_.data();
  if (fall_.law == FallModel::Law::beard) {
    backend_.for_each(air_.size(), PrepareBeardFall{sent, beard_.data()});
  }
}

template <Backend B>
void Population<B>::wait_for_retirements() {
  backend_.wait();
  may_have_retired_ = *backend_.flag() != 0;
}

template <Backend B>
void Population<B>::drop_retired() {
  if (may_have_retired_) wait_for_retirements();
  if (!may_have_retired_) return;
  for_each_cell(DropRetired{}, {}, std::span(by_cell_));
  set_counts(by_cell_);
}

template <Backend B>
void Population<B>::set_counts(std::span<const std::uint32_t> counts) {
  store_.set_counts(counts);
  *backend_.flag() = 0;
  may_have_retired_ = false;
  last_task_ = nullptr;
  ++revision_;
}

template <Backend B>
void Population<B>::admit(std::span<const std::uint32_t> arrivals) {
  store_.admit(arrivals);
  last_task_ = nullptr;
  ++revision_;
}

template <Backend B>
Retirements Population<B>::retirements() {
  return {emptied_.data(), backend_.flag(), std::exchange(may_have_retired_, true)};
}

template <Backend B>
Teams Population<B>::teams_for(ScratchNeed scratch) const {
  return {layout_.cells(), size() / layout_.cells(), fullest(), scratch};
}

template <Backend B>
Cells Population<B>::begin_task(const std::type_info& task, bool by_whole_team) {
  // With more cells than one, a team's scratch goes from cell to cell, and shared memory is lost.
  const std::type_info* last = std::exchange(last_task_, &task);
  const bool led_on_device = B::on_device && !by_whole_team;
  const bool as_left = layout_.cells() == 1 && !led_on_device && last != nullptr && *last == task;
  // The host cannot read a device's fall laws, and works out its own.
  const bool prepared = led_on_device || !B::on_device;
  if (prepared) prepare_air();
  const Air* air = led_on_device ? device_air_.data() : air_.data();
  return {led_on_device ? store_.rooms() : rooms().data(),
          has_air() ? air : nullptr,
          led_on_device ? device_air_mass_.data() : settings_.domain.air_mass.data(),
          prepared ? beard_.data() : nullptr,
          layout_,
          particles(),
          fall_,
          settings_.seed,
          {emptied_.data(), backend_.flag(), may_have_retired_},
          as_left};
}

template class Population<ThisBackend>;

}  // namespace mizzle::sdm
