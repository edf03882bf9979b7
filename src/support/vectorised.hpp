// Marks a kernel that is compiled once per instruction set. The loader picks one, so a binary is portable.
#pragma once

#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12
#define PSEUDODIFF_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define PSEUDODIFF_VECTORISED
#endif

// For the pieces of such a kernel, which must take on its instruction set.
#define PSEUDODIFF_INLINE inline __attribute__((always_inline))
