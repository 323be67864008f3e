// Elementary functions that give the same bits everywhere. The double forms come from simd/. The
// float forms have no branches, so that loops over them vectorise, and are good to a few units in
// the last place.
#pragma once

#include <cmath>
#include <cstdint>

#include "microphysics/physics/host_device.hpp"
#include "simd/error_function.hpp"
#include "simd/maths.hpp"
#include "simd/trigonometry.hpp"

namespace mizzle::physics {

using maths::clamped;
using maths::complementary_error_function;
using maths::cosine;
using maths::cube_root;
using maths::decimal_logarithm;
using maths::exponential;
using maths::exponential_less_one;
using maths::larger;
using maths::logarithm;
using maths::logarithm_of_one_plus;
using maths::moderate_power;
using maths::polynomial;
using maths::power;
using maths::same_bits;
using maths::sine;
using maths::smaller;

/// The nearest double. Unlike a cast, it vectorises without AVX-512.
MIZZLE_HOST_DEVICE double to_double(std::uint64_t count) {
#ifdef __CUDA_ARCH__
  return static_cast<double>(count);
#else
  const double high = same_bits<double>((count >> 32) | 0x4530000000000000U) - 0x1.00000001p84;
  return high + same_bits<double>((count & 0xffffffffU) | 0x4330000000000000U);
#endif
}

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

/// For x >= 0 (Abramowitz & Stegun 4.4.49).
MIZZLE_HOST_DEVICE float arc_tangent(float x) {
  const float least = smaller(x, 1 / larger(x, 1.0F));
  const float angle =
      least * polynomial(least * least, 1.0, -0.3333314528, 0.1999355085, -0.1420889944,
                         0.1065626393, -0.0752896400, 0.0429096138, -0.0161657367, 0.0028662257);
  return x > 1 ? 1.57079633F - angle : angle;
}

}  // namespace mizzle::physics
