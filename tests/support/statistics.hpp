#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace mizzle::testing {

struct Sample {
  double mean = 0;
  double variance = 0;
  double standard_error = 0;  ///< of the mean

  explicit Sample(const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    for (const double value : values) mean += value / count;
    for (const double value : values) variance += (value - mean) * (value - mean) / (count - 1);
    standard_error = std::sqrt(variance / count);
  }
};

/// Of counts that should all be alike.
inline double chi_square(const std::vector<double>& counts) {
  const double expected = Sample(counts).mean;
  double sum = 0;
  for (const double count : counts) sum += (count - expected) * (count - expected) / expected;
  return sum;
}

/// What chi-square exceeds once in 30,000 tries (Wilson & Hilferty 1931).
inline double chi_square_limit(double freedoms) {
  const double spread = 2 / (9 * freedoms);
  return freedoms * std::pow(1 - spread + 4 * std::sqrt(spread), 3);
}

inline std::vector<double> ranks_of(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return values[index]; });
  std::vector<double> ranks(values.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    ranks[order[rank]] = static_cast<double>(rank);
  }
  return ranks;
}

inline double correlation(const std::vector<double>& first, const std::vector<double>& second) {
  const Sample a(first);
  const Sample b(second);
  double sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i) sum += (first[i] - a.mean) * (second[i] - b.mean);
  return sum / static_cast<double>(first.size() - 1) / std::sqrt(a.variance * b.variance);
}

}  // namespace mizzle::testing
