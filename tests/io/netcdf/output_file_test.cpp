#include "io/netcdf/output_file.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <netcdf>

#include "tests/io/support.hpp"

namespace mizzle::io {
namespace {

OutputLayout layout_of(std::size_t columns) {
  return {{{"run", "one"}, {"case", "[run]"}},
          {{.name = "x", .units = "m", .values = std::vector<double>(columns, 1)},
           {.name = "z", .units = "m", .values = {5, 15}, .edges = {0, 10, 20}}},
          {{.name = "field", .dimensions = {"time", "x"}, .units = "K", .fill_value = -1.0},
           {.name = "total", .dimensions = {"time"}},
           {.name = "density", .dimensions = {"z"}, .values = {1.2, 1.1}}}};
}

/// Every value of record i is i + 1.
void add_record(OutputFile& file, std::size_t columns) {
  const auto index = static_cast<double>(file.times().size());
  file.write("field", std::vector<double>(columns, index + 1));
  file.write("total", std::vector<double>{index + 1});
  file.finish_record(index / 2, std::max(index - 1, 0.0) / 2);
}

std::vector<double> values_of(const std::string& path, const std::string& name) {
  const netCDF::NcFile file(path, netCDF::NcFile::read);
  std::size_t size = 1;
  for (const netCDF::NcDim& dimension : file.getVar(name).getDims()) size *= dimension.getSize();
  std::vector<double> values(size);
  if (size > 0) file.getVar(name).getVar(values.data());
  return values;
}

/// The number of records, each of which must be whole.
std::size_t whole_records(const std::string& path, std::size_t columns) {
  const std::vector<double> field = values_of(path, "field");
  const std::vector<double> times = values_of(path, "time");
  std::size_t wrong = 0;
  for (std::size_t record = 0; record < times.size(); ++record) {
    wrong += times[record] != record / 2.0;
    for (std::size_t i = 0; i < columns; ++i) wrong += field[record * columns + i] != record + 1.0;
  }
  EXPECT_EQ(wrong, 0U);
  return times.size();
}

TEST(OutputFile, ShowsOnlyFinishedRecords) {
  const Folder folder;
  const std::string path = folder / "a.nc";
  {
    OutputFile file = OutputFile::create(path, layout_of(2), false);
    EXPECT_EQ(whole_records(path, 2), 0U);
    add_record(file, 2);
    add_record(file, 2);
    file.write("field", std::vector<double>{3, 3});
    EXPECT_THAT(values_of(path, "field"), ElementsAre(1, 1, 2, 2));
    EXPECT_THROW(file.finish_record(1, 0.5), std::logic_error);
    EXPECT_THROW(file.write("total", std::vector<double>{3, 3}), std::logic_error);
  }
  EXPECT_THAT(values_of(path, "time"), ElementsAre(0, 0.5));
  EXPECT_THAT(values_of(path, "time_bounds"), ElementsAre(0, 0, 0, 0.5));
  EXPECT_THAT(values_of(path, "z_bounds"), ElementsAre(0, 10, 10, 20));
  EXPECT_THAT(values_of(path, "density"), ElementsAre(1.2, 1.1));
  EXPECT_EQ(bytes_of(path).substr(0, 4), "CDF\x02");
  EXPECT_EQ(folder.file_count(), 1);
}

TEST(OutputFile, GivenUpInMidRecordLeavesWhatAnotherHasAdded) {
  const Folder folder;
  const std::string path = folder / "a.nc";
  std::string finished;
  {
    OutputFile suspended = OutputFile::create(path, layout_of(2), false);
    add_record(suspended, 2);
    suspended.write("field", std::vector<double>{9, 9});
    OutputFile heir = OutputFile::reopen(path, layout_of(2), "run");
    for (int record = 0; record < 3; ++record) add_record(heir, 2);
    heir.close();
    finished = bytes_of(path);
    suspended.give_up();
  }
  EXPECT_EQ(whole_records(path, 2), 4U);
  EXPECT_EQ(bytes_of(path), finished);
}

TEST(OutputFile, ContinuesAfterDroppingRecordsWithoutMovingData) {
  const Folder folder;
  const std::string path = folder / "a.nc";
  {
    OutputFile file = OutputFile::create(path, layout_of(2), false);
    for (int i = 0; i < 3; ++i) add_record(file, 2);
  }
  const auto length = std::filesystem::file_size(path);
  OutputFile file = OutputFile::reopen(path, layout_of(2), "run");
  EXPECT_THAT(file.times(), ElementsAre(0, 0.5, 1));
  file.drop_records_from(1);
  EXPECT_EQ(whole_records(path, 2), 1U);
  file.set_attribute("case", std::string(5000, 'c'));
  add_record(file, 2);
  file.flush_to_disk();
  EXPECT_EQ(whole_records(path, 2), 2U);
  EXPECT_EQ(std::filesystem::file_size(path), length);
  EXPECT_EQ(netCDF::NcFile(path, netCDF::NcFile::read).getAtt("case").getAttLength(), 5000U);
}

TEST(OutputFile, ContinuesWithTheVariablesThatItHas) {
  const Folder folder;
  const std::string path = folder / "a.nc";
  OutputFile::create(path, layout_of(2), false);
  OutputLayout newer = layout_of(2);
  newer.coordinates.push_back({.name = "size", .values = {1, 2, 3}});
  newer.variables.push_back({.name = "spectrum", .dimensions = {"time", "size"}});
  OutputFile file = OutputFile::reopen(path, newer, "run");
  EXPECT_TRUE(file.has("field"));
  EXPECT_FALSE(file.has("spectrum"));
  add_record(file, 2);
  EXPECT_EQ(whole_records(path, 2), 1U);
}

TEST(OutputFile, RefusesWithoutTouchingAnything) {
  const Folder folder;
  const std::string path = folder.write("a.nc", "precious");
  const auto create = [](const std::string& where, bool force) {
    return refusal([&] { OutputFile::create(where, layout_of(2), force); });
  };
  const auto reopen = [&](const OutputLayout& layout) {
    return refusal([&] { OutputFile::reopen(path, layout, "run"); });
  };
  EXPECT_THAT(create(path, false), HasSubstr("--force"));
  EXPECT_THAT(create(folder / "absent/a.nc", false), HasSubstr("there is no folder"));
  EXPECT_THAT(create(folder / "", true), HasSubstr("not a plain file"));
  EXPECT_THAT(reopen(layout_of(2)), HasSubstr("a.nc: cannot be continued"));
  OutputLayout huge = layout_of(1000);
  huge.variables.push_back({.name = "cube", .dimensions = {"time", "x", "x", "x"}});
  EXPECT_THAT(refusal([&] { OutputFile::create(path, huge, true); }),
              HasSubstr("cube would take 8 GB"));
  EXPECT_EQ(bytes_of(path), "precious");
  EXPECT_EQ(folder.file_count(), 1);

  OutputFile::create(path, layout_of(2), true);
  EXPECT_THAT(reopen(layout_of(3)), HasSubstr("no dimension x of length 3"));
  OutputLayout other = layout_of(2);
  other.variables.pop_back();
  EXPECT_EQ(reopen(other), "(accepted)");  // it has no records to fill
  other.variables.pop_back();
  EXPECT_THAT(reopen(other), HasSubstr("extra variable total"));
  other.attributes[0].second = "two";
  EXPECT_THAT(reopen(other), HasSubstr("another run"));
}

TEST(OutputFile, KeepsWholeRecordsOnAFullDisk) {
  for (const std::size_t columns : {3, 5000}) {
    const Folder folder;
    const std::string path = folder / "a.nc";
    std::size_t finished = 0;
    const std::string message = refusal<RunError>([&] {
      const FullDisk full(columns == 3 ? 40'000 : 300'000);
      OutputFile file = OutputFile::create(path, layout_of(columns), false);
      for (; finished < 1000; ++finished) add_record(file, columns);
    });
    EXPECT_THAT(message, HasSubstr("a.nc: cannot be written: File too large"));
    EXPECT_GT(finished, 0U);
    EXPECT_EQ(whole_records(path, columns), finished);
  }
}

TEST(OutputFile, KeepsWholeRecordsWhenKilled) {
  for (int trial = 0; trial < 20; ++trial) {
    const Folder folder;
    const std::string path = folder / "a.nc";
    const std::size_t columns = trial % 2 == 0 ? 3 : 5000;
    OutputFile::create(path, layout_of(columns), false);
    const pid_t child = fork();
    ASSERT_GE(child, 0);
    if (child == 0) {
      OutputFile file = OutputFile::reopen(path, layout_of(columns), "run");
      add_record(file, columns);
      // The timer ends the process wherever it is, with no clean-up.
      std::signal(SIGALRM, [](int) { raise(SIGKILL); });
      ualarm(200 + 137 * trial, 0);
      for (;;) add_record(file, columns);
    }
    int status = 0;
    waitpid(child, &status, 0);
    EXPECT_EQ(WTERMSIG(status), SIGKILL);
    EXPECT_GE(whole_records(path, columns), 1U);
  }
}

}  // namespace
}  // namespace mizzle::io
