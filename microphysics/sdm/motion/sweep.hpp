// A move on a CPU, a few cells at a time. Each thread sweeps a strip of columns, and puts
// travellers straight into their new cells while both are in its cache. Only those that find no
// room, or that must wait for others who come first, go to the transit. Every cell ends in the
// order that the transit alone would give it.
#pragma once

#include "microphysics/sdm/motion/strip.hpp"

namespace mizzle::sdm {

template <Backend B>
class Sweep {
 public:
  Sweep(Population<B>& population, Transit<B>& transit)
      : population_(population), transit_(transit) {}

  /// Whether the strips are wide enough for particles that cross up to `reach` columns.
  [[nodiscard]] bool suits(double reach) const;
  /// The transit must be empty.
  void move(const MotionJob& job, int reach);
  /// Before the sort, takes the travellers that the move has placed back to the transit.
  void recall();

 private:
  [[nodiscard]] std::vector<int> edges(std::size_t parts) const;

  Population<B>& population_;
  Transit<B>& transit_;
  std::vector<StripMemory<B>> strips_;
  std::vector<std::uint32_t> stayers_;
  std::vector<std::uint32_t> counts_;
};

}  // namespace mizzle::sdm
