// The Hall and Long boxes against a deterministic solver.
#include "tests/model/smoluchowski.hpp"

#include "microphysics/physics/collision_efficiency.hpp"
#include "microphysics/physics/fall_speed.hpp"
#include "microphysics/physics/sphere.hpp"
#include "tests/model/on_model.hpp"

namespace mizzle::testing {
namespace {

using physics::volume_of;

/// How far the solver may be from the truth, as its own test bounds it.
constexpr double solver_error = 0.002;

TEST(SmoluchowskiSolver, MatchesGolovin) {
  const double mean = volume_of(30.531e-6);
  Smoluchowski solver(8388608, mean, [](double large, double small) {
    return 1500 * (volume_of(large) + volume_of(small));
  });
  const double water = solver.moment(1);
  solver.advance(1200);
  const double growth = std::exp(1500.0 * 8388608 * mean * 1200);
  EXPECT_NEAR(solver.moment(0) * growth / 8388608, 1, solver_error);
  EXPECT_NEAR(solver.moment(1) / water, 1, 1e-9);
  EXPECT_NEAR(solver.moment(2) / (2 * 8388608 * mean * mean * growth * growth), 1, solver_error);
  for (const double radius : {50e-6, 100e-6, 200e-6}) {
    EXPECT_NEAR(solver.mass_share_above(radius),
                1 - golovin_mass_share(1200, 1e-6, radius / 2) -
                    golovin_mass_share(1200, radius / 2, radius),
                solver_error);
  }
}

class SmoluchowskiBox : public OnModel {
 protected:
  template <class Efficiency>
  static void compare(const char* kernel, int interval, Efficiency efficiency) {
    const double density = physics::dry_density_of(293.15, 101325, 0);
    const auto fall =
        physics::BeardFall<double>::in({293.15, 101325, density, physics::viscosity_of(293.15),
                                        physics::surface_tension_of(293.15)});
    Smoluchowski solver(70e6, volume_of(15e-6), [&](double large, double small) {
      return physics::pi * std::pow(large + small, 2) * std::abs(fall(large) - fall(small)) *
             efficiency(static_cast<float>(large), static_cast<float>(small));
    });
    // Even slices in ln r resolve the rare large drops that start the rain. With the shipped
    // case's smaller drops, chance decides so much that a comparison would show little.
    const Records records = run("hall", {{"collisions.kernel", kernel},
                                         {"particles.sampling", "log_uniform"},
                                         {"particles.per_cell", "8192"},
                                         {"box.volume", "1e6 m3"},
                                         {"drops.cloud.radius", "15 um"},
                                         {"drops.cloud.concentration", "70 cm-3"},
                                         {"run.members", "16"},
                                         {"output.interval", std::to_string(interval)},
                                         {"run.duration", std::to_string(4 * interval)}});
    for (std::size_t index = 1; index < records.size(); ++index) {
      solver.advance(interval);
      const auto shares = [&](const char* name, double whole) {
        std::vector<double> values = records[index].values.at(name);
        for (double& value : values) value /= whole;
        return Sample(values);
      };
      const Sample number = shares("number_concentration", 70e6);
      const Sample rain = shares("rain_water_content", records[0]["liquid_water_content"]);
      EXPECT_NEAR(number.mean, solver.moment(0) / 70e6, 4 * number.standard_error + solver_error)
          << records[index].time;
      EXPECT_NEAR(rain.mean, solver.mass_share_above(50e-6), 4 * rain.standard_error + solver_error)
          << records[index].time;
      EXPECT_LT(rain.standard_error, 0.02);
    }
    EXPECT_GT(solver.mass_share_above(50e-6), 0.5);
  }
};

TEST_P(SmoluchowskiBox, Hall) {
  compare("hall", 250, [](float large, float small) {
    return physics::hall_efficiency(physics::hall_table.data(), large, small);
  });
}

TEST_P(SmoluchowskiBox, Long) {
  compare("long", 250,
          [](float large, float small) { return physics::long_efficiency(large, small); });
}

MIZZLE_ON_ALL_BACKENDS(SmoluchowskiBox);

}  // namespace
}  // namespace mizzle::testing
