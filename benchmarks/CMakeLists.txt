find_package(benchmark REQUIRED)

add_executable(routine_benchmarks limits.cpp routines.cpp)
mizzle_target(routine_benchmarks)
target_link_libraries(routine_benchmarks PRIVATE mizzle_model benchmark::benchmark_main)
mizzle_tune(routine_benchmarks)
