// The backends, their teams and the instruction sets against each other.
#include <gmock/gmock.h>

#include "simd/instruction_set.hpp"
#include "tests/microphysics/sdm/collisions/trace.hpp"
#include "tests/microphysics/sdm/rig.hpp"

namespace mizzle::testing {
namespace {

class Parity : public OnBackend {
  Threads one_{1};
};

void expect_same(const Rows& found, const Rows& expected) {
  ASSERT_EQ(table_of(found).multiplicities, table_of(expected).multiplicities);
  ASSERT_EQ(table_of(found).attributes, table_of(expected).attributes);
  for (std::size_t i = 0; i < found.size(); ++i) {
    ASSERT_EQ(found[i].place.column, expected[i].place.column);
    ASSERT_EQ(found[i].place.level, expected[i].place.level);
    ASSERT_EQ(found[i].place.x, expected[i].place.x);
    ASSERT_EQ(found[i].place.z, expected[i].place.z);
  }
}

TEST_P(Parity, EachCollisionRoutine) {
  std::vector<Kernel> kernels;
  for (const Named<Kernel>& kernel : kernel_names) kernels.push_back(kernel.value);
  for (unsigned variant = 0; variant < 3 * kernels.size(); ++variant) {
    Settings settings = grid_settings(3, 4, 1e-2);
    settings.extra_attributes = 1;
    const Kernel kernel = settings.collisions.kernel = kernels[variant % kernels.size()];
    settings.collisions.coefficient =
        kernel == Kernel::golovin ? 1e3 : (kernel == Kernel::constant ? 1e-9 : 1e16);
    settings.collisions.substeps = variant % 5 == 0 ? 0 : 1;
    settings.collisions.breakup = {static_cast<BreakupModel>(variant / kernels.size()), 0.5, 1e-5};
    settings.collisions.efficiency_table = {
        {1e-5, 1e-4}, {0.1, 0.3, 1}, {0.1, 0.4, 0.2, 0.7, 1, 2}};
    settings.fall_speed = {static_cast<FallLaw>((variant + variant / kernels.size()) % 3),
                           {1e-5, 2e-4, 2e-3},
                           {0.01, 1.5, 8}};
    const Rows start = random_rows(settings, 500, variant);
    Rig cpu(settings, BackendName::cpu, start);
    Rig device(settings, GetParam(), start);
    for (int step = 0; step < 2; ++step) {
      const Trace expected = trace_substep(*cpu.drops, 1, step, cpu.records);
      const Trace found = trace_substep(*device.drops, 1, step, device.records);
      ASSERT_EQ(found.live, expected.live);
      ASSERT_EQ(found.order, expected.order);
      ASSERT_EQ(found.firsts, expected.firsts);
      ASSERT_EQ(found.kernel, expected.kernel);
      ASSERT_EQ(found.times_max, expected.times_max);
      ASSERT_EQ(found.probability, expected.probability);
      ASSERT_EQ(found.triggers, expected.triggers);
      ASSERT_EQ(found.gamma, expected.gamma);
    }
    expect_same(device.rows(), cpu.rows());
    for (std::size_t cell = 0; cell < cpu.records.size(); ++cell) {
      EXPECT_EQ(device.records[cell].deficit, cpu.records[cell].deficit);
      EXPECT_EQ(device.records[cell].frequency, cpu.records[cell].frequency);
    }
  }
}

/// Collides and condenses cells that start with `count` particles each, some of which vanish.
Rows large_cells(BackendName backend, int cells, int count) {
  Settings settings = grid_settings(1, cells, 0.02 * count);
  Rows rows = random_rows(settings, cells * count, 1);
  rows.insert(rows.begin() + 100, 50, drop(10, 2e-8));
  Rig rig(settings, backend, rows, air_with_humidity(0.99));
  const std::vector<Forcing> forcing(cells, {air_with_humidity(0.995), 1e-3});
  rig.drops->condense({0.1}, forcing);
  for (int step = 0; step < 2; ++step) rig.collide(0.01, step);
  const Rows left = rig.rows();
  EXPECT_LT(left.size(), rows.size());
  EXPECT_GT(rig.records[0].frequency, 0);
  return left;
}

TEST_P(Parity, TeamsOfEverySizeGiveTheBitsOfOneThread) {
  for (const auto& [cells, count] : {std::pair{1, 1500}, {1, 3000}, {5, 9000}, {1, 70000}}) {
    const Rows expected = large_cells(BackendName::cpu, cells, count);
    expect_same(large_cells(GetParam(), cells, count), expected);
  }
}

TEST(CpuTeams, ThreadsThatShareALargeCellGiveTheBitsOfOne) {
  const auto with = [](int count) {
    const Threads threads(count);
    return large_cells(BackendName::cpu, 1, 70000);
  };
  expect_same(with(3), with(1));
}

// One thread takes them a chunk at a time. Two threads take a cell each, a loop at a time.
TEST(CpuTeams, LargeCellsHaveTheSameBitsWholeOrByChunk) {
  const auto with = [](int count) {
    const Threads threads(count);
    return large_cells(BackendName::cpu, 4, 9000);
  };
  expect_same(with(2), with(1));
}

// From 2^18 a CPU shuffles in another way.
TEST_P(Parity, ACellTooLargeForTheCacheHasTheseBitsOnAnyThreads) {
  const Rows expected = large_cells(GetParam(), 1, 300'000);
  for (const int count : {1, 3}) {
    const Threads threads(count);
    expect_same(large_cells(BackendName::cpu, 1, 300'000), expected);
  }
}

/// Samples, moves, admits and sorts, and then condenses if asked.
Rows a_few_steps(BackendName backend, Growth growth, bool condense, bool collide = false,
                 Sampling sampling = Sampling::balanced) {
  Settings settings = grid_settings(6, 5, 100);
  settings.domain.open_sides = true;
  settings.distributions = {{{{Shape::lognormal, 1, 1e-7, 2.5}}, true, 0.6},
                            {{{Shape::exponential_radius, 1, 3e-5, 1}}, false, 0}};
  settings.sampling = sampling;
  settings.condensation.growth = growth;
  const Air air = air_with_humidity(0.999);
  Rig rig(settings, backend, {}, air);
  std::vector<Batch> batches;
  std::vector<Inflow> inflows;
  for (int cell = 0; cell < 60; ++cell) {
    batches.push_back({0, cell / 10, cell / 2 % 5, cell % 2, 37, cell % 2 == 0 ? 1e10 : 1e7, air});
    if (cell < 10) inflows.push_back({batches.back(), Face::left, 0.3});
  }
  rig.drops->sample(batches);
  rig.drops->sort_by_cell();
  set_flow(*rig.drops, 6, 5,
           [](int column, int level) { return eddy(6, 5, 60)(column, level) - 30 * level; });
  const std::vector<Forcing> forcing(30, {air_with_humidity(1.004), 1e-3});
  for (int step = 0; step < 3; ++step) {
    rig.drops->move_at(step, 1, true);
    rig.drops->admit(inflows, 1, true, step);
    rig.drops->sort_by_cell();
    if (collide) rig.collide(100, step);
    rig.drops->break_up_spontaneously(1e5, step);
  }
  if (condense) rig.drops->condense({3}, forcing);
  return rig.rows();
}

TEST_P(Parity, SamplingMotionInflowSortingAndSpontaneousBreakup) {
  for (const Sampling sampling : {Sampling::quantile, Sampling::log_uniform, Sampling::balanced}) {
    expect_same(a_few_steps(GetParam(), Growth::full, false, false, sampling),
                a_few_steps(BackendName::cpu, Growth::full, false, false, sampling));
  }
}

TEST_P(Parity, Condensation) {
  for (const Growth growth : {Growth::full, Growth::simple}) {
    expect_same(a_few_steps(GetParam(), growth, true), a_few_steps(BackendName::cpu, growth, true));
  }
}

TEST_P(Parity, Sums) {
  const auto sums = [](BackendName backend, int per_cell) {
    Settings settings = grid_settings(3, 4);
    settings.per_cell = per_cell;
    const Rig rig(settings, backend, random_rows(settings, 12 * per_cell, 1));
    std::vector<double> all;
    for (const CellMoments& cell : rig.drops->moments(1e-6, 3e-5)) {
      all.insert(all.end(), {cell.super_droplets, cell.aerosol_number, cell.cloud_water_volume,
                             cell.rain_water_volume, cell.cloud_radius_squared, cell.radius_sixth});
    }
    for (const double value : rig.drops->moment({true, 2.5})) all.push_back(value);
    // The second takes a device several passes.
    for (const auto& [bins, by_cell] : {std::pair{9, false}, {1000, true}}) {
      for (const BinContent& bin : rig.drops->spectra({1e-8, 1e-3, bins}, by_cell)) {
        all.insert(all.end(), {bin.number, bin.water_volume});
      }
    }
    return all;
  };
  for (const int per_cell : {100, 800}) {
    EXPECT_EQ(sums(GetParam(), per_cell), sums(BackendName::cpu, per_cell));
  }
}

/// A device guesses from the last move how many will travel. Here it is wrong by far, both ways.
Rows after_gusts(BackendName backend, bool meddle) {
  Settings settings = grid_settings(5, 4);
  settings.travelling_share = 0.05;
  const Rows rows = random_rows(settings, 2000, 2);
  Rig rig(settings, backend, rows);
  std::uint64_t step = 0;
  for (const double strength : {0.01, 2.0, 0.0, 0.3, 0.3, 3.0}) {
    set_flow(*rig.drops, 5, 4, eddy(5, 4, strength));
    rig.drops->move_at(++step, 1, strength > 1);
    if (meddle && step == 2) set_flow(*rig.drops, 5, 4, eddy(5, 4, -1));
    if (meddle && step == 4) rig.drops->add(table_of({rows[0]}));
    if (meddle && step == 6) rig.drops->immigrate(table_of({rows[1]}), table_of({rows[2]}));
    rig.drops->sort_by_cell();
  }
  return rig.rows();
}

TEST_P(Parity, AFlowThatChangesAbruptly) {
  for (const bool meddle : {false, true}) {
    expect_same(after_gusts(GetParam(), meddle), after_gusts(BackendName::cpu, meddle));
  }
}

MIZZLE_ON_DEVICES(Parity);

class InstructionSets : public ::testing::TestWithParam<simd::InstructionSet> {};

TEST_P(InstructionSets, GiveTheBitsOfTheBaseline) {
  if (simd::chosen_instruction_set() < GetParam()) {
    GTEST_SKIP() << "this build or processor has no " << simd::name_of(GetParam());
  }
  const auto with = [](const char* set) {
    setenv("MIZZLE_SIMD", set, 1);
    Particles result = table_of(a_few_steps(BackendName::cpu, Growth::full, true, true));
    unsetenv("MIZZLE_SIMD");
    return result;
  };
  const Particles baseline = with("baseline");
  const Particles wider = with(GetParam() == simd::InstructionSet::avx2 ? "avx2" : "avx512");
  EXPECT_EQ(wider.multiplicities, baseline.multiplicities);
  EXPECT_EQ(wider.attributes, baseline.attributes);
}

INSTANTIATE_TEST_SUITE_P(, InstructionSets,
                         ::testing::Values(simd::InstructionSet::avx2,
                                           simd::InstructionSet::avx512));

}  // namespace
}  // namespace mizzle::testing
