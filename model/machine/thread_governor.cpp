#include "model/machine/thread_governor.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <utility>

#include "model/state/timings.hpp"

namespace mizzle::model {

// Several of the scheduler's time slices, and long enough that looking costs next to nothing.
double ThreadPolicy::window() const { return std::clamp(calm_ / 4, 0.025 + 1e-3 * threads_, 1.0); }

void ThreadPolicy::observe(double seconds, double waited) {
  // Less than this leaves two threads faster than one.
  constexpr double most_lost_cores = 0.3;
  constexpr double longest_pause = 4;
  const double lost_cores = waited / seconds;
  if (threads_ > 1 && lost_cores > most_lost_cores) {
    threads_ = std::max(1, threads_ - static_cast<int>(std::ceil(lost_cores)));
    // Each trial that fails costs a window, so they become rarer.
    if (on_trial_) pause_ = std::min(2 * pause_, longest_pause);
    on_trial_ = false;
    calm_ = 0;
    return;
  }
  calm_ += seconds;
  if (on_trial_ && calm_ > shortest_pause) {
    on_trial_ = false;
    pause_ = shortest_pause;
  }
  if (threads_ < most_ && !on_trial_ && calm_ >= pause_) {
    threads_ = std::min(most_, 2 * threads_);
    on_trial_ = true;
    calm_ = 0;
  }
}

ThreadGovernor::ThreadGovernor(int most) : most_(most), policy_(most) { look(); }

std::optional<int> ThreadGovernor::look() {
  const double now = wall_clock();
  if (last_look_ && now < *last_look_ + policy_.window()) return std::nullopt;
  const double waited = waited_since_last();
  const std::optional<double> since = std::exchange(last_look_, now);
  if (!since) return std::nullopt;
  const int before = policy_.threads();
  watched_ += now - *since;
  used_ += (now - *since) * before;
  policy_.observe(now - *since, waited);
  return policy_.threads() == before ? std::nullopt : std::optional(policy_.threads());
}

// The second number in a thread's schedstat is its time on a run queue [ns]. A kernel that does not
// keep it gives 0, and the run then keeps all its threads.
double ThreadGovernor::waited_since_last() {
  std::map<int, double> now;
  double total = 0;
  std::error_code error;
  for (std::filesystem::directory_iterator task("/proc/self/task", error), end;
       !error && task != end; task.increment(error)) {
    double running = 0;
    double waited = 0;
    if (!(std::ifstream(task->path() / "schedstat") >> running >> waited)) continue;
    const int thread = std::stoi(task->path().filename());
    now[thread] = waited;
    total += 1e-9 * (waited - waited_[thread]);
  }
  waited_ = std::move(now);
  return total;
}

}  // namespace mizzle::model
