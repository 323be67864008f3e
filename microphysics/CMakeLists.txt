# mizzle::sdm: the super-droplets. It needs OpenMP and Random123, and no netCDF, MPI or Boost.

add_library(mizzle_sdm STATIC $<TARGET_OBJECTS:mizzle_simd>
  sdm/backends/cpu/backend.cpp
  sdm/backends/cpu/storage.cpp
  sdm/checks.cpp
  sdm/chemistry/attributes.cpp
  sdm/collisions/collision_job.cpp
  sdm/collisions/efficiency_nodes.cpp
  sdm/factory.cpp
  sdm/ice/attributes.cpp
  sdm/memory_needed.cpp
  sdm/motion/cell_flow.cpp
  sdm/motion/sweep.cpp
  sdm/particles/attribute_table.cpp
  sdm/particles/fall_model.cpp
  sdm/particles/rooms.cpp
  sdm/sampling/balanced_mode.cpp
  sdm/sampling/release_list.cpp
  sdm/sampling/sampled_volume.cpp
  sdm/sampling/size_distribution.cpp
  sdm/sampling/source_list.cpp
  sdm/sampling/tags.cpp)
add_library(mizzle::sdm ALIAS mizzle_sdm)
mizzle_target(mizzle_sdm)
set_target_properties(mizzle_sdm PROPERTIES EXPORT_NAME sdm POSITION_INDEPENDENT_CODE ON)
target_include_directories(mizzle_sdm PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(mizzle_sdm SYSTEM PUBLIC $<BUILD_INTERFACE:${RANDOM123_INCLUDE_DIR}>)
target_link_libraries(mizzle_sdm PRIVATE OpenMP::OpenMP_CXX)

mizzle_tune(mizzle_sdm)
mizzle_named_batch(mizzle_sdm host .)

include(${PROJECT_SOURCE_DIR}/cmake/thrust.cmake)
mizzle_backend_sources(mizzle_sdm
  sdm/chemistry/reactor.cpp
  sdm/collisions/collider.cpp
  sdm/condensation/change_phase.cpp
  sdm/condensation/condense.cpp
  sdm/diagnostics/activation.cpp
  sdm/diagnostics/diagnostics.cpp
  sdm/motion/motion.cpp
  sdm/particles/particle_store.cpp
  sdm/particles/particle_transfer.cpp
  sdm/particles/population.cpp
  sdm/particles/transit.cpp
  sdm/sampling/new_particles.cpp)
mizzle_named_batch(mizzle_sdm particles "^sdm/(diagnostics|particles|sampling)/")
# The sources with long vector loops stay alone, and so keep several cores busy.
target_sources(mizzle_sdm PRIVATE sdm/motion/strip.cpp)

if(PROJECT_IS_TOP_LEVEL)
  # Here, since a cross build has no GoogleTest and so no tests.
  add_executable(print_bits EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/tests/microphysics/print_bits.cpp)
  mizzle_target(print_bits)
  target_link_libraries(print_bits PRIVATE mizzle::sdm)
endif()
