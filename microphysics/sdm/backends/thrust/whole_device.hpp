// The team for a cell that is too large for one block of threads.
#pragma once

#include "microphysics/sdm/backends/later.hpp"
#include "microphysics/sdm/backends/thrust/algorithms.hpp"
#include "microphysics/sdm/backends/thrust/backend.hpp"
#include "microphysics/sdm/backends/thrust/thread_team.hpp"

#ifdef __CUDACC__
#include "microphysics/sdm/backends/thrust/device_cuda.cuh"
#else
#include "microphysics/sdm/backends/thrust/device_host.hpp"
#endif

namespace mizzle::sdm::device {

/// Thrust's own loop asks for so many resident blocks that the longer bodies would spill.
template <class Body>
struct EachInBlocks {
  int count;
  Body body;

  template <class Threads>
  MIZZLE_HOST_DEVICE void operator()(std::uint32_t part, Threads threads) const {
    const int first = static_cast<int>(part) * block;
    const int end = physics::smaller(count, first + block);
    for (int i = first + threads.rank(); i < end; i += Threads::size) body(i);
  }
};

template <class Body>
struct Once {
  Body body;
  MIZZLE_HOST_DEVICE void operator()(std::size_t /*index*/) const { body(); }
};

template <class T, class Body>
struct Keep {
  T* result;
  Body body;
  MIZZLE_HOST_DEVICE void operator()() const { *result = body(); }
};

template <class Sum>
struct JoinChunks {
  int chunks;
  const Sum* sums;

  MIZZLE_HOST_DEVICE Sum operator()() const {
    Sum total{};
    for (int part = 0; part < chunks; ++part) total = total.joined(sums[part]);
    return total;
  }
};

template <class Sum, class Body>
struct SumChunks {
  int count;
  Sum* sums;
  Body body;

  template <class Threads>
  MIZZLE_HOST_DEVICE void operator()(std::uint32_t part, Threads threads) const {
    const ThreadTeam<Threads> team{threads, nullptr};
    const int begin = static_cast<int>(part) * chunk;
    const Sum sum = team.sum_chunk(begin, physics::smaller(count, begin + chunk), body);
    if (team.leads()) sums[part] = sum;
  }
};

#ifdef __CUDACC__
namespace {  // backend.hpp says why
#endif

/// The whole device as one team, led by the host: each call is a launch, and each result a wait.
/// team.hpp and later.hpp say what these do.
struct WholeDevice {
  static constexpr bool on_device = true;
  static constexpr bool whole_device = true;
  static constexpr bool whole_host = false;

  Backend* backend;
  std::uint32_t* memory;

  MIZZLE_HOST_DEVICE static bool leads() { return true; }
  MIZZLE_HOST_DEVICE static int padded(int count) { return count; }
  MIZZLE_HOST_DEVICE Scratch scratch() const { return Scratch(memory); }
  /// Only this team can sort.
  MIZZLE_HOST_LED
  MIZZLE_HOST_DEVICE void sort(const SortJob& job) const { backend->sort(job); }

  MIZZLE_HOST_LED
  template <class T>
  MIZZLE_HOST_DEVICE T read(const T* pointer) const {
    T value{};
    backend->download(std::span(&value, 1), pointer);
    return value;
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void each(int count, const Body& body) const {
    backend->launch_teams<block>((count + block - 1) / block, 0, EachInBlocks<Body>{count, body});
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void each_exact(int count, const Body& body) const {
    each(count, body);
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void each_in_turn(int count, const Body& body) const {
    each(count, body);
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void each_part(int parts, const Body& body) const {
    each(parts, body);
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void each_lane(int count, const Body& body) const {
    each(static_cast<int>(groups_of(count)) * lanes, ByLane<Body>{body});
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void alone(const Body& body) const {
    each(1, Once<Body>{body});
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE auto sum(int count, const Body& body) const {
    return wait_for(promise_sum(count, body));
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE auto sum_exact(int count, const Body& body) const {
    return sum(count, body);
  }

  MIZZLE_HOST_LED
  template <class Test, class Body>
  MIZZLE_HOST_DEVICE auto sum_where(int count, const Test& test, const Body& body) const {
    return sum(count, Where<Test, Body>{test, body});
  }

  MIZZLE_HOST_LED
  template <class Test>
  MIZZLE_HOST_DEVICE int list(int count, std::uint32_t* list, const Test& test) const {
    return count == 0 ? 0 : wait_for(promise_list(count, list, test));
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE void settle(int count, const float* busy, int most, const Body& body) const {
    each(count, UntilSettled<Body>{busy, most, body});
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE auto promise(const Body& body) const {
    using T = decltype(body());
    const Promised<T> result = place_for<T>();
    alone(Keep<T, Body>{result.on_device, body});
    return result;
  }

  MIZZLE_HOST_LED
  template <class Body>
  MIZZLE_HOST_DEVICE auto promise_sum(int count, const Body& body) const {
    using Sum = decltype(body(0));
    const int chunks = chunks_of(count);
    auto* sums = static_cast<Sum*>(backend->device().temporary(chunks * sizeof(Sum)));
    backend->launch_teams<block>(chunks, 0, SumChunks<Sum, Body>{count, sums, body});
    return promise(JoinChunks<Sum>{chunks, sums});
  }

  MIZZLE_HOST_LED
  template <class Test>
  MIZZLE_HOST_DEVICE Promised<int> promise_list(int count, std::uint32_t* list,
                                                const Test& test) const {
    const Promised<int> found = place_for<int>();
    backend->launch(Select<Test>{count, list, found.on_device, test});
    return found;
  }

  MIZZLE_HOST_LED
  template <class T>
  MIZZLE_HOST_DEVICE T wait_for(Promised<T> result) const {
    backend->wait();
    return *result.on_host;
  }

  MIZZLE_HOST_LED
  template <class T>
  MIZZLE_HOST_DEVICE Promised<T> place_for() const {
    const Mailbox::Slot slot = backend->replies_.take(sizeof(T));
    return {reinterpret_cast<T*>(slot.on_device), reinterpret_cast<const T*>(slot.pinned)};
  }
};

#ifdef __CUDACC__
}  // namespace
#endif

}  // namespace mizzle::sdm::device
