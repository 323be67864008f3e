// Elementary functions without branches or library calls, so that loops over them vectorise and
// give the same bits on every instruction set. The float forms are good to a few units in the
// last place; the double forms are the standard library's.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "microphysics/physics/host_device.hpp"

namespace mizzle::physics {

template <class T>
MIZZLE_HOST_DEVICE T smaller(T a, T b) {
  return b < a ? b : a;
}

template <class T>
MIZZLE_HOST_DEVICE T larger(T a, T b) {
  return a < b ? b : a;
}

template <class T>
MIZZLE_HOST_DEVICE T clamped(T value, T low, T high) {
  return smaller(larger(value, low), high);
}

template <class To, class From>
MIZZLE_HOST_DEVICE To same_bits(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

/// The nearest double. Unlike a cast, it vectorises without AVX-512.
MIZZLE_HOST_DEVICE double to_double(std::uint64_t count) {
  const double high = same_bits<double>((count >> 32) | 0x4530000000000000U) - 0x1.00000001p84;
  return high + same_bits<double>((count & 0xffffffffU) | 0x4330000000000000U);
}

/// c0 + c1 x + c2 x^2 + ...
template <class Real, class... Rest>
MIZZLE_HOST_DEVICE Real polynomial(Real x, double c0, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return static_cast<Real>(c0);
  } else {
    return static_cast<Real>(c0) + x * polynomial(x, rest...);
  }
}

MIZZLE_HOST_DEVICE double cube_root(double x) { return std::cbrt(x); }
MIZZLE_HOST_DEVICE double logarithm(double x) { return std::log(x); }
MIZZLE_HOST_DEVICE double exponential(double x) { return std::exp(x); }
MIZZLE_HOST_DEVICE double exponential_less_one(double x) { return std::expm1(x); }

/// For x >= 0.
MIZZLE_HOST_DEVICE float cube_root(float x) {
  // A third of the exponent guesses x^(-1/3) to 4 %. Two series in the defect refine it.
  const auto third =
      static_cast<std::int32_t>(static_cast<float>(same_bits<std::int32_t>(x)) * (1.0F / 3));
  auto inverse = same_bits<float>(0x54a23000 - third);
  const float defect = 1 - (x * inverse) * (inverse * inverse);
  inverse *= polynomial(defect, 1.0, 1.0 / 3, 2.0 / 9, 14.0 / 81);
  const float root = x * inverse * inverse;
  return root + root * (2.0F / 3) * (1 - root * inverse);
}

/// For x > 0. Zero gives about -88.
MIZZLE_HOST_DEVICE float logarithm(float x) {
  const auto bits = same_bits<std::int32_t>(x);
  const std::int32_t exponent = (bits - 0x3f3504f3) >> 23;  // leaves a mantissa around 1
  const auto mantissa = same_bits<float>(bits - exponent * (1 << 23));
  const float s = (mantissa - 1) / (mantissa + 1);
  return static_cast<float>(exponent) * 0.69314718F +
         s * polynomial(s * s, 2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7);
}

/// Arguments are held within +-60, so that products of a few results stay finite.
MIZZLE_HOST_DEVICE float exponential(float x) {
  x = clamped(x, -60.0F, 60.0F);
  constexpr float shift = 12582912;  // adding 1.5 * 2^23 rounds to a whole number
  const float shifted = x * 1.44269504F + shift;
  const float doublings = shifted - shift;
  const float rest = (x - doublings * 0.693359375F) + doublings * 2.12194440e-4F;
  const auto scale = same_bits<float>((same_bits<std::uint32_t>(shifted) + 127U) << 23);
  return scale * polynomial(rest, 1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720);
}

/// For x >= 0. The relative error grows to 3e-6 at x = 1, a Kelvin term at one nanometre.
MIZZLE_HOST_DEVICE float exponential_less_one(float x) {
  const float quarter = 0.25F * x;
  float result = quarter * polynomial(quarter, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120);
  result *= result + 2;
  return result * (result + 2);
}

}  // namespace mizzle::physics
