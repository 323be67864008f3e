#include "microphysics/sdm/size_distribution.hpp"

#include <algorithm>
#include <cmath>

namespace mizzle::sdm {
namespace {

constexpr double straightness = 2e-6;  // in ln r

double fraction_at(double node) {
  const double log_odds =
      Quantiles::log_odds(tail_fraction) * (1 - 2 * node / SizeDistribution::intervals);
  return 1 / (1 + std::exp(-log_odds));
}

void tabulate(const Quantiles& quantiles, std::vector<QuantileNode>& nodes) {
  double low = -100;
  for (int node = 0; node <= SizeDistribution::intervals; ++node) {
    const double fraction = fraction_at(node);
    double reach = 0.01;
    while (quantiles.fraction_below(low + reach) < fraction) reach *= 2;
    const double log_radius = quantiles.fraction_below(low) < fraction
                                  ? quantiles.bisect(fraction, low, low + reach)
                                  : low;
    if (node > 0) {
      const double middle = 0.5 * (low + log_radius);
      const double expected = fraction_at(node - 0.5);
      nodes.back().straight = quantiles.fraction_below(middle - straightness) <= expected &&
                              quantiles.fraction_below(middle + straightness) >= expected;
    }
    nodes.push_back({log_radius, true});
    low = log_radius;
  }
}

}  // namespace

DistributionTables::DistributionTables(const std::vector<Distribution>& sources) {
  for (const Distribution& source : sources) {
    const SizeDistribution distribution{
        static_cast<int>(modes.size()), static_cast<int>(source.modes.size()),
        static_cast<int>(nodes.size()), source.aerosol, source.kappa};
    double total = 0;
    for (const Mode& mode : source.modes) total += mode.weight;
    for (const Mode& mode : source.modes) {
      modes.push_back(
          {mode.shape, mode.weight / total, std::log(mode.radius), std::log(mode.geometric_sd)});
    }
    tabulate({&modes[distribution.first_mode], distribution.mode_count, nullptr}, nodes);
    distributions.push_back(distribution);
  }
}

}  // namespace mizzle::sdm
