add_library(mizzle_model STATIC
  checkpoint/checkpoint.cpp checkpoint/particle_columns.cpp checkpoint/stored_tables.cpp
  cli/command_line.cpp cli/program.cpp cli/progress.cpp cli/run_commands.cpp cli/signals.cpp
  cli/validate_command.cpp
  environments/box.cpp environments/case_flow.cpp environments/held_air.cpp
  environments/kinematic.cpp environments/parcel.cpp
  environments/particle_supply.cpp environments/profile.cpp environments/stock.cpp
  environments/tag_plan.cpp environments/updraught.cpp
  machine/cores.cpp machine/job_limits.cpp machine/thread_governor.cpp
  output/core_variables.cpp output/output_layout.cpp output/record.cpp output/snapshot.cpp
  output/particle_facts.cpp output/spectra.cpp output/variable.cpp
  parallel/agreement.cpp parallel/migration.cpp parallel/overlap.cpp parallel/partition.cpp
  processes/catalogue.cpp processes/collisions.cpp processes/condensation.cpp processes/motion.cpp
  processes/chemistry.cpp processes/chemistry_variables.cpp processes/ice.cpp
  processes/rates.cpp processes/sources.cpp processes/tracking.cpp
  run/checked_case.cpp run/hardware.cpp run/live_run.cpp run/output_attributes.cpp run/request.cpp
  run/resumed_case.cpp run/run_files.cpp run/runs.cpp run/set_up.cpp run/shell_word.cpp
  run/time_loop.cpp
  state/state.cpp
  step/memory.cpp step/simulation.cpp
  validation/exact_solutions.cpp validation/experiments.cpp validation/parcels.cpp
  validation/published.cpp validation/sulphur.cpp validation/ice.cpp
  validation/references.cpp validation/same_bits.cpp validation/simulate.cpp
  warnings/cloud_base.cpp warnings/drop_sizes.cpp warnings/limits.cpp warnings/sampling.cpp
  warnings/ice.cpp warnings/warnings.cpp)
mizzle_target(mizzle_model)
# These two apart, so that a test can tell that no others call the platform's maths functions.
mizzle_named_batch(mizzle_model validation ^validation/)
mizzle_named_batch(mizzle_model warnings ^warnings/)
mizzle_named_batch(mizzle_model run "^(checkpoint|cli|run)/")
mizzle_named_batch(mizzle_model step .)
# The hot loops are elsewhere, and -O3 would only lengthen the build.
target_compile_options(mizzle_model PRIVATE $<$<CONFIG:Release>:-O2>)
target_compile_definitions(mizzle_model PUBLIC MIZZLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(mizzle_model
  PUBLIC mizzle::sdm mizzle_dynamics mizzle_io fmt::fmt OpenMP::OpenMP_CXX
  PRIVATE Boost::program_options)

add_executable(mizzle cli/main.cpp)
mizzle_target(mizzle)
target_link_libraries(mizzle PRIVATE mizzle_model)
set_target_properties(mizzle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
