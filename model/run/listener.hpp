// Whoever started a run: a terminal, or Python. Every rank has one.
#pragma once

#include "model/output/record.hpp"
#include "model/run/hardware.hpp"

namespace mizzle::model {

/// What a run has done since it began or was resumed.
struct RunTotals {
  double seconds = 0;
  std::int64_t steps = 0;
  double super_droplets = 0;   ///< the mean over the records, or 0 if there was none
  dynamics::Traffic traffic;   ///< sent by rank 0 in the steps
  sdm::DeviceCounters device;  ///< of rank 0 in the steps
};

class Listener {
 public:
  virtual ~Listener() = default;

  virtual void say(const std::string& /*line*/) {}
  /// Something that even a quiet run should tell.
  virtual void insist(const std::string& /*line*/) {}
  virtual void warn(const std::string& /*warning*/) {}

  // In the order in which they come.

  /// The input is good, and the costly part of the set-up follows.
  virtual void before_particles() {}
  virtual void after_set_up(Simulation& /*simulation*/, const Hardware& /*hardware*/) {}
  virtual void before_steps(std::int64_t /*step*/, std::int64_t /*last_step*/) {}
  /// Asked after each step. Anything but 0 stops the run, and is handed back as the reason.
  virtual int stop_request() { return 0; }
  /// If not, `take` gets a record without values, and a large one need never be held whole.
  [[nodiscard]] virtual bool wants_values() const { return false; }
  virtual void take(const Record& /*record*/) {}
  virtual void after_step(std::int64_t /*step*/) {}
  virtual void after_steps(Simulation& /*simulation*/, const RunTotals& /*totals*/) {}
};

}  // namespace mizzle::model
