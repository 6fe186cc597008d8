/* Stands in for CMSIS-Core, which the PyPI archive lacks. It maps the intrinsics that CMSIS-DSP
   uses to the compiler's own, so that the M3 has its SSAT and the M4 its SIMD instructions. */
#pragma once
#include <arm_acle.h>
#include <stdint.h>

#define __ASM __asm
#define __ALIGNED(n) __attribute__((aligned(n)))
#define __STATIC_INLINE static inline
#define __STATIC_FORCEINLINE static inline __attribute__((always_inline))
#define __WEAK __attribute__((weak))
#define __CLZ(x) ((x) ? __builtin_clz(x) : 32)

#ifdef __ARM_FEATURE_SAT
#define __SSAT __ssat
#define __USAT __usat
#else
__STATIC_FORCEINLINE int32_t __SSAT(int32_t x, uint32_t bits) {
    const int32_t top = (int32_t)((1U << (bits - 1)) - 1);
    return x > top ? top : x < -1 - top ? -1 - top : x;
}
#endif

#ifdef __ARM_FEATURE_DSP
#define __QADD __qadd
#define __QSUB __qsub
#define __QADD16 __qadd16
#define __SMUAD __smuad
#define __SMUADX __smuadx
#define __SMLAD __smlad
#define __SMLADX __smladx
#define __SMLALD __smlald
#define __SMLALDX __smlaldx
#define __PKHBT(low, high, shift) \
    ({ \
        uint32_t packed; \
        __asm__("pkhbt %0, %1, %2, lsl %3" : "=r"(packed) : "r"(low), "r"(high), "I"(shift)); \
        packed; \
    })
#endif
