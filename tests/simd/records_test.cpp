#include "simd/records.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>
#include <vector>

namespace mizzle::simd {
namespace {

/// Each value is its own place in the table, and a record may start at any of them.
template <int Members>
void expect_members_in_place() {
  constexpr int most = 3 * lanes;
  std::vector<float> table(100);
  std::iota(table.begin(), table.end(), 0.0F);
  std::mt19937 random(1);
  for (int count = 0; count <= most; ++count) {
    std::vector<std::size_t> starts(padded(count));
    for (std::size_t& start : starts) start = random() % (table.size() - Members + 1);
    Records<Members, most> records{};
    records.fetch(count, [&](std::ptrdiff_t i) { return &table[starts.at(i)]; });
    for (int member = 0; member < Members; ++member) {
      for (int i = 0; i < most; ++i) {
        ASSERT_EQ(records.members[member][i], i < padded(count) ? starts[i] + member : 0)
            << "member " << member << " of record " << i << " among " << count;
      }
    }
  }
}

TEST(Records, OfTwoArePartedForWholeGroups) { expect_members_in_place<2>(); }
TEST(Records, OfFourArePartedForWholeGroups) { expect_members_in_place<4>(); }

}  // namespace
}  // namespace mizzle::simd
