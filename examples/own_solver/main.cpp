// Super-droplets driven by someone else's flow solver, with a collision kernel of their own.
// A cloud drifts in a sheared wind and rains out. The solver carries the vapour by upwind steps.
#include <cmath>
#include <cstdio>
#include <mizzle/sdm.hpp>
#include <numbers>
#include <vector>

namespace sdm = mizzle::sdm;

namespace {

constexpr int nx = 8;
constexpr int nz = 10;
constexpr int cells = nx * nz;
constexpr double dz = 50;
constexpr double air_mass = 1.1 * 100 * dz;  // kg in a cell 100 m wide and 1 m deep
constexpr double dt = 2;

/// It knows nothing of cells, pairs or multiplicities.
double turbulent_kernel(sdm::Drop large, sdm::Drop small) {
  const double reach = large.radius + small.radius;
  return std::numbers::pi * reach * reach * std::hypot(large.fall_speed - small.fall_speed, 0.02);
}

/// The mass flux [kg s-1] to the right, by level.
double wind(int level) { return 0.004 * air_mass * level; }

void advect(const std::vector<sdm::Air>& air, std::vector<sdm::Forcing>& forcing) {
  for (int cell = 0; cell < cells; ++cell) {
    const sdm::Air& upwind = air[(cell + cells - nz) % cells];
    const double courant = wind(cell % nz) * dt / air_mass;
    forcing[cell] = {air[cell], 0};  // an inverse heat capacity of 0 holds the temperature
    forcing[cell].air.vapour += courant * (upwind.vapour - air[cell].vapour);
  }
}

double water_in(sdm::SuperDroplets& drops, const std::vector<sdm::Air>& air) {
  double water = 0;
  for (const sdm::Air& cell : air) water += air_mass * cell.vapour;
  for (const sdm::CellMoments& sums : drops.moments(0.5e-6, 25e-6)) {
    water += 1000 * (sums.aerosol_water_volume + sums.cloud_water_volume + sums.rain_water_volume);
  }
  return water;
}

}  // namespace

int main() {
  sdm::Settings settings;
  settings.domain = {nx, nz, {0, nx}, {0, 1}, dz, std::vector<double>(nz, air_mass)};
  settings.distributions = {{.modes = {{sdm::Shape::exponential, 1, 14e-6}}, .aerosol = false}};
  settings.collisions.kernel = sdm::Kernel::custom;
  settings.collisions.custom = turbulent_kernel;
  const auto drops = sdm::make_super_droplets(settings);

  std::vector<sdm::Air> air(cells, {.temperature = 283.15, .dry_density = 1.1, .vapour = 8.54e-3});
  std::vector<sdm::Batch> cloud;
  std::vector<double> x_flux(cells + nz);
  for (int face = 0; face < cells + nz; ++face) x_flux[face] = wind(face % nz);
  for (int cell = 0; cell < cells; ++cell) {
    if (cell % nz >= 6)
      cloud.push_back({0, cell / nz, cell % nz, 0, 64, 1e8 * air_mass, air[cell]});
  }
  drops->sample(cloud);
  drops->sort_by_cell();
  drops->set_flow(x_flux, std::vector<double>(cells + nx));

  const double initial = water_in(*drops, air);
  double fallen = 0;
  std::vector<sdm::CollisionRecord> records(cells);
  std::vector<sdm::Forcing> forcing(cells);
  for (int step = 0; step < 600; ++step) {
    drops->set_air(air);
    drops->move(dt, true);
    for (const sdm::Departure& left : drops->sort_by_cell())
      fallen += 1000 * left.ground.water_volume;
    drops->collide(dt, step, records);
    advect(air, forcing);
    const auto condensed = drops->condense({.dt = dt}, forcing);
    for (int cell = 0; cell < cells; ++cell) {
      air[cell].vapour = forcing[cell].air.vapour - condensed[cell].water;
    }
  }
  std::printf("%.1f kg of rain fell; the water budget is off by %.1e\n", fallen,
              (water_in(*drops, air) + fallen) / initial - 1);
}
