mizzle_test(simd_tests SOURCES listing_test.cpp maths_test.cpp records_test.cpp
  $<TARGET_OBJECTS:mizzle_simd> LIBRARIES OpenMP::OpenMP_CXX)
