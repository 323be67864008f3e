// The CPU backend: OpenMP threads over cells, and SIMD within them.
#pragma once

#include <algorithm>
#include <vector>

#include "microphysics/sdm/backends/backend.hpp"
#include "microphysics/sdm/backends/cpu/storage.hpp"
#include "microphysics/sdm/backends/cpu/teams.hpp"

namespace mizzle::sdm::cpu {

class Backend {
 public:
  template <class T>
  using Storage = cpu::Storage<T>;
  static constexpr bool on_device = false;

  Backend();

  [[nodiscard]] std::string description() const;
  [[nodiscard]] static DeviceCounters counters() { return {}; }
  [[nodiscard]] const Workers& workers() const { return workers_; }
  void limit_threads(int threads) {
    workers_.threads = std::min(threads, static_cast<int>(scratch_.size()));
  }

  template <class T>
  static void allocate(Storage<T>& storage, std::size_t count) {
    storage = Storage<T>(count);
  }
  template <class T>
  static void upload(T* target, std::span<const T> values) {
    std::ranges::copy(values, target);
  }
  template <class T>
  static void download(std::span<T> values, const T* source) {
    std::copy_n(source, values.size(), values.begin());
  }
  static void wait() {}

  template <class T>
  static const T* post(std::span<const T> values) {
    return values.data();
  }
  template <class T>
  static T* reply(std::span<T> values) {
    return values.data();
  }
  static std::size_t posts_that_fit(std::size_t /*bytes_each*/) { return SIZE_MAX; }
  static std::size_t replies_that_fit(std::size_t /*bytes_each*/) { return SIZE_MAX; }
  std::uint32_t* flag() { return &flag_; }

  template <class Task>
  void for_each_team(const Teams& teams, const Task& task) {
    const std::size_t words = teams.scratch.words_for(teams.most_items);
    // Here, since a failure to allocate could not leave a parallel region.
    const std::size_t run = std::max<std::size_t>(1, 1024 / (teams.usual_items + 1));
    const std::size_t threads = teams.count <= run ? 1 : workers_.threads;
    for (std::size_t thread = 0; thread < threads; ++thread) scratch_[thread].room_for(words);
    workers_.balance(teams.count, run, [&](std::size_t begin, std::size_t end, int thread) {
      const Team<OneThread> team{{workers_.set}, scratch_[thread].data()};
      simd::run_vectorised(workers_.set, [task, team, begin, end] {
        for (std::size_t index = begin; index < end; ++index) task(team, index);
      });
    });
  }

  Team<AllThreads> whole_team(std::size_t scratch_words) {
    return {{workers_}, scratch_[0].room_for(scratch_words)};
  }

  /// A few large cells share the threads one after another; many cells have a thread each. The
  /// whole team's loops suit large cells better even on one thread.
  [[nodiscard]] bool prefers_whole_team(const Teams& teams) const {
    return teams.usual_items > 8192 &&
           (workers_.threads == 1 || teams.count < 2U * workers_.threads);
  }

  template <class Task>
  void for_each(std::size_t count, const Task& task) {
    const std::size_t run = std::max<std::size_t>(count / 16 / workers_.threads, 16);
    workers_.balance(count, run, [&](std::size_t begin, std::size_t end, int /*thread*/) {
      const Task own = task;
      for (std::size_t i = begin; i < end; ++i) own(i);
    });
  }

  template <class Term>
  static void running_totals(std::size_t count, const Term& term, std::uint32_t* totals) {
    totals[0] = 0;
    for (std::size_t i = 0; i < count; ++i) totals[i + 1] = totals[i] + term(i);
  }

  void sort(const SortJob& job, std::span<std::uint32_t> starts = {});

 private:
  Workers workers_;
  std::vector<Storage<std::uint32_t>> scratch_;  // one to each thread
  Storage<std::uint32_t> cursors_;
  std::uint32_t flag_ = 0;
};

}  // namespace mizzle::sdm::cpu
