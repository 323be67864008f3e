// The choice of vector instructions at run time.
#pragma once

#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__)
#define MIZZLE_X86_DISPATCH
#define MIZZLE_AVX512 "avx512f,avx512cd,avx512dq,avx512bw,avx512vl,avx2,bmi,bmi2"
#endif

// With the sanitizers' checks in every inlined copy, a build would take twice as long.
#ifdef __SANITIZE_ADDRESS__
#define MIZZLE_FLATTEN
#else
#define MIZZLE_FLATTEN gnu::flatten
#endif

namespace mizzle::simd {

enum class InstructionSet { baseline, avx2, avx512 };

/// The widest that the processor has, unless MIZZLE_SIMD names a narrower one.
InstructionSet chosen_instruction_set();
const char* name_of(InstructionSet set);

// Each of these compiles `work`, and all that it calls, for one instruction set. Nothing else in
// the program is compiled for it, so the program still starts on any processor.
#ifdef MIZZLE_X86_DISPATCH
template <class Work>
[[gnu::target(MIZZLE_AVX512), gnu::flatten, gnu::noinline]] auto run_with_avx512(const Work& work) {
  return Work(work)();
}

template <class Work>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten, gnu::noinline]] auto run_with_avx2(const Work& work) {
  return Work(work)();
}
#endif

template <class Work>
[[MIZZLE_FLATTEN, gnu::noinline]] auto run_with_baseline(const Work& work) {
  return Work(work)();
}

/// For work that has a form of its own for AVX-512.
template <class Work>
auto run_without_avx512([[maybe_unused]] InstructionSet set, const Work& work) {
#ifdef MIZZLE_X86_DISPATCH
  if (set != InstructionSet::baseline) return run_with_avx2(work);
#endif
  return run_with_baseline(work);
}

/// Runs a copy of `work`: what it has captured by value is then known not to alias any array.
template <class Work>
auto run_vectorised(InstructionSet set, const Work& work) {
#ifdef MIZZLE_X86_DISPATCH
  if (set == InstructionSet::avx512) return run_with_avx512(work);
#endif
  return run_without_avx512(set, work);
}

}  // namespace mizzle::simd
