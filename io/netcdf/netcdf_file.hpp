// An open netCDF file, for use inside io/.
#pragma once

#include <ncDim.h>
#include <ncDouble.h>
#include <ncException.h>
#include <ncGroup.h>
#include <ncGroupAtt.h>
#include <ncVar.h>
#include <netcdf.h>

#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace mizzle::io {

/// Stands in for netCDF::NcFile, which can neither set the size of the library's buffer nor leave
/// room in the header, and which prints a failure to close. It throws as the library does.
class NetcdfFile {
 public:
  /// The library keeps two blocks in memory, by default of this many bytes.
  static constexpr std::size_t block_bytes = 16384;

  NetcdfFile() = default;
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;
  ~NetcdfFile() { abandon(); }

  /// Variables are not filled beforehand, so write all their values.
  void create(const std::string& path, int format, std::size_t block = block_bytes);
  void open(const std::string& path, bool writable, std::size_t block = block_bytes);
  void end_definitions(std::size_t spare_header_bytes);
  void sync();
  /// Also throws for a write error that the system reports only now.
  void close();
  /// Closes the file, if it is open, whatever goes wrong.
  void abandon() noexcept;
  /// Leaves it open for good, since even closing would write what the library holds.
  void forget() noexcept { id_ = -1; }

  [[nodiscard]] netCDF::NcGroup root() const { return {id_}; }
  [[nodiscard]] int format() const;

  /// An attribute of a variable or, for a null one, of the file. None if absent or not text.
  [[nodiscard]] std::optional<std::string> text(const netCDF::NcVar& owner,
                                                const std::string& name) const;
  /// Empty if absent or not numeric.
  [[nodiscard]] std::vector<double> numbers(const netCDF::NcVar& owner,
                                            const std::string& name) const;

 private:
  int id_ = -1;
};

std::vector<std::size_t> shape_of(const netCDF::NcVar& variable);
std::size_t size_of(const std::vector<std::size_t>& shape);

/// The library is not safe for threads, so whoever calls it holds this.
std::unique_lock<std::recursive_mutex> lock_netcdf();

/// Calls `work` under that lock, and turns a failure of the library into an Error that begins with
/// `context`.
template <class Error, class Work>
auto with_netcdf_errors(const std::string& context, const Work& work) {
  const auto lock = lock_netcdf();
  try {
    return work();
  } catch (const netCDF::exceptions::NcException& error) {
    const std::string cause = error.what();  // its second line is a place in the library's source
    throw Error(context + ": " + cause.substr(0, cause.find('\n')));
  }
}

}  // namespace mizzle::io
