/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which kernels are built besides the generic ones. The compiler's target decides, and CMake reads
 * the answer here. The machine's name will not do: 32-bit Raspberry Pi OS calls itself aarch64. */
#ifndef TANNER_KERNELS_TARGET_H
#define TANNER_KERNELS_TARGET_H

/* 32-bit x86 has only the generic kernels, since its x87 floats would not agree with the others. */
#if defined(__x86_64__)
#define TANNER_TARGET_X86 1
#elif defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define TANNER_TARGET_NEON 1
#elif defined(__arm__) && defined(__ARM_FP) && !defined(__ARM_BIG_ENDIAN) && defined(__linux__)
/* The compiler does not count on NEON, but Linux tells whether the processor has it. */
#define TANNER_TARGET_NEON 1
#define TANNER_TARGET_MAY_LACK_NEON 1
#endif

#endif
