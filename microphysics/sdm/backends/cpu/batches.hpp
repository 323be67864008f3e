#pragma once

#include <cstddef>
#include <cstdint>

namespace mizzle::sdm::cpu {

inline constexpr std::size_t batch_size = 16;

/// Calls put(i, place_of(i)), but finds several places before it uses any. Or else each load of a
/// cursor would wait to see where the store before it went. fetch(i) comes before each batch.
template <class PlaceOf, class Put, class Fetch>
void in_batches(std::size_t begin, std::size_t end, const PlaceOf& place_of, const Put& put,
                const Fetch& fetch) {
  std::size_t first = begin;
  for (; first + batch_size <= end; first += batch_size) {
    fetch(first);
    std::uint32_t places[batch_size];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < batch_size; ++i) places[i] = place_of(first + i);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < batch_size; ++i) put(first + i, places[i]);
  }
  for (; first < end; ++first) put(first, place_of(first));
}

template <class PlaceOf, class Put>
void in_batches(std::size_t begin, std::size_t end, const PlaceOf& place_of, const Put& put) {
  in_batches(begin, end, place_of, put, [](std::size_t /*first*/) {});
}

}  // namespace mizzle::sdm::cpu
