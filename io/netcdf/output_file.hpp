// A CF netCDF file that grows by whole records. Others may read it meanwhile, and every record that
// its header counts is complete, even if the process is killed.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace mizzle::io {

/// Names and their texts.
using TextAttributes = std::vector<std::pair<std::string, std::string>>;

/// A dimension and its variable. Empty texts are left out of the file.
struct OutputCoordinate {
  std::string name{};
  std::string units{};
  std::string long_name{};
  std::string standard_name{};
  std::vector<double> values{};
  std::vector<double> edges{};  ///< none, or one more than the values: gives NAME_bounds
  TextAttributes attributes{};  ///< such as axis and positive
};

/// A variable of doubles. Empty texts are left out of the file.
struct OutputVariable {
  std::string name{};
  std::vector<std::string> dimensions{};  ///< "time" first, if it changes; then coordinates
  std::string units{};
  std::string long_name{};
  std::string standard_name{};
  std::string cell_methods{};
  std::optional<double> fill_value{};
  TextAttributes attributes{};
  std::vector<double> values{};  ///< of a variable without time
};

/// The file adds the time coordinate, its bounds, and the attribute Conventions.
struct OutputLayout {
  TextAttributes attributes{};
  std::vector<OutputCoordinate> coordinates{};
  std::vector<OutputVariable> variables{};
};

/// All that a file with that layout declares: the coordinates, their bounds and the time are among
/// the variables, and each one's texts among its attributes.
OutputLayout spelled_out(const OutputLayout& layout);

/// Throws InputError if the path cannot be written, or is taken and `force` is false.
/// It touches nothing, so it can come before a long set-up.
void check_output_path(const std::string& path, bool force);

/// Once the file is open, failures are RunErrors. Misuse is a std::logic_error.
class OutputFile {
 public:
  /// Begins with check_output_path. A file that is there is replaced in one step.
  static OutputFile create(const std::string& path, const OutputLayout& layout, bool force);
  /// Opens a file to continue it with the variables that it has, changing nothing. Throws
  /// InputError unless those, their shapes, and the global attribute named `identity`, are the
  /// layout's.
  static OutputFile reopen(const std::string& path, const OutputLayout& layout,
                           const std::string& identity);
  OutputFile(OutputFile&&) noexcept;
  OutputFile& operator=(OutputFile&&) noexcept;
  /// Discards a record that was not finished.
  ~OutputFile();

  /// Whether its records hold the variable. An earlier release may not have written it.
  [[nodiscard]] bool has(const std::string& variable) const;
  /// Gives one variable of the next record, with its last dimension varying fastest.
  void write(const std::string& variable, std::span<const double> values);
  /// Counts the record, once every variable with time has been written. Its means and sums
  /// cover the time from `interval_start`.
  void finish_record(double time, double interval_start);
  /// Waits until the finished records are on the disk, as a checkpoint that follows them needs.
  void flush_to_disk();
  /// The last call. Only when it has returned is the file known to be whole: a file server may
  /// report a failed write as late as this.
  void close();
  /// The last call, if the file has become another's. Nothing more of it changes.
  void give_up() noexcept;

  /// Seconds, for each finished record.
  [[nodiscard]] const std::vector<double>& times() const;
  /// Keeps the records before `first`.
  void drop_records_from(std::size_t first);
  /// A global attribute, or an empty text.
  [[nodiscard]] std::string attribute(const std::string& name) const;
  /// Sets a global attribute, between records.
  void set_attribute(const std::string& name, const std::string& text);

 private:
  struct State;
  explicit OutputFile(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace mizzle::io
