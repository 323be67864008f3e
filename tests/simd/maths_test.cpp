// The elementary functions against the standard library's, in long double.
#include "simd/maths.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <random>

#include "simd/error_function.hpp"
#include "simd/trigonometry.hpp"

namespace mizzle::maths {
namespace {

using Limits = std::numeric_limits<double>;

constexpr int samples = 20000;
constexpr double least = Limits::denorm_min();
constexpr double most = Limits::max();
constexpr double endless = Limits::infinity();

/// The error in units in the last place. NaN, infinity and the sign must be right.
double error_of(double value, long double exact) {
  const auto rounded = static_cast<double>(exact);
  if (std::isnan(rounded) || std::isnan(value)) {
    return std::isnan(rounded) && std::isnan(value) ? 0 : endless;
  }
  if (std::signbit(value) != std::signbit(rounded)) return endless;
  if (std::isinf(rounded)) return value == rounded ? 0 : endless;
  const int exponent = std::ilogb(std::max(std::abs(rounded), Limits::min()));
  return static_cast<double>(std::abs(value - exact) / std::ldexp(1.0L, exponent - 52));
}

class Maths : public testing::Test {
 protected:
  void SetUp() override {
    if (std::numeric_limits<long double>::digits < 64) GTEST_SKIP() << "long double is too short";
  }

  double between(double low, double high) {
    return static_cast<double>(low + (high - low) * std::ldexp(1.0L * random_(), -64));
  }

  /// Even in the logarithm.
  double of_size(double low, double high) {
    return std::exp(between(std::log(low), std::log(high))) * between(0.99, 1);
  }

  void note(double error, double x, double y = 0) {
    if (error > worst_.error) worst_ = {error, x, y};
  }

  void expect_within(double bound) {
    EXPECT_LE(worst_.error, bound) << "at " << std::hexfloat << worst_.x << ", " << worst_.y;
    worst_ = {};
  }

  /// Tries the edges, all sizes up to `reach` with either sign, and more closely up to `interval`.
  void check(double (*ours)(double), long double (*exact)(long double), double bound,
             double interval, double reach = most) {
    const auto at = [&](double size) {
      for (const double x : {size, -size}) note(error_of(ours(x), exact(x)), x);
    };
    for (const double x : {0.0, least, Limits::min(), 1.0, reach, endless, Limits::quiet_NaN()}) {
      at(x);
    }
    for (int sample = 0; sample < samples; ++sample) {
      at(of_size(least, reach));
      at(of_size(1e-17, 1));
      at(1 + between(-1, 1) * of_size(1e-16, 1));
      at(between(0, 3));
      at(between(0, interval));
    }
    expect_within(bound);
  }

  void try_power(double base, double exponent) {
    note(error_of(power(base, exponent), powl(base, exponent)), base, exponent);
  }

  /// With results from exp(-reach) to exp(reach).
  void try_powers(double reach) {
    for (int sample = 0; sample < samples; ++sample) {
      for (const double base :
           {of_size(least, most), between(0, 3), 1 + between(-1, 1) * of_size(1e-15, 1)}) {
        try_power(base, between(-reach, reach) / std::log(base));
      }
    }
  }

 private:
  struct Worst {
    double error = 0;
    double x = 0;
    double y = 0;
  };

  std::mt19937_64 random_{1};
  Worst worst_;
};

TEST_F(Maths, Exponential) { check(exponential, expl, 1.1, 760); }
TEST_F(Maths, ExponentialLessOne) { check(exponential_less_one, expm1l, 1.6, 760); }
TEST_F(Maths, Logarithm) { check(logarithm, logl, 1, 100); }
TEST_F(Maths, LogarithmOfOnePlus) { check(logarithm_of_one_plus, log1pl, 1.6, 100); }
TEST_F(Maths, DecimalLogarithm) { check(decimal_logarithm, log10l, 2, 100); }
TEST_F(Maths, CubeRoot) { check(cube_root, cbrtl, 1, 100); }
TEST_F(Maths, Sine) { check(sine, sinl, 1.1, 1e6, 1e6); }
TEST_F(Maths, Cosine) { check(cosine, cosl, 1.1, 1e6, 1e6); }
TEST_F(Maths, ComplementaryErrorFunction) { check(complementary_error_function, erfcl, 5, 29); }

TEST_F(Maths, SineAndCosineAreAccurateAtTheirZeros) {
  for (int sample = 0; sample < samples; ++sample) {
    const auto x =
        static_cast<double>(std::floor(of_size(1, 6e5)) * std::numbers::pi_v<long double> / 2);
    note(error_of(sine(x), sinl(x)), x);
    note(error_of(cosine(x), cosl(x)), x);
  }
  expect_within(1);
}

TEST_F(Maths, Power) {
  try_powers(10);
  expect_within(1.3);
  try_powers(760);
  expect_within(50);
}

TEST_F(Maths, AModeratePowerHasTheBitsOfPower) {
  for (int sample = 0; sample < samples; ++sample) {
    const double base = sample % 2 == 0 ? of_size(1e-299, 1e299) : between(0.999, 1.001);
    const double exponent = between(-1, 1);
    ASSERT_EQ(moderate_power(base, exponent), power(base, exponent)) << base << ", " << exponent;
  }
  EXPECT_EQ(moderate_power(1, 0.7), 1);
  EXPECT_EQ(moderate_power(0.7, 0), 1);
}

TEST_F(Maths, PowerAtItsEdges) {
  const double unknown = Limits::quiet_NaN();
  for (const double base : {0.0, least, 0.5, 1.0, 2.0, most, endless, unknown}) {
    for (const double size : {0.0, least, 0.5, 1.0, 2.0, 1e4, most, endless, unknown}) {
      try_power(base, size);
      try_power(base, -size);
    }
  }
  expect_within(1);
  EXPECT_TRUE(std::isnan(power(-1, 0.5)));
}

TEST_F(Maths, SimpleValuesAreExact) {
  EXPECT_EQ(exponential(0), 1);
  EXPECT_EQ(cosine(0), 1);
  EXPECT_EQ(complementary_error_function(0), 1);
  EXPECT_EQ(power(0.3, 0), 1);
  EXPECT_EQ(power(1, 0.3), 1);
  for (int n = -1074; n <= 1023; ++n) EXPECT_EQ(power(2, n), std::ldexp(1.0, n)) << n;
  for (int n = 1; n <= 1000; ++n) EXPECT_EQ(cube_root(n * n * n), n);
}

}  // namespace
}  // namespace mizzle::maths
