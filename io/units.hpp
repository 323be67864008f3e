// Conversion to SI through UDUNITS-2, with everyday spellings added and its leniency taken away.
#pragma once

#include <string>

namespace mizzle::io {

class UnitConversion {
 public:
  /// An empty `from` is `to` itself, and "1" is a pure number. Throws InputError with the cause.
  UnitConversion(const std::string& from, const std::string& to);

  /// Rounded to 15 digits if the units differ, so that 0.04 um and 40 nm give the same bits.
  double operator()(double value) const;
  [[nodiscard]] double scale() const { return scale_; }

 private:
  double scale_ = 1;
  double offset_ = 0;
};

}  // namespace mizzle::io
