// The output and checkpoint of a run, and the care that keeps either from destroying anything.
#pragma once

#include <optional>

#include "io/file_lock.hpp"
#include "io/netcdf/output_file.hpp"
#include "model/checkpoint/checkpoint.hpp"
#include "model/run/listener.hpp"

namespace mizzle::model {

/// Only rank 0 opens anything. With no path for the output, the run has no files.
struct RunFiles {
  RunIdentity identity;
  std::string output_path;
  std::string checkpoint_path;
  io::FileLock lock;
  std::optional<io::OutputFile> output;
  std::string warnings;                       ///< one to a line
  std::optional<double> confirmed_in_record;  ///< when the lock last was, by the wall clock

  RunFiles(io::CaseSource source, std::string run_id, const std::string& output_file);

  [[nodiscard]] bool wanted() const { return !output_path.empty(); }
  /// What the output is, or would be.
  [[nodiscard]] io::OutputLayout layout(const io::Case& settings, const std::string& backend) const;

  /// Locks both files. Throws InputError if another run has either, or their folder cannot be
  /// written.
  void claim(Listener& listener);
  /// Likewise, and unless a new run may write here. It changes neither file.
  void claim_new(const Request& request, const io::Case& settings, Listener& listener);
  void create_output(const io::Case& settings, const std::string& backend, bool force);
  /// Opens the output of a resumed run, without the records that the run will write again.
  void continue_output(Simulation& simulation, const std::string& backend, Listener& listener);
  /// Adds a warning to the output's, unless an earlier part of the run gave the same advice.
  void note_warning(const std::string& warning);
  /// Throws RunError if another run has taken over, and then leaves the output alone.
  void confirm_lock();
  void confirm_lock_in_record();
  /// One variable of the next record.
  void write(const std::string& name, std::span<const double> values);
  void finish_record(const Record& record);
  /// Throws RunError unless all of the output has reached the disk.
  void close_output();
};

}  // namespace mizzle::model
