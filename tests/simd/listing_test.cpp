// Lists that are made without branches, against a plain loop.
#include "simd/listing.hpp"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "simd/lanes.hpp"

namespace mizzle::simd {
namespace {

using List = std::vector<std::uint32_t>;

/// Calls check(bytes, begin, end, places of the zeros). Beyond the end there are more zeros.
template <class Check>
void try_lists(const Check& check) {
  std::mt19937 random(1);
  for (const unsigned kinds : {1, 2, 8, 256}) {
    for (int end = 0; end < 300; ++end) {
      std::vector<std::uint8_t> bytes(end + listing_slack);
      const int begin = static_cast<int>(random() % 3) * end / 3;
      List expected;
      for (int i = begin; i < end; ++i) {
        bytes[i] = random() % kinds;
        if (bytes[i] == 0) expected.push_back(i);
      }
      check(bytes, begin, end, expected);
    }
  }
}

TEST(Listing, FindsEqualBytesWithEveryInstructionSet) {
  for (const auto set : {InstructionSet::baseline, InstructionSet::avx2, InstructionSet::avx512}) {
    if (set > chosen_instruction_set()) break;
    try_lists([set](std::vector<std::uint8_t> bytes, int begin, int end, const List& expected) {
      for (std::uint8_t& byte : bytes) byte += 200;
      for (const bool compress_bytes : {false, can_compress_bytes()}) {
        List found(expected.size() + listing_slack);
        found.resize(list_equal(set, bytes.data(), begin, end, 200, found.data(), compress_bytes));
        ASSERT_EQ(found, expected) << name_of(set) << " from " << begin << " to " << end;
      }
    });
  }
}

TEST(Listing, FindsMarksWithEveryInstructionSet) {
  for (const auto set : {InstructionSet::baseline, InstructionSet::avx2, InstructionSet::avx512}) {
    if (set > chosen_instruction_set()) break;
    try_lists([set](const std::vector<std::uint8_t>&, int, int end, const List& expected) {
      List masks(padded(end) / lanes);
      for (const std::uint32_t i : expected) masks[i / lanes] |= 1U << i % lanes;
      constexpr std::uint32_t untouched = 12345;
      List found(padded(end) + lanes, untouched);
      const int count = list_marked(set, masks.data(), padded(end) / lanes, found.data());
      ASSERT_EQ(List(found.begin(), found.begin() + count), expected) << name_of(set);
      ASSERT_EQ(List(found.end() - lanes, found.end()), List(lanes, untouched));
    });
  }
}

TEST(Listing, ManyStayWithinThePadding) {
  try_lists([](const std::vector<std::uint8_t>& bytes, int begin, int end, const List& expected) {
    constexpr std::uint32_t untouched = 12345;
    List found(padded(end) + lanes, untouched);
    const int count =
        list_many(end, found.data(), [&](int i) { return i >= begin && bytes[i] == 0; });
    ASSERT_EQ(List(found.begin(), found.begin() + count), expected);
    ASSERT_EQ(List(found.end() - lanes, found.end()), List(lanes, untouched));
  });
}

}  // namespace
}  // namespace mizzle::simd
