add_library(mizzle_sdm INTERFACE)
add_library(mizzle::sdm ALIAS mizzle_sdm)
target_include_directories(mizzle_sdm INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
