#include "model/output/core_variables.hpp"

#include <fmt/core.h>

#include <cmath>

#include "microphysics/physics/constants.hpp"
#include "microphysics/physics/elementary.hpp"
#include "model/output/spectra.hpp"

namespace mizzle::model {
namespace {

using physics::water_density;

double total_number(Cell c) {
  return (c.sums.aerosol_number + c.sums.cloud_number + c.sums.rain_number + c.ice.number) /
         c.volume;
}

double liquid_water(Cell c) {
  return water_density *
         (c.sums.aerosol_water_volume + c.sums.cloud_water_volume + c.sums.rain_water_volume +
          (c.ice.water_volume - c.ice.frozen_volume)) /
         c.volume;
}

double cloud_water(Cell c) { return water_density * c.sums.cloud_water_volume / c.volume; }
double rain_water(Cell c) { return water_density * c.sums.rain_water_volume / c.volume; }

double effective_radius(Cell c) {
  return c.sums.cloud_number > 0 ? c.sums.cloud_radius_cubed / c.sums.cloud_radius_squared
                                 : fill_value;
}

/// Decibels over 1 mm6 m-3.
double reflectivity(Cell c) {
  return c.sums.radius_sixth > 0
             ? 10 * physics::decimal_logarithm(64e18 * c.sums.radius_sixth / c.volume)
             : fill_value;
}

Values vapour_path(Snapshot& snapshot) {
  const dynamics::Grid& grid = snapshot.simulation().grid();
  const double area = grid.width * grid.depth;
  return snapshot.totals(snapshot.field([&](Cell c) { return c.air.vapour * c.air_mass / area; }));
}

/// `value` takes the sums of a cell that has cloud or rain.
Variable of_drops(Description about, double (*value)(const sdm::Census& sums)) {
  const auto values = [value](Snapshot& snapshot) {
    const std::vector<sdm::Census>& census = snapshot.census();
    return snapshot.field([&](Cell c) {
      return census[c.index].drop_number > 0 ? value(census[c.index]) : fill_value;
    });
  };
  return Variable{std::move(about), Over::cells, values}.sometimes_missing().noting(
      "By number; missing where there are none");
}

double mean_radius(const sdm::Census& sums) { return sums.drop_radius / sums.drop_number; }

double radius_deviation(const sdm::Census& sums) {
  const double mean = mean_radius(sums);
  return std::sqrt(std::max(0.0, sums.drop_radius_squared / sums.drop_number - mean * mean));
}

Values activated_concentration(Snapshot& snapshot) {
  const std::vector<sdm::Census>& census = snapshot.census();
  return snapshot.field([&](Cell c) { return census[c.index].activated_number / c.volume; });
}

Values parcel_height(Snapshot& snapshot) {
  Simulation& simulation = snapshot.simulation();
  const double height = simulation.environment().lift(simulation.time()).height;
  return snapshot.field([height](Cell) { return height; });
}

constexpr Presence in_a_parcel{"In a parcel only", [](const io::Case& settings) {
                                 return settings.run.environment == io::Environment::parcel;
                               }};

// clang-format off
Variables first_variables() { return {
  field({"number_concentration", "m-3", "number of all particles"}, total_number),
  field({"aerosol_concentration", "m-3", "number of particles below the cloud radius"},
        [](Cell c) { return c.sums.aerosol_number / c.volume; }),
  field({"cloud_concentration", "m-3", "number of cloud droplets"},
        [](Cell c) { return c.sums.cloud_number / c.volume; })
      .standard("number_concentration_of_cloud_liquid_water_particles_in_air"),
  field({"rain_concentration", "m-3", "number of raindrops"},
        [](Cell c) { return c.sums.rain_number / c.volume; }),
  field({"liquid_water_content", "kg m-3", "water in haze, cloud and rain"}, liquid_water)
      .standard("mass_concentration_of_liquid_water_in_air").noting("And the meltwater on ice"),
  field({"cloud_water_content", "kg m-3", "water in cloud droplets"}, cloud_water)
      .standard("mass_concentration_of_cloud_liquid_water_in_air"),
  field({"rain_water_content", "kg m-3", "water in raindrops"}, rain_water)
      .standard("mass_concentration_of_rain_in_air"),
  field({"cloud_water_mixing_ratio", "kg kg-1", "cloud water per mass of dry air"},
        [](Cell c) { return water_density * c.sums.cloud_water_volume / c.air_mass; })
      .standard("cloud_liquid_water_mixing_ratio"),
  field({"rain_water_mixing_ratio", "kg kg-1", "rain water per mass of dry air"},
        [](Cell c) { return water_density * c.sums.rain_water_volume / c.air_mass; }),
  field({"effective_radius", "m", "effective radius of cloud droplets"}, effective_radius)
      .sometimes_missing().noting("Σ ξ r³/Σ ξ r²; missing where there are none"),
  field({"reflectivity", "dBZ", "radar reflectivity factor"}, reflectivity)
      .standard("equivalent_reflectivity_factor").sometimes_missing()
      .noting("Σ ξ (2r)⁶/V over all particles; missing where there are none"),
  field({"super_droplet_count", "1", "super-droplets in the cell"},
        [](Cell c) { return c.sums.super_droplets; }),

  field({"temperature", "K", "air temperature"}, [](Cell c) { return c.air.temperature; })
      .standard("air_temperature"),
  field({"pressure", "Pa", "air pressure"}, [](Cell c) { return pressure_of(c.air); })
      .standard("air_pressure"),
  field({"dry_air_density", "kg m-3", "density of dry air"}, [](Cell c) { return c.dry_density; })
      .noting("On a grid, the cell's fixed mass of dry air over V"),
  field({"dry_potential_temperature", "K", "potential temperature of dry air"},
        [](Cell c) { return c.dry_potential_temperature(); }),
  field({"vapour_mixing_ratio", "kg kg-1", "water vapour per mass of dry air"},
        [](Cell c) { return c.air.vapour; }).standard("humidity_mixing_ratio"),
  field({"relative_humidity", "1", "relative humidity, 1 when saturated"},
        [](Cell c) { return c.relative_humidity(); }).standard("relative_humidity"),
  field({"u", "m s-1", "horizontal velocity"}, [](Cell c) { return c.u(); })
      .standard("x_wind").noting("At the cell's centre"),
  field({"w", "m s-1", "vertical velocity"}, [](Cell c) { return c.w(); })
      .standard("upward_air_velocity").noting("At the cell's centre"),

  path({"cloud_water_path", "kg m-2", "domain mean of cloud water per area"}, cloud_water)
      .standard("atmosphere_mass_content_of_cloud_liquid_water"),
  path({"rain_water_path", "kg m-2", "domain mean of rain water per area"}, rain_water),
  path({"liquid_water_path", "kg m-2", "domain mean of haze, cloud and rain per area"},
       liquid_water),
  Variable{{"vapour_path", "kg m-2", "domain mean of water vapour per area"}, Over::domain,
           vapour_path}.standard("atmosphere_mass_content_of_water_vapor").only(on_a_grid),

  budget_residual("water", "water"),
  budget_residual("aerosol", "dry aerosol volume"),
};}

Variables later_variables() { return {
  Variable{{"height", "m", "height of the parcel above its start"}, Over::cells, parcel_height}
      .only(in_a_parcel),
  of_drops({"mean_radius", "m", "mean radius of cloud and rain drops"}, mean_radius),
  of_drops({"radius_deviation", "m", "standard deviation of the radius of cloud and rain drops"},
           radius_deviation),
  Variable{{"activated_concentration", "m-3", "number of particles above their critical radius"},
           Over::cells, activated_concentration}.noting("With all drops that have no core"),
};}
// clang-format on

}  // namespace

Variable path(Description about, double (*content)(Cell)) {
  const auto values = [content](Snapshot& snapshot) {
    const dynamics::Grid& grid = snapshot.simulation().grid();
    return snapshot.totals(
        snapshot.field([&](Cell c) { return content(c) * grid.dz() / grid.nx; }));
  };
  return Variable{std::move(about), Over::domain, values}.only(on_a_grid);
}

Variables core_variables() {
  Variables variables = of_first_release(first_variables());
  for (const Variables& more : {later_variables(), spectrum_variables()}) {
    variables.insert(variables.end(), more.begin(), more.end());
  }
  return variables;
}

Variable moment_variable(const io::Case::Moment& moment) {
  const bool dry = moment.of == io::MomentOf::dry_radius;
  const double power = moment.order - 3;
  const bool whole = power == std::round(power);
  Description about{
      moment.name, whole && power != 0 ? fmt::format("m{:g}", power) : "1",
      fmt::format("moment of order {:g} of the {} radius", moment.order, dry ? "dry" : "wet")};
  if (moment.min_radius > 0) about.long_name += fmt::format(", from {:g} m", moment.min_radius);
  if (std::isfinite(moment.max_radius))
    about.long_name += fmt::format(", below {:g} m", moment.max_radius);
  // CF's units have whole powers only.
  if (!whole) about.long_name += fmt::format(", in units of m^{:g}", power);

  const sdm::Moment asked{dry, moment.order, moment.min_radius, moment.max_radius};
  return {about, Over::cells, [asked](Snapshot& snapshot) {
            const auto sums = snapshot.simulation().particles().moment(asked);
            return snapshot.field([&](Cell c) { return sums[c.index] / c.volume; });
          }};
}

}  // namespace mizzle::model
