#include "microphysics/sdm/memory_needed.hpp"

#include <omp.h>

#include "microphysics/sdm/backends/cpu/backend.hpp"
#include "microphysics/sdm/chemistry/cell_chemistry.hpp"
#include "microphysics/sdm/condensation/cell_ice.hpp"
#include "microphysics/sdm/motion/cell_flow.hpp"
#include "microphysics/sdm/sampling/sampling_tasks.hpp"

namespace mizzle::sdm {
namespace {

/// A size that is absurd must still give an estimate.
std::size_t whole(double count) { return static_cast<std::size_t>(std::min(count, 1e17)); }

double travellers_of(const Settings& settings) {
  const double share = has_grid(settings.domain) ? settings.travelling_share : 0;
  return std::max(expected_particles(settings) * share, settings.additions.at_once);
}

bool has_chemistry(const Settings& settings) { return settings.chemistry.first_row >= 0; }

/// That of the task with the most working arrays.
ScratchNeed largest_scratch(const Settings& settings) {
  static_assert(ExchangeArrays::need.per_item >= scratch_with_ice.per_item + 4);
  if (has_chemistry(settings)) return ExchangeArrays::need;
  return settings.ice.first_row >= 0 ? scratch_with_ice : GrowthArrays::need;
}

Teams largest_teams(const Settings& settings) {
  const auto usual = static_cast<double>(settings.per_cell);
  // The fullest of a grid's cells is some standard deviations above the usual.
  const double full = usual + settings.additions.in_one_cell;
  const double most = has_grid(settings.domain) ? full + 5 * std::sqrt(full) : full;
  const double cells = held_cells(settings.domain);
  return {static_cast<std::uint32_t>(std::min(cells, 1e9)),
          whole(expected_particles(settings) / cells), whole(most), largest_scratch(settings)};
}

double state_bytes(const Settings& settings) {
  return static_cast<double>(AttributeTable(settings).rows.particle_bytes());
}

double room_bytes(const Settings& settings, double groups) {
  return groups * lanes * state_bytes(settings) *
         (1 + 1.0 / ParticleStore<cpu::Backend>::holding_share);
}

/// A traveller also has its fall speed, its destination, and the sort's three or four arrays.
double transit_bytes(const Settings& settings, double travellers) {
  const bool in_slabs = Layout::of(settings.domain).in_slabs();
  return travellers * (state_bytes(settings) + (in_slabs ? 24.5 : 20));
}

/// Of what is there only if the settings ask for it: riming, tagged particles, and counts of
/// collisions.
double optional_bytes(const Settings& settings) {
  const double tagged = 1.0 * settings.marks.tags * settings.domain.members.count;
  const double counted = settings.collisions.rain_radius > 0 ? held_cells(settings.domain) : 0;
  const double icy = settings.ice.first_row >= 0 ? held_cells(settings.domain) : 0;
  return 1.125 * (icy * sizeof(double) +
                  tagged * (sizeof(Place) + 8 + 8.0 * AttributeTable(settings).rows.count) +
                  counted * sizeof(CollisionCounts));
}

/// A sweep holds far fewer travellers at once than the transit would, but not every move is one.
double needed_on_cpu(const Settings& settings) {
  const Teams teams = largest_teams(settings);
  const double scratch = std::min<double>(teams.count, omp_get_max_threads()) * 4.0 *
                         static_cast<double>(teams.scratch.words_for(teams.most_items));
  return room_bytes(settings, RoomPlan::groups_for(settings, false)) +
         transit_bytes(settings, travellers_of(settings)) + scratch +
         400 * held_cells(settings.domain);
}

double needed_on_device(const Settings& settings) {
  const Provision given = provision_for(settings);
  const device::WorkingMemory& working = given.working;
  const std::size_t working_bytes = 4 * working.scratch_words + working.temporary_bytes * 9 / 8 +
                                    working.post_bytes + working.reply_bytes;
  // Small arrays are rounded up.
  const double by_cell =
      120 * held_cells(settings.domain) + 18.0 * usual_flow_cells(settings) + 400e3;
  return room_bytes(settings, static_cast<double>(given.groups)) +
         transit_bytes(settings, static_cast<double>(given.travellers)) + by_cell +
         static_cast<double>(working_bytes + given.partial_sum_bytes + 5 * given.sources);
}

}  // namespace

Provision provision_for(const Settings& settings) {
  const Domain& domain = settings.domain;
  const double cells = held_cells(domain);
  const double particles = expected_particles(settings);
  const double faces =
      2.0 * ((domain.open_sides ? domain.nz : 0) + (domain.open_top ? domain.nx : 0));
  const double inflows =
      faces * domain.members.count * static_cast<double>(settings.distributions.size());

  // Collisions have more fixed words than condensation.
  Teams teams = largest_teams(settings);
  teams.scratch.extra = 1024;
  const std::size_t scratch =
      device::Backend::scratch_words_for(teams, device::Device::least_shared_words);
  // For the radix sorts of the travellers and of a large cell, and the scan over the cells.
  const double temporary =
      std::max(9 * travellers_of(settings), 0.5 * teams.most_items) + cells / 8;
  // Cells' values cross in one piece, and particles and spectra in as many as they need.
  const double mail = 32768 + std::min(particles, 16e6);
  const double posted = has_chemistry(settings) ? sizeof(AirWithGases) : 64;
  return {
      whole(RoomPlan::groups_for(settings, true)),
      whole(travellers_of(settings)),
      whole(std::max(inflows, settings.additions.at_once)),
      whole(particles / 2 + 1024),
      {scratch, whole(temporary + 32768), whole(mail + posted * cells + inflows * sizeof(Source)),
       whole(mail + cells * sizeof(CellMoments))}};
}

double memory_needed(const Settings& settings, BackendName backend) {
  return optional_bytes(settings) +
         (backend == BackendName::cpu ? needed_on_cpu(settings) : needed_on_device(settings));
}

}  // namespace mizzle::sdm
