// mizzle validate.
#include <fmt/core.h>

#include <cstdio>

#include "model/agreement.hpp"
#include "model/commands.hpp"
#include "model/hardware.hpp"
#include "model/progress.hpp"
#include "model/validation/experiments.hpp"

namespace mizzle::model {

const std::vector<Experiment>& experiments() {
  static const std::vector<Experiment> all{
      {"golovin", golovin_checks},      {"constant", constant_checks}, {"product", product_checks},
      {"berry", berry_checks},          {"parcel", parcel_checks},     {"eddy", eddy_checks},
      {"srivastava", srivastava_checks}};
  return all;
}

// Each rank runs the boxes and parcels for itself, which proves its own processor or GPU.
int validate_command(const io::CommandLine& command, dynamics::Communicator& world) {
  const double started = wall_clock();
  const Hardware hardware = choose_hardware(command, world);
  const Runner runner{{hardware.backend}, &world};
  const auto print = [&](const std::string& line, bool always) {
    if (always || (world.rank() == 0 && !command.quiet)) std::puts(line.c_str());
    std::fflush(stdout);
  };
  print(fmt::format("{:<11}{:<42}{:>12}{:>12}{:>11}", "case", "quantity", "measured", "expected",
                    "tolerance"),
        false);
  std::int64_t counts[] = {0, 0};
  auto& [checked, missed] = counts;
  for (const Experiment& experiment : experiments()) {
    for (const Check& check : experiment.run(runner)) {
      ++checked;
      missed += check.passes() ? 0 : 1;
      const std::string miss =
          world.size() > 1 ? fmt::format("MISS on rank {}", world.rank()) : "MISS";
      print(fmt::format("{:<11}{:<42}{:12.6g}{:12.6g}{:11.3g}  {}", experiment.name, check.what,
                        check.measured, check.expected, check.tolerance,
                        check.passes() ? "ok" : miss),
            !check.passes());
    }
  }
  world.maximum(counts);
  print(fmt::format("{} of {} checks met on {} in {}", checked - missed, checked,
                    name_of(hardware.backend), duration_in_words(wall_clock() - started)),
        world.rank() == 0);
  return missed == 0 ? exit_done : exit_failed;
}

}  // namespace mizzle::model
