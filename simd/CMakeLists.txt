# Objects, not a library, so that the installed mizzle::sdm stays one file.
add_library(mizzle_simd OBJECT instruction_set.cpp listing.cpp)
mizzle_target(mizzle_simd)
set_target_properties(mizzle_simd PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(mizzle_simd PRIVATE -fopenmp-simd)
