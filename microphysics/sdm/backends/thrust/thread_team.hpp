// A team of threads that meet at a barrier, as those of a CUDA block do. Every member gets the same
// bits from a sum, a list or a read. They then take the same branches, which lets them meet again.
#pragma once

#include "microphysics/sdm/backends/team.hpp"

namespace mizzle::sdm::device {

/// The two sizes of team on a GPU.
inline constexpr int warp = 32;
inline constexpr int block = 256;

/// How many threads say yes: before this one, and in all.
struct Votes {
  int before;
  int all;
};

// Some of a team's calls as plain functions of an index.

template <class Body>
struct ByLane {
  Body body;
  MIZZLE_HOST_DEVICE void operator()(int i) const { body(i - i % lanes, i % lanes); }
};

template <class Test, class Body>
struct Where {
  Test test;
  Body body;
  MIZZLE_HOST_DEVICE auto operator()(int i) const {
    return test(i) ? body(i) : decltype(body(i)){};
  }
};

template <class Body>
struct UntilSettled {
  const float* busy;
  int most;
  Body body;
  MIZZLE_HOST_DEVICE void operator()(int i) const {
    for (int iteration = 0; iteration < most && busy[i] > 0; ++iteration) body(i);
  }
};

/// Threads has `size`, rank(), meet(), vote(yes), shared<T>() with room for size + 1 values, and
/// from(rank, value), by which all the threads of the first warp take each other's values.
/// team.hpp says what the members here do.
template <class Threads>
struct ThreadTeam {
  static constexpr bool on_device = true;
  static constexpr bool whole_device = false;
  static constexpr bool whole_host = false;
  static constexpr int size = Threads::size;

  Threads threads;
  std::uint32_t* memory;

  MIZZLE_HOST_DEVICE bool leads() const { return threads.rank() == 0; }
  MIZZLE_HOST_DEVICE static int padded(int count) { return count; }
  MIZZLE_HOST_DEVICE static int workers() { return size; }
  MIZZLE_HOST_DEVICE Scratch scratch() const { return Scratch(memory); }

  template <class T>
  MIZZLE_HOST_DEVICE T read(const T* pointer) const {
    const T value = *pointer;
    threads.meet();  // before anyone changes it
    return value;
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void each(int count, const Body& body) const {
    for (int i = threads.rank(); i < count; i += size) body(i);
    threads.meet();
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void each_exact(int count, const Body& body) const {
    each(count, body);
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void each_in_turn(int count, const Body& body) const {
    each(count, body);
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void each_part(int parts, const Body& body) const {
    each(parts, body);
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void each_lane(int count, const Body& body) const {
    each(static_cast<int>(groups_of(count)) * lanes, ByLane<Body>{body});
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void alone(const Body& body) const {
    if (leads()) body();
    threads.meet();
  }

  template <class Body>
  MIZZLE_HOST_DEVICE auto sum(int count, const Body& body) const {
    decltype(body(0)) total{};
    for (int begin = 0; begin < count; begin += chunk) {
      total = total.joined(sum_chunk(begin, physics::smaller(count, begin + chunk), body));
    }
    return total;
  }

  template <class Body>
  MIZZLE_HOST_DEVICE auto sum_exact(int count, const Body& body) const {
    return sum(count, body);
  }

  template <class Test, class Body>
  MIZZLE_HOST_DEVICE auto sum_where(int count, const Test& test, const Body& body) const {
    return sum(count, Where<Test, Body>{test, body});
  }

  template <class Test>
  MIZZLE_HOST_DEVICE int list(int count, std::uint32_t* list, const Test& test) const {
    int found = 0;
    for (int first = 0; first < count; first += size) {
      const int i = first + threads.rank();
      const bool passes = i < count && test(i);
      const Votes votes = threads.vote(passes);
      if (passes) list[found + votes.before] = i;
      found += votes.all;
    }
    threads.meet();
    return found;
  }

  template <class Body>
  MIZZLE_HOST_DEVICE void settle(int count, const float* busy, int most, const Body& body) const {
    each(count, UntilSettled<Body>{busy, most, body});
  }

  /// The threads find the terms, and the first few add them up as the CPU's lanes would.
  template <class Body>
  MIZZLE_HOST_DEVICE auto sum_chunk(int begin, int end, const Body& body) const {
    using Sum = decltype(body(0));
    if constexpr (size == 1) {
      Sum totals[lanes] = {};
      for (int i = begin; i < end; ++i) totals[i % lanes] = totals[i % lanes].joined(body(i));
      return simd::fold(totals, [](const Sum& a, const Sum& b) { return a.joined(b); });
    } else if constexpr (size == warp) {
      static_assert(warp == 2 * lanes);
      Sum own{};
      for (int first = begin; first < end; first += warp) {
        const Sum term = first + threads.rank() < end ? body(first + threads.rank()) : Sum{};
        own = own.joined(term).joined(from(threads.rank() ^ lanes, term));
      }
      const Sum total = from(0, fold(own));
      threads.meet();  // for what the body has written
      return total;
    } else {
      const int rank = threads.rank();
      Sum* terms = threads.template shared<Sum>();
      Sum own{};
      for (int first = begin; first < end; first += size) {
        const int present = physics::smaller(size, end - first);
        if (rank < present) terms[rank] = body(first + rank);
        threads.meet();
        for (int i = rank; rank < lanes && i < present; i += lanes) own = own.joined(terms[i]);
        threads.meet();
      }
      if (rank < warp) own = fold(own);
      if (rank == 0) terms[size] = own;
      threads.meet();
      return read(terms + size);
    }
  }

  template <class Sum>
  MIZZLE_HOST_DEVICE Sum from(int source, Sum sum) const {
    for (auto& value : sum.values) value = threads.from(source, value);
    return sum;
  }

  /// Leaves thread 0 with the total of the first `lanes`, in the order of simd::fold.
  template <class Sum>
  MIZZLE_HOST_DEVICE Sum fold(Sum own) const {
    for (int apart = lanes / 2; apart > 0; apart /= 2) {
      own = own.joined(from(threads.rank() ^ apart, own));
    }
    return own;
  }
};

}  // namespace mizzle::sdm::device
