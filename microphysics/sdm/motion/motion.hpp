// Carries particles with the flow, and lets them fall.
#pragma once

#include <optional>

#include "microphysics/sdm/motion/cell_flow.hpp"
#include "microphysics/sdm/motion/motion_tasks.hpp"
#include "microphysics/sdm/motion/sweep.hpp"

namespace mizzle::sdm {

template <Backend B>
class Motion {
 public:
  Motion(const Domain& domain, Population<B>& population, Transit<B>& transit);

  /// Takes the memory for as many travellers as the transit has room for, and for the flow.
  void reserve(std::size_t flow_cells);
  void set_flow(const FlowPart& flow);
  [[nodiscard]] MotionJob job(double dt, bool sediment) const;

  /// Leaves the particles that may have changed cell in the transit, which must be empty, but for
  /// those that a sweep places at once. A device does not wait to learn how many they are: it
  /// guesses, and fills up with ones to be discarded.
  /// Until the move is finished, the transit may be lined up, and nothing else may be done.
  void move(const MotionJob& job);
  [[nodiscard]] bool unfinished() const { return unfinished_; }
  /// Returns false if the guess was too low, so that the transit had to be filled anew.
  bool finish();
  /// Finishes, and leaves only the stayers in the cells, for particles that are put straight there.
  void recall();
  /// Finishes, so that particles for these places can still arrive before the travellers.
  void make_way_for(std::span<const Place> places);
  /// After the sort.
  void forget() { swept_reach_.reset(); }

 private:
  /// For a move that is no sweep.
  void make_room_by_cell();
  void send_flow();
  float* falls();
  void depart(std::uint32_t count);

  const Domain& domain_;
  Population<B>& population_;
  Transit<B>& transit_;

  KnownFlow host_flow_;
  StorageOf<B, CellFlow> flow_;  // for a device

  Sweep<B> sweep_{population_, transit_};  // for a CPU
  std::optional<int> swept_reach_;         ///< between a sweep and its sort

  MotionJob job_{};
  bool unfinished_ = false;
  std::optional<std::uint32_t> last_travellers_;
  std::vector<Parting> host_partings_;
  StorageOf<B, Parting> partings_;
  StorageOf<B, std::uint32_t> first_seats_;
  std::vector<std::uint32_t> stayers_;
  StorageOf<B, float> falls_;
};

}  // namespace mizzle::sdm
