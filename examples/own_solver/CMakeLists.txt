cmake_minimum_required(VERSION 3.25)
project(own_solver CXX)

# Give -DMIZZLE_URL=... to build Mizzle from git, or CMAKE_PREFIX_PATH to use an installed one.
if(MIZZLE_URL)
  set(MIZZLE_TAG main CACHE STRING "The branch, tag or commit to fetch")
  include(FetchContent)
  FetchContent_Declare(mizzle GIT_REPOSITORY ${MIZZLE_URL} GIT_TAG ${MIZZLE_TAG})
  FetchContent_MakeAvailable(mizzle)
else()
  find_package(mizzle REQUIRED)
endif()

add_executable(own_solver main.cpp)
target_link_libraries(own_solver PRIVATE mizzle::sdm)
