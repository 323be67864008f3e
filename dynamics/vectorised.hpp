#pragma once

/// Compiles a function for each vector width, and picks one when the program starts. On aarch64
/// the baseline already has vectors.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define MIZZLE_DYNAMICS_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define MIZZLE_DYNAMICS_VECTORISED
#endif
