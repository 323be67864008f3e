// The values of all output variables at one time.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/output/variable.hpp"

namespace mizzle::model {

struct Record {
  double time = 0;
  double interval_start = 0;                          ///< of its means and sums
  std::map<std::string, std::vector<double>> values;  ///< each in the order of its dimensions

  /// A variable's first value: its only one, for a box, a parcel or a domain mean of one member.
  double operator[](const std::string& name) const { return values.at(name).front(); }
  bool operator==(const Record&) const = default;
};

/// Whether a record at this step is one that a longer run would have too.
bool on_output_interval(const io::Case& settings, std::int64_t step);

/// Is shown each variable as it is made, and says whether the record should keep it.
using Sieve = std::function<bool(const std::string& name, const Values& values)>;

/// Every rank calls this, and rank 0 gets the values. It changes nothing. Throws SharedFailure if
/// the particles are not finite.
Record look_at(Simulation& simulation, const Variables& variables, const Sieve& keeps = {});
/// Likewise, but a record that is on the output interval starts the totals afresh.
Record take_record(Simulation& simulation, const Variables& variables, const Sieve& keeps = {});

}  // namespace mizzle::model
