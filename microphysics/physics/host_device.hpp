#pragma once

/// Marks a formula that runs on the host and on a GPU. It is always inlined, so that the loops
/// that call it vectorise and take on their caller's instruction set.
#ifdef __CUDACC__
#define MIZZLE_HOST_DEVICE __host__ __device__ __forceinline__
#else
#define MIZZLE_HOST_DEVICE __attribute__((always_inline)) inline
#endif
