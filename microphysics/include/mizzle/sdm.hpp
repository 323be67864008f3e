// Super-droplet microphysics for a flow solver to drive. A step is
//
//   set_air, set_flow (when it changes), move_at, [emigrants, immigrate], [admit], sort_by_cell,
//   collide, [break_up_spontaneously], condense or, with ice, change_phase, [react].
//
// The particles are the only state. Results are fixed by the settings, the step numbers and the
// arguments, whatever the number of threads and however the domain is shared among processes.
// A further sort_by_cell between two steps changes none of them; one within a step may.
// While all values are finite, every backend gives the same bits.
// A call's results are complete when it returns, though a device may still be at work on the
// particles. Any one thread at a time may make a call.
// A returned span stays valid until the same function is called again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "mizzle/sdm_data.hpp"
#include "mizzle/sdm_settings.hpp"

namespace mizzle::sdm {

class SuperDroplets {
 public:
  virtual ~SuperDroplets() = default;

  /// The backend and its hardware, in words.
  [[nodiscard]] virtual std::string description() const = 0;
  /// Whether the work is done on a device, so that the CPU is free during a call.
  [[nodiscard]] virtual bool on_device() const = 0;
  [[nodiscard]] virtual DeviceCounters counters() const = 0;

  /// Adds freshly sampled particles to held cells. Call sort_by_cell afterwards. The draws depend
  /// on how many particles the cell holds already, so a batch that is given again brings others.
  virtual void sample(std::span<const Batch> batches) = 0;
  /// Adds the given particles to held cells. Call sort_by_cell afterwards.
  virtual void add(const Particles& particles) = 0;
  /// Copies out `count` particles from position `first` on, as cell_start numbers them. Those
  /// emptied since the last sort_by_cell are still there, with multiplicity 0.
  virtual void read(std::size_t first, std::size_t count, Particles& particles) = 0;
  /// Where each held cell's particles start, and then their total.
  virtual std::span<const std::uint32_t> cell_start() = 0;

  /// The air of each held cell at the start of the step.
  virtual void set_air(std::span<const Air> air) = 0;
  /// Dry air's mass fluxes [kg s-1] through all the faces of the grid, held or not, which the
  /// members share: x_flux[column * nz + level] through left faces (nx + 1 columns), and
  /// z_flux[column * (nz + 1) + level] through bottom faces. Until this is called, air is still.
  virtual void set_flow(std::span<const double> x_flux, std::span<const double> z_flux) = 0;

  /// Carries particles with the flow and, if `sediment`, lets them fall.
  virtual void move(double dt, bool sediment) = 0;
  /// Copies out, in order, the particles that move took to columns that are not held.
  virtual void emigrants(Particles& particles) = 0;
  /// Takes other processes' emigrants: those that came from columns numbered below the held ones,
  /// and those from above, each in the order of the senders' columns.
  virtual void immigrate(const Particles& from_below, const Particles& from_above) = 0;
  /// Samples the particles that enter during the step, moves them, and keeps those that end in
  /// held columns. Give every inflow of the held members, in the same order on all processes.
  /// Returns what each inflow brought, wherever it ended.
  virtual std::span<const Content> admit(std::span<const Inflow> inflows, double dt, bool sediment,
                                         std::uint64_t step) = 0;
  /// Puts particles in their new cells, after those that stayed, and drops those that are empty or
  /// have left. Returns what left the domain from each held column of each held member. Costs
  /// nothing if nothing changed.
  virtual std::span<const Departure> sort_by_cell() = 0;

  /// Collides the particles of each held cell for dt, and updates its record.
  virtual void collide(double dt, std::uint64_t step, std::span<CollisionRecord> records) = 0;
  /// Grows and evaporates drops while each held cell's air goes from that of set_air towards its
  /// forcing. The caller applies the result to the forced air.
  virtual std::span<const Condensed> condense(const CondensationStep& step,
                                              std::span<const Forcing> forcing) = 0;

  /// For each held cell.
  virtual std::span<const CellMoments> moments(double cloud_radius, double rain_radius) = 0;
  /// For each held cell.
  virtual std::span<const double> moment(const Moment& moment) = 0;
  /// bins.count values for each held cell or, unless `by_cell`, for each held column.
  virtual std::span<const BinContent> spectra(const Bins& bins, bool by_cell) = 0;

  // These have bodies so that a class that overrides only the functions above is complete.

  /// As sample, with draws that also depend on the step. Use it to add particles during a run,
  /// when a cell may come to hold the same number twice.
  virtual void sample_at(std::uint64_t /*step*/, std::span<const Batch> batches) {
    sample(batches);
  }
  /// As move, but rounds positions up in some steps and down in others, so that moves of less than
  /// 1e-7 of a cell add up instead of being lost.
  virtual void move_at(std::uint64_t /*step*/, double dt, bool sediment) { move(dt, sediment); }
  /// As set_flow, for the held columns and more on each side than the air crosses in a
  /// step. Then only the inflows of those columns need be admitted.
  virtual void set_flow_part(const FlowPart& /*flow*/) { throw lacking("set_flow_part"); }
  /// Lets raindrops break up of themselves for dt (Komabayasi et al. 1964; Srivastava 1971).
  virtual void break_up_spontaneously(double /*dt*/, std::uint64_t /*step*/) {
    throw lacking("break_up_spontaneously");
  }
  /// Lets the CPU backend use no more than so many of its threads from now on.
  virtual void limit_threads(int /*threads*/) {}

  /// Adds particles to held cells. Call sort_by_cell afterwards. Returns, for each release in turn,
  /// the sum over its real particles of every row of attribute_table.
  virtual std::vector<double> release(std::span<const Release> /*releases*/) {
    throw lacking("release");
  }
  /// Copies out an entry for each of Marks::tags, for each held member in turn. One whose particle
  /// is not in a held cell has multiplicity 0.
  virtual void read_tagged(Particles& /*particles*/) { throw lacking("read_tagged"); }
  /// For each held cell, since the last call. It needs Collisions::rain_radius.
  virtual std::vector<CollisionCounts> take_collision_counts() {
    throw lacking("take_collision_counts");
  }
  /// For each held cell, in the given air; with a label, of the particles that have it.
  virtual std::vector<Census> census(std::span<const Air> /*air*/, double /*cloud_radius*/,
                                     std::optional<std::int32_t> /*label*/) {
    throw lacking("census");
  }
  /// Notes in an int32 row which particles are activated in the given air, and returns for each
  /// held cell how many differ from what was noted before.
  virtual std::vector<Activations> note_activation(std::span<const Air> /*air*/, int /*row*/) {
    throw lacking("note_activation");
  }

  /// With Settings::ice, this takes the place of condense. Drops also freeze, and ice grows,
  /// sublimates and melts. It gives the air the heat of the riming since the last call, so call it
  /// in every step that has collisions.
  virtual std::vector<PhaseChange> change_phase(const PhaseStep& /*step*/,
                                                std::span<const Forcing> /*forcing*/) {
    throw lacking("change_phase");
  }
  /// For each held cell. It needs Settings::ice.
  virtual std::vector<IceMoments> ice_moments() { throw lacking("ice_moments"); }

  /// Dissolves each held cell's gases for dt, in the given air, and perhaps oxidises sulphur. With
  /// Settings::chemistry this must follow each condensation: it removes the drops that have
  /// evaporated, and returns their gases to the air.
  virtual std::vector<Reacted> react(double /*dt*/, bool /*oxidise*/, std::span<const Air> /*air*/,
                                     std::span<const Gases> /*gases*/) {
    throw lacking("react");
  }
  /// For each held cell, in the given air. It needs Settings::chemistry.
  virtual std::vector<Acidity> acidity(std::span<const Air> /*air*/, double /*cloud_radius*/,
                                       double /*rain_radius*/) {
    throw lacking("acidity");
  }

  // Sums over real particles of the attribute in a row of attribute_table.

  /// In each held cell.
  virtual std::vector<double> attribute_totals(int /*row*/) { throw lacking("attribute_totals"); }
  /// What each inflow of the last admit brought.
  virtual std::vector<double> attribute_admitted(int /*row*/) {
    throw lacking("attribute_admitted");
  }
  /// What the last sort_by_cell found gone from each held column: to the ground, and then outflow.
  virtual std::vector<double> attribute_departed(int /*row*/) {
    throw lacking("attribute_departed");
  }

 private:
  static std::logic_error lacking(const std::string& function) {
    return std::logic_error("these super-droplets have no " + function);
  }
};

enum class BackendName { cpu, cuda, thrust_host };
inline constexpr Named<BackendName> backend_names[] = {{BackendName::cpu, "cpu"},
                                                       {BackendName::cuda, "cuda"},
                                                       {BackendName::thrust_host, "thrust-host"}};

/// A backend that is not in this build, has no working device, or has too little memory. If a
/// call throws it, because a device had to find more than memory_needed, destroy the object.
class BackendUnavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Why the backend cannot be used here, or an empty string if it can.
/// `device` is taken modulo the number of GPUs.
std::string backend_problem(BackendName backend, int device = 0);

/// Throws std::invalid_argument for settings that make no sense, and BackendUnavailable.
/// The CPU backend uses as many threads as OpenMP offers when this is called. Processes that share
/// this machine's GPUs give 0, 1, ... as their `device`; their number has no effect.
std::unique_ptr<SuperDroplets> make_super_droplets(const Settings& settings,
                                                   BackendName backend = BackendName::cpu,
                                                   int device = 0, int processes = 1);

/// All that the particles carry: the standard attributes, the extra ones, and Settings::attributes.
std::vector<AttributeRow> attribute_table(const Settings& settings);

/// About how many bytes of the backend's memory `per_cell` super-droplets in each held cell need.
/// A device takes them when the super-droplets are made.
double memory_needed(const Settings& settings, BackendName backend);

/// Whether a kernel depends on the drops' fall speeds.
bool uses_fall_speeds(Kernel kernel);

/// No super-droplet of the batch gets more real particles than this, which must be below 2^64.
double largest_multiplicity(const Settings& settings, const Batch& batch);

/// For each mode of one of the settings' distributions, the share of its volume that a batch of
/// `count` super-droplets holds on average. The rest lies in a tail that the sampling leaves out.
std::vector<double> sampled_volume_shares(const Settings& settings, int distribution,
                                          std::int64_t count);

/// The place of the point (x, z), each in units of cells from the domain's lower left corner.
/// Periodic sides wrap; other points on or beyond an edge go to the nearest cell.
Place locate(const Domain& domain, double x, double z, int member = 0);

}  // namespace mizzle::sdm
