// A CPU sweeps strips of columns unless it has too many threads for that, and then sends every
// traveller through the transit, as a device does. Both must leave the same order.
#include <omp.h>

#include "simd/instruction_set.hpp"
#include "tests/microphysics/sdm/rig.hpp"

namespace mizzle::testing {
namespace {

enum class Between { nothing, sample, add, immigrate_anywhere };

enum class Fall { rogers_yau, beard, table, ice, none };

struct Crossing {
  const char* name;
  int nx;
  int members;
  double wind;  ///< columns per step
  bool open = false;
  Range held{0, nx};
  Between between = Between::nothing;  ///< the move and the sort
  int per_column = 100;
  int crowd = 0;  ///< more in one cell
  Fall fall = Fall::rogers_yau;
  int vanishing = 0;  ///< drops that have been retired when the first move comes
};

constexpr int swept_levels = 5;

Settings settings_for(const Crossing& crossing) {
  Settings settings = grid_settings(crossing.nx, swept_levels, 1, crossing.members);
  settings.domain.columns = crossing.held;
  settings.domain.open_sides = crossing.open;
  settings.fall_speed.law = crossing.fall == Fall::beard ? FallLaw::beard : FallLaw::rogers_yau;
  if (crossing.fall == Fall::table)
    settings.fall_speed = {FallLaw::table, {1e-4, 2e-4}, {0.7, 1.6}};
  settings.extra_attributes = 1;
  if (crossing.fall == Fall::ice) {
    settings.attributes = ice_attributes();
    settings.ice.first_row = standard_attributes + settings.extra_attributes;
  }
  settings.distributions = {{{{Shape::lognormal, 1, 1e-6, 2}}, false}};
  return settings;
}

/// In the held columns from `first` on, of every member.
Rows scattered(const Settings& settings, int first, int columns, unsigned seed,
               int per_column = 100) {
  Rows rows = random_rows(settings, per_column * columns * settings.domain.members.count, seed);
  for (std::size_t index = 0; index < rows.size(); ++index) {
    Place& place = rows[index].place;
    place.column = settings.domain.columns.first + first + place.column % columns;
    place.member = static_cast<int>(index) % settings.domain.members.count;
    if (settings.ice.first_row < 0) continue;
    const double ice = index % 3 == 0 ? rows[index].water() : 0;
    rows[index].attributes.insert(rows[index].attributes.end(), {ice, 0, 0, 0, 1});
  }
  return rows;
}

/// Every value that some steps give, in order.
std::vector<double> history(const Crossing& crossing, int threads) {
  const Settings settings = settings_for(crossing);
  const int width = crossing.held.count;
  Rows initial = scattered(settings, 0, width, 1, crossing.per_column);
  for (Row row : scattered(settings, 0, 1, 2, crossing.crowd)) {
    row.place.column = row.place.level = 2;
    initial.push_back(row);
  }
  for (Row row : scattered(settings, 0, width, 3, crossing.vanishing)) {
    row.attributes = {volume_of(2e-8), 0, 0, 0};
    initial.insert(initial.begin(), row);
  }
  const int usual_threads = omp_get_max_threads();
  omp_set_num_threads(threads);
  Rig rig(settings, BackendName::cpu, initial);
  omp_set_num_threads(usual_threads);
  set_flow(*rig.drops, crossing.nx, swept_levels, [&](int column, int level) {
    return eddy(crossing.nx, swept_levels, 4.0 / std::max(crossing.nx, 8))(column, level) -
           crossing.wind * level;
  });

  if (crossing.vanishing > 0) {
    const std::vector<Forcing> forcing(rig.air.size(), {plain_air, 1e-3});
    EXPECT_GT(rig.drops->condense({0.1}, forcing)[swept_levels].vanished, 0);
  }

  std::vector<double> values;
  const auto note = [&](const Rows& rows) {
    for (const Row& row : rows) {
      const Place& at = row.place;
      values.insert(values.end(), {static_cast<double>(row.multiplicity), 1.0 * at.member,
                                   1.0 * at.column, 1.0 * at.level, at.x, at.z});
      values.insert(values.end(), row.attributes.begin(), row.attributes.end());
    }
  };
  for (unsigned step = 0; step < 6; ++step) {
    rig.drops->move_at(step, 1, crossing.fall != Fall::none);
    if (width < crossing.nx) {
      Particles gone;
      rig.drops->emigrants(gone);
      note(rows_of(gone));
      Rows from_below = scattered(settings, 0, 1, 10 + step);
      for (const Row& row : scattered(settings, width - 1, 1, 20 + step)) from_below.push_back(row);
      rig.drops->immigrate(table_of(from_below), table_of(scattered(settings, 0, 1, 30 + step)));
    }
    const Particles anywhere = table_of(scattered(settings, 0, width, 40 + step));
    if (crossing.between == Between::add) rig.drops->add(anywhere);
    if (crossing.between == Between::immigrate_anywhere) rig.drops->immigrate(anywhere, {});
    if (crossing.between == Between::sample) {
      const Batch batch{0, crossing.held.first + 6, 2, 0, 9, 1e6, plain_air};
      rig.drops->sample_at(step, {&batch, 1});
    }
    for (const Departure& gone : rig.drops->sort_by_cell()) {
      values.insert(values.end(), {gone.ground.water_volume, gone.outflow.water_volume});
    }
    note(rig.rows());
  }
  return values;
}

Crossing in_a_breeze(const char* name, Fall fall, int vanishing = 0) {
  Crossing crossing{name, 24, 1, 0.4};
  crossing.fall = fall;
  crossing.vanishing = vanishing;
  return crossing;
}

TEST(Sweep, LeavesTheOrderThatTheTransitGives) {
  const Crossing crossings[] = {
      {"an eddy", 24, 1, 0},
      {"to the left", 24, 1, -0.4},
      {"three columns to the left", 48, 1, -2.4},
      {"three columns to the right", 48, 1, 2.4},
      {"open sides", 24, 1, 0.4, true},
      {"members that strips cut", 7, 5, -0.4},
      {"members of one column", 1, 24, 0.4},
      {"a slab", 30, 2, -0.4, false, {12, 18}},
      {"sampled before the sort", 30, 1, 0.4, false, {2, 24}, Between::sample},
      {"added before the sort", 24, 1, 0.4, false, {0, 24}, Between::add},
      {"immigrants from afar", 24, 1, 0.4, false, {0, 24}, Between::immigrate_anywhere},
      {"several waves to a column", 12, 1, -0.4, false, {0, 12}, Between::nothing, 1500},
      {"a crowded cell", 24, 1, 0.4, false, {0, 24}, Between::nothing, 100, 6000},
      {"mostly empty cells", 24, 30, 0.4, false, {0, 24}, Between::nothing, 3},
      in_a_breeze("speeds that follow the air", Fall::beard),
      in_a_breeze("a table of speeds", Fall::table),
      in_a_breeze("ice", Fall::ice),
      in_a_breeze("no fall", Fall::none),
      in_a_breeze("retired particles", Fall::beard, 30)};
  for (const Crossing& crossing : crossings) {
    const std::vector<double> by_transit = history(crossing, 13);
    ASSERT_GT(by_transit.size(), 50'000U) << crossing.name;
    for (const int threads : {1, 2, 3}) {
      EXPECT_TRUE(history(crossing, threads) == by_transit) << crossing.name << " on " << threads;
    }
    // AVX-512 places travellers in a way of its own.
    for (const auto set : {simd::InstructionSet::baseline, simd::InstructionSet::avx2}) {
      if (set >= simd::chosen_instruction_set()) break;
      setenv("MIZZLE_SIMD", set == simd::InstructionSet::avx2 ? "avx2" : "baseline", 1);
      EXPECT_TRUE(history(crossing, 2) == by_transit) << crossing.name << " with " << name_of(set);
      unsetenv("MIZZLE_SIMD");
    }
  }
}

}  // namespace
}  // namespace mizzle::testing
