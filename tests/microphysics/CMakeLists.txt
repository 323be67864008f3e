mizzle_test(microphysics_tests
  SOURCES physics/formulae_test.cpp physics/gamma_law_test.cpp physics/ice_test.cpp
          sdm/backends/parity_test.cpp sdm/backends/thrust/thread_team_test.cpp
          sdm/chemistry/chemistry_test.cpp
          sdm/collisions/collision_test.cpp sdm/collisions/routines_test.cpp
          sdm/collisions/shuffle_test.cpp sdm/collisions/spontaneous_breakup_test.cpp
          sdm/collisions/counts_test.cpp sdm/collisions/trace.cpp
          sdm/condensation/condensation_test.cpp
          sdm/ice/ice_test.cpp sdm/motion/motion_test.cpp sdm/motion/sweep_test.cpp
          sdm/particles/attributes_test.cpp sdm/particles/rooms_test.cpp
          sdm/sampling/balanced_sampling_test.cpp sdm/sampling/sampling_test.cpp
  LIBRARIES mizzle::sdm OpenMP::OpenMP_CXX)
if(LINUX)
  # The linker keeps the first copy of an inline function. That should be the library's, which is
  # the one that users run, and not the tests' unoptimised one.
  target_link_options(microphysics_tests PRIVATE
    "LINKER:--whole-archive,$<TARGET_FILE:mizzle_sdm>,--no-whole-archive")
endif()
mizzle_backend_sources(microphysics_tests sdm/collisions/trace_on_backend.cpp)
# Alone in every build, so that all have the same batches and share the compiler's cache.
set_source_files_properties(sdm/collisions/trace.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(TARGET mizzle_thrust)
  set_source_files_properties(sdm/collisions/trace.cpp PROPERTIES COMPILE_DEFINITIONS MIZZLE_HAS_THRUST)
endif()

if(MIZZLE_THRUST_HOST)
  mizzle_test(strict_device_tests
    SOURCES sdm/backends/thrust/strict_device_test.cpp
    LIBRARIES mizzle::sdm OpenMP::OpenMP_CXX)
  target_include_directories(strict_device_tests SYSTEM PRIVATE ${MIZZLE_THRUST_INCLUDE_DIR})
  target_compile_definitions(strict_device_tests PRIVATE
                             THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_OMP)
endif()

add_executable(released_program released_program.cpp)
mizzle_target(released_program)
target_compile_options(released_program PRIVATE -O0)
target_link_libraries(released_program PRIVATE mizzle::sdm)
add_test(NAME AProgramOfTheFirstReleaseStillWorks COMMAND released_program)
