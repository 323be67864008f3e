// The CPU's two teams: one thread's SIMD lanes, and those of all the threads.
#pragma once

#include <type_traits>
#include <vector>

#include "microphysics/sdm/backends/cpu/threads.hpp"
#include "microphysics/sdm/backends/team.hpp"

namespace mizzle::sdm::cpu {

/// The calling thread, inside a function that is compiled for an instruction set already.
struct OneThread {
  simd::InstructionSet set = simd::InstructionSet::baseline;

  static int size() { return 1; }
  [[nodiscard]] simd::InstructionSet instruction_set() const { return set; }

  template <class Work>
  auto run(const Work& work) const {
    return work();
  }

  template <class Work>
  void for_parts(int parts, const Work& work) const {
    for (int part = 0; part < parts; ++part) work(part);
  }

  template <class Work>
  void for_ranges(int count, const Work& work) const {
    work(0, count);
  }

  template <class Work>
  auto sum_chunks(int count, const Work& work) const {
    decltype(work(0, 0)) total{};
    for (int begin = 0; begin < count; begin += chunk) {
      total = total.joined(work(begin, std::min(count, begin + chunk)));
    }
    return total;
  }
};

/// Likewise, but it takes only one chunk of each loop.
struct OneChunk {
  int begin;
  int end;

  template <class Work>
  void for_ranges(int /*count*/, const Work& work) const {
    work(begin, end);
  }

  template <class Work>
  auto sum_chunks(int /*count*/, const Work& work) const {
    return work(begin, end);
  }
};

/// Threads that share the chunks of each loop.
struct AllThreads {
  Workers workers;

  [[nodiscard]] int size() const { return workers.threads; }
  [[nodiscard]] simd::InstructionSet instruction_set() const { return workers.set; }

  template <class Work>
  auto run(const Work& work) const {
    return simd::run_vectorised(workers.set, work);
  }

  template <class Work>
  void for_parts(int parts, const Work& work) const {
    const std::size_t run = std::max(1, parts / (32 * workers.threads));
    workers.balance(parts, run, [&](std::size_t begin, std::size_t end, int /*thread*/) {
      for (std::size_t part = begin; part < end; ++part) work(static_cast<int>(part));
    });
  }

  template <class Work>
  void for_ranges(int count, const Work& work) const {
    for_parts(chunks_of(count), [&](int part) { on_chunk(part, count, work); });
  }

  template <class Work>
  auto sum_chunks(int count, const Work& work) const {
    std::vector<decltype(work(0, 0))> parts(chunks_of(count));
    for_parts(chunks_of(count), [&](int part) { parts[part] = on_chunk(part, count, work); });
    return OneThread{}.sum_chunks(count, [&](int begin, int) { return parts[begin / chunk]; });
  }

  template <class Work>
  auto on_chunk(int part, int count, const Work& work) const {
    const int begin = part * chunk;
    const int end = std::min(count, begin + chunk);
    return run([work, begin, end] { return work(begin, end); });
  }
};

/// The sums of one chunk, kept by lane.
template <class Sum>
struct LaneSums {
  using Real = typename Sum::Real;
  Real totals[Sum::count][lanes] = {};

  void add(int lane, const Sum& terms) {
#pragma GCC unroll 8
    for (int which = 0; which < Sum::count; ++which) {
      totals[which][lane] = Sum::join(which, totals[which][lane], terms[which]);
    }
  }

  [[nodiscard]] Sum total() const {
    Sum result{};
#pragma GCC unroll 8
    for (int which = 0; which < Sum::count; ++which) {
      result.values[which] =
          simd::fold(totals[which], [which](Real a, Real b) { return Sum::join(which, a, b); });
    }
    return result;
  }
};

#ifdef __CUDACC__
namespace {  // thrust/backend.hpp says why
#endif

/// team.hpp says what these do.
template <class Threads>
struct Team {
  static constexpr bool on_device = false;
  static constexpr bool whole_device = false;
  static constexpr bool whole_host = std::is_same_v<Threads, AllThreads>;

  Threads threads;
  std::uint32_t* memory;

  static bool leads() { return true; }
  static int padded(int count) { return simd::padded(count); }
  [[nodiscard]] int workers() const { return threads.size(); }
  [[nodiscard]] Scratch scratch() const { return Scratch(memory); }

  template <class T>
  static T read(const T* value) {
    return *value;
  }

  template <class Body>
  void each(int count, const Body& body) const {
    threads.for_ranges(count, [=](int begin, int end) {
      simd::for_padded(begin, end, [&](int i, int) { body(i); });
    });
  }

  template <class Body>
  void each_exact(int count, const Body& body) const {
    threads.for_ranges(count, [=](int begin, int end) {
      simd::for_exact(begin, end, [&](int i, int) { body(i); });
    });
  }

  template <class Body>
  void each_in_turn(int count, const Body& body) const {
    threads.for_ranges(count, [=](int begin, int end) {
      for (int i = begin; i < end; ++i) body(i);
    });
  }

  template <class Body>
  void each_lane(int count, const Body& body) const {
    threads.for_ranges(count, [=](int begin, int end) {
      for (int first = begin; first < end; first += lanes) {
        simd::for_group(first, [&](int, int lane) { body(first, lane); });
      }
    });
  }

  template <class Body>
  void each_part(int parts, const Body& body) const {
    threads.for_parts(parts, [&](int part) { threads.run([body, part] { body(part); }); });
  }

  template <class Body>
  static void alone(const Body& body) {
    body();
  }

  template <class Body>
  auto sum(int count, const Body& body) const {
    return threads.sum_chunks(count, [=](int begin, int end) {
      LaneSums<decltype(body(0))> sums;
      simd::for_padded(begin, end, [&](int i, int lane) { sums.add(lane, body(i)); });
      return sums.total();
    });
  }

  template <class Body>
  auto sum_exact(int count, const Body& body) const {
    return threads.sum_chunks(count, [=](int begin, int end) {
      LaneSums<decltype(body(0))> sums;
      simd::for_exact(begin, end, [&](int i, int lane) { sums.add(lane, body(i)); });
      return sums.total();
    });
  }

  template <class Test, class Body>
  auto sum_where(int count, const Test& test, const Body& body) const {
    return threads.sum_chunks(count, [test, &body](int begin, int end) {
      using Sum = decltype(body(0));
      int chosen[chunk];
      const int found = simd::list_where(begin, end, chosen, test);
      if (found == 0) return Sum{};
      if constexpr (requires { body.fetch; }) {
        for (int entry = 0; entry < found; ++entry) body.fetch(chosen[entry]);
      }
      LaneSums<Sum> sums;
      for (int entry = 0; entry < found; ++entry) {
        sums.add(chosen[entry] % lanes, body(chosen[entry]));
      }
      return sums.total();
    });
  }

  /// Calls work(team) with a team for each chunk, which then stays in cache through several loops
  /// over `count` items. These must not reach into other chunks. Any Terms that it gives are
  /// joined.
  template <class Work>
  auto by_chunk(int count, const Work& work) const {
    const auto on_chunk = [=](int begin, int end) {
      return work(Team<OneChunk>{{begin, end}, nullptr});
    };
    if constexpr (std::is_void_v<decltype(on_chunk(0, 0))>) {
      threads.for_ranges(count, on_chunk);
    } else {
      return threads.sum_chunks(count, on_chunk);
    }
  }

  template <class Test>
  int list(int count, std::uint32_t* list, const Test& test) const {
    return threads.run([=] { return simd::list_many(count, list, test); });
  }

  /// Iterations are the outer loop, so that the processor overlaps the groups' long chains.
  template <class Body>
  void settle(int count, const float* busy, int most, const Body& body) const {
    threads.for_ranges(count, [=](int begin, int end) {
      bool any_busy = true;
      for (int iteration = 0; any_busy && iteration < most; ++iteration) {
        any_busy = false;
        for (int first = begin; first < end; first += lanes) {
          if (simd::group_mask(first, [=](int i) { return busy[i] > 0; }) == 0) continue;
          simd::for_group(first, [&](int i, int) { body(i); });
          any_busy = true;
        }
      }
    });
  }
};

#ifdef __CUDACC__
}  // namespace
#endif

}  // namespace mizzle::sdm::cpu
