#include "simd/instruction_set.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace mizzle::simd {
namespace {

InstructionSet widest_instruction_set() {
#ifdef MIZZLE_X86_DISPATCH
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2")) {
    const bool wider = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                       __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                       __builtin_cpu_supports("avx512vl");
    return wider ? InstructionSet::avx512 : InstructionSet::avx2;
  }
#endif
  return InstructionSet::baseline;
}

}  // namespace

InstructionSet chosen_instruction_set() {
  const char* variable = std::getenv("MIZZLE_SIMD");
  const std::string limit = variable == nullptr ? "" : variable;
  if (limit.empty() || limit == "avx512") return widest_instruction_set();
  if (limit == "avx2") return std::min(widest_instruction_set(), InstructionSet::avx2);
  if (limit == "baseline") return InstructionSet::baseline;
  throw std::invalid_argument("MIZZLE_SIMD is '" + limit + "'; use avx512, avx2 or baseline");
}

const char* name_of(InstructionSet set) {
  if (set == InstructionSet::avx512) return "AVX-512";
  if (set == InstructionSet::avx2) return "AVX2";
#if defined(__x86_64__)
  return "SSE2";
#elif defined(__aarch64__)
  return "NEON";
#else
  return "the compiler's default vectors";
#endif
}

}  // namespace mizzle::simd
