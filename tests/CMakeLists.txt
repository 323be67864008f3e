find_package(GTest REQUIRED)
include(GoogleTest)

# mizzle_test(NAME SOURCES ... LIBRARIES ...) makes a GoogleTest program and registers its tests.
function(mizzle_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${test_SOURCES})
  mizzle_target(${name})
  # Test code is not hot, and compiles several times faster unoptimised.
  target_compile_options(${name} PRIVATE -O0)
  target_compile_definitions(${name} PRIVATE MIZZLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${test_LIBRARIES} GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT 600 LABELS ${name})
endfunction()

add_subdirectory(microphysics)
if(MIZZLE_MODEL)
  add_subdirectory(dynamics)
  add_subdirectory(io)
  add_subdirectory(model)
endif()
