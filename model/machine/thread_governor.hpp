// Threads meet many times in a step, so one that is kept from its core holds up all the others.
// No result depends on their number, so a run can give way to other programs and come back later.
#pragma once

#include <map>
#include <optional>

namespace mizzle::model {

/// The rule, which knows no clock.
class ThreadPolicy {
 public:
  explicit ThreadPolicy(int most) : most_(most), threads_(most) {}

  [[nodiscard]] int threads() const { return threads_; }
  /// For how long to watch before the next call [s].
  [[nodiscard]] double window() const;
  /// In the last `seconds`, the threads were ready but had no core for `waited` seconds in all.
  void observe(double seconds, double waited);

 private:
  /// Some ten windows, since a trial that fails wastes one.
  static constexpr double shortest_pause = 0.3;

  int most_;
  int threads_;
  double calm_ = 0;                ///< for how long the present number has had its cores
  double pause_ = shortest_pause;  ///< before more are tried
  bool on_trial_ = false;
};

class ThreadGovernor {
 public:
  /// It watches from now on.
  explicit ThreadGovernor(int most);

  /// To be called between steps. Returns the number of threads to use, if that has changed.
  std::optional<int> look();
  [[nodiscard]] int most() const { return most_; }
  /// Over the time that has been watched.
  [[nodiscard]] double mean_threads() const { return watched_ > 0 ? used_ / watched_ : most_; }

 private:
  double waited_since_last();

  int most_;
  ThreadPolicy policy_;
  std::optional<double> last_look_;
  std::map<int, double> waited_;  // by thread
  double watched_ = 0;
  double used_ = 0;
};

}  // namespace mizzle::model
