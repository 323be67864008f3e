// Exponentials, logarithms and roots in double precision. Maths libraries differ in their last
// bits, so these use only operations that IEEE 754 rounds exactly, and give the same bits on every
// processor and GPU. They must be compiled without fused multiplication and addition.
#pragma once

#include <cmath>
#include <cstdint>

#include "simd/arithmetic.hpp"

namespace mizzle::maths {
namespace detail {

// The high part has 32 bits, so that its product with a count of doublings is exact.
inline constexpr double log_two_high = 0x1.62e42feep-1;
inline constexpr double log_two_low = 0x1.a39ef35793c76p-33;

// Beyond this, either way, an exponential has overflowed or underflowed.
inline constexpr double exponential_range = 750;

/// For |n| <= 1022.
MIZZLE_HOST_DEVICE double two_to_the(std::int32_t n) {
  return same_bits<double>(static_cast<std::uint64_t>(n + 1023) << 52);
}

/// x 2^n. Two factors reach the subnormal numbers and infinity with one rounding.
MIZZLE_HOST_DEVICE double doubled(double x, std::int32_t n) {
  if (n >= -1022 && n <= 1022) return x * two_to_the(n);
  return x * two_to_the(n >> 1) * two_to_the(n - (n >> 1));
}

/// 2^doublings (1 + head + tail)
struct ExponentialParts {
  std::int32_t doublings;
  double head;
  double tail;
};

/// Of high + low, where |high| <= exponential_range and low is a small correction.
MIZZLE_HOST_DEVICE ExponentialParts exponential_parts(double high, double low = 0) {
  const Whole doublings = nearest_whole(high * 1.4426950408889634);
  const double head = high - doublings.value * log_two_high;
  const double correction = low - doublings.value * log_two_low;
  const double rest = head + correction;
  // Meets (exp(r) - 1 - r)/r^2 at the 10 Chebyshev nodes of |r| <= ln(2)/2, worked to 60 digits.
  const double series = quick_polynomial(
      rest, 0.5000000000000001, 0.16666666666666669, 0.041666666666624164, 0.008333333333330065,
      0.0013888888917196719, 0.00019841269863040545, 2.4801521322368692e-05, 2.7557268480310024e-06,
      2.7620075879983367e-07, 2.5100375832561234e-08);
  return {doublings.integer, head, correction + rest * rest * series};
}

/// exp(high + low), where low is a small correction that their sum would lose.
MIZZLE_HOST_DEVICE double exponential_of_sum(double high, double low) {
  if (!(std::abs(high) < exponential_range)) return high < 0 ? 0 : high + infinity();
  const auto [doublings, head, tail] = exponential_parts(high, low);
  return doubled(1 + (head + tail), doublings);
}

/// With x = 2^doublings (1 + excess), ln x = doublings ln 2 + 2 atanh(ratio).
struct LogarithmParts {
  double doublings;
  double excess;
  double ratio;   ///< excess/(2 + excess)
  double series;  ///< 2 atanh(ratio)/ratio - 2
};

inline constexpr std::uint64_t one_doubling = std::uint64_t{1} << 52;

MIZZLE_HOST_DEVICE LogarithmParts logarithm_parts_of_bits(std::uint64_t bits) {
  // Counting from the bits of sqrt(1/2) leaves a mantissa around 1, and |ratio| < 0.172.
  const std::uint64_t beyond = bits - 0x3fe6a09e667f3bcd;
  const std::int32_t doublings = static_cast<std::int32_t>(beyond >> 32) >> 20;
  const auto mantissa = same_bits<double>(bits - (beyond & -one_doubling));
  const double ratio = (mantissa - 1) / (mantissa + 1);
  const double square = ratio * ratio;
  // Meets 2/3 + 2 square/5 + ... at the 8 Chebyshev nodes of its range, worked to 60 digits.
  return {static_cast<double>(doublings), mantissa - 1, ratio,
          square * quick_polynomial(square, 0.6666666666666666, 0.4000000000000088,
                                    0.28571428570803614, 0.22222222391713917, 0.18181795640132906,
                                    0.15386239702814658, 0.13268773138656886, 0.13086626147840102)};
}

/// For a positive, finite x.
MIZZLE_HOST_DEVICE LogarithmParts logarithm_parts(double x) {
  return logarithm_parts_of_bits(x < 0x1p-1022
                                     ? same_bits<std::uint64_t>(x * 0x1p54) - 54 * one_doubling
                                     : same_bits<std::uint64_t>(x));
}

MIZZLE_HOST_DEVICE bool positive_and_finite(double x) { return x > 0 && x < infinity(); }

/// For an x that is not positive and finite.
MIZZLE_HOST_DEVICE double logarithm_at_edge(double x) {
  if (x == 0) return -infinity();
  return x > 0 ? x : not_a_number();
}

}  // namespace detail

MIZZLE_HOST_DEVICE double exponential(double x) { return detail::exponential_of_sum(x, 0); }

MIZZLE_HOST_DEVICE double exponential_less_one(double x) {
  if (x == 0 || !(x < detail::exponential_range)) return x == 0 ? x : x + infinity();
  // Below -40 the exponential is lost beside the 1, and after 60 doublings the 1 beside it.
  const auto [doublings, head, tail] = detail::exponential_parts(larger(x, -40.0));
  const double one = detail::two_to_the(-smaller(doublings, 60));
  return detail::doubled(((1 - one) + head) + tail, doublings);
}

MIZZLE_HOST_DEVICE double logarithm(double x) {
  if (!detail::positive_and_finite(x)) return detail::logarithm_at_edge(x);
  const auto [doublings, excess, ratio, series] = detail::logarithm_parts(x);
  // 2 ratio = excess - ratio excess, which keeps the division's rounding out of the leading term.
  return doublings * detail::log_two_high +
         (excess - (ratio * (excess - series) - doublings * detail::log_two_low));
}

MIZZLE_HOST_DEVICE double logarithm_of_one_plus(double x) {
  const double sum = 1 + x;
  if (sum == 1) return x;
  if (!detail::positive_and_finite(sum)) return detail::logarithm_at_edge(sum);
  const double lost = x - (sum - 1);
  return logarithm(sum) + lost / sum;
}

MIZZLE_HOST_DEVICE double decimal_logarithm(double x) { return logarithm(x) * 0.4342944819032518; }

namespace detail {

/// exponent ln(base), from the parts of that logarithm.
MIZZLE_HOST_DEVICE Halves exponent_of_power(const LogarithmParts& parts, double exponent) {
  // The exponent magnifies the logarithm's error, so that is kept in two parts, as is the product.
  const auto [doublings, excess, ratio, series] = parts;
  const double ratio_high = halves_of(ratio).high;
  const auto [excess_high, excess_low] = halves_of(excess);
  // What the division left over, which is then multiplied by 2/(2 + excess) = 1 - ratio.
  const double remainder =
      ((excess - 2 * ratio_high) - ratio_high * excess_high) - ratio_high * excess_low;
  const double whole = doublings * log_two_high;
  const double tail = ratio * series + (remainder * (1 - ratio) + doublings * log_two_low);
  const double log_high = halves_of((whole + 2 * ratio) + tail).high;
  const double log_low = ((whole - log_high) + 2 * ratio_high) + tail;
  const auto [exponent_high, exponent_low] = halves_of(exponent);
  return {exponent_high * log_high, exponent_low * log_high + exponent * log_low};
}

}  // namespace detail

/// For base >= 0. An exponent of 0 or a base of 1 gives exactly 1.
MIZZLE_HOST_DEVICE double power(double base, double exponent) {
  if (exponent == 0 || base == 1) return 1;
  if (!detail::positive_and_finite(base)) {
    const double limit = exponent * detail::logarithm_at_edge(base);
    return limit < 0 ? 0 : limit;
  }
  const auto [high, low] = detail::exponent_of_power(detail::logarithm_parts(base), exponent);
  return detail::exponential_of_sum(high, low);
}

/// The same bits with no branch, so that it vectorises, if the base and the result lie between
/// 1e-300 and 1e300. Other numbers give junk.
MIZZLE_HOST_DEVICE double moderate_power(double base, double exponent) {
  const auto [high, low] = detail::exponent_of_power(
      detail::logarithm_parts_of_bits(same_bits<std::uint64_t>(base)), exponent);
  const auto [doublings, head, tail] = detail::exponential_parts(high, low);
  return (1 + (head + tail)) * detail::two_to_the(doublings);
}

MIZZLE_HOST_DEVICE double cube_root(double x) {
  if (!detail::positive_and_finite(std::abs(x))) return x;
  // Scaling keeps the cubes below from overflow and underflow.
  const bool small = std::abs(x) < 1;
  const double cube = std::abs(x) * (small ? 0x1p300 : 0x1p-300);
  // A third of the bits, with two thirds of the exponent's bias put back, guesses the root to 6 %.
  auto root = same_bits<double>(same_bits<std::uint64_t>(cube) / 3 + (std::uint64_t{682} << 52));
  // Halley's steps take that to 1e-4, to 2e-12, and to the rounding error.
  for (int step = 0; step < 3; ++step) {
    const double reached = root * root * root;
    root += root * ((cube - reached) / (cube + 2 * reached));
  }
  return std::copysign(root * (small ? 0x1p-100 : 0x1p100), x);
}

}  // namespace mizzle::maths
