# The compiler settings that all of Mizzle's own targets share.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(MIZZLE_CCACHE ccache)
  if(MIZZLE_CCACHE)
    # A batch of sources is a file in the build's folder. By its relative name, all builds share it.
    # Python may set a locale for pip's build. Depend mode spares a run of the preprocessor.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_BINARY_DIR}
        CCACHE_SLOPPINESS=locale CCACHE_DEPEND=true ${MIZZLE_CCACHE})
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

function(mizzle_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # Without contraction, a loop's vector body and its scalar tail round alike, so results do not
  # depend on where threads and ranks cut the work. The other two flags change no value: they let
  # loops with square roots and selections vectorise.
  set(flags -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno -fno-trapping-math)
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    # Bools are joined by & and | to keep branches out of loops, which are tuned for GCC.
    list(APPEND flags -Wno-bitwise-instead-of-logical -Wno-bitwise-conditional-parentheses
         -Wno-pass-failed)
  endif()
  if(MIZZLE_WERROR)
    list(APPEND flags -Werror)
  endif()
  if(MIZZLE_SANITIZE)
    list(APPEND flags -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
endfunction()

# For targets whose build goes mostly to the headers that their sources share.
function(mizzle_batch target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MIZZLE_BATCHES} UNITY_BUILD_BATCH_SIZE 25)
endfunction()

# Makes one batch of the target's sources so far that match the pattern and are in no batch yet.
# Those that end in none are compiled alone.
function(mizzle_named_batch target name pattern)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MIZZLE_BATCHES} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    get_source_file_property(batch ${source} UNITY_GROUP)
    if(source MATCHES "${pattern}" AND NOT batch)
      set_source_files_properties(${source} PROPERTIES
                                  UNITY_GROUP ${name} SKIP_UNITY_BUILD_INCLUSION OFF)
    endif()
  endforeach()
endfunction()

# For targets with vector loops. This is tuning only, and asks nothing of the processor: the generic
# model would use neither gathers nor whole AVX-512 vectors.
function(mizzle_tune target)
  if(MIZZLE_SANITIZE)
    target_compile_options(${target} PRIVATE -O1)  # the rest is not worth the compiler's time
  endif()
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -mtune=icelake-server -mprefer-vector-width=512)
  endif()
  # Our loops are one or two vectors long, so aligning one would leave half of it to scalar code.
  # Jump threading turns selections that share a condition into branches, which do not vectorise.
  target_compile_options(${target} PRIVATE
    "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=vect-max-peeling-for-alignment=0;-fno-thread-jumps>")
endfunction()
