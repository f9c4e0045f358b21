/* Working on many bytes at a time, where the processor and the compiler can. */
#pragma once
#include "platform/base.h"

/* Sixteen bytes. The mask of a comparison has BFC_VECTOR_BITS bits for each, the first byte lowest.
 * BFC_VECTOR_BITS is 0 where there are no vectors. <emmintrin.h> is left out because reading it
 * takes longer than compiling a small program. */
#if defined(__GNUC__) && defined(__SSE2__)
#define BFC_VECTOR_BITS 1
typedef char bfc_vector __attribute__((vector_size(16)));
static inline uint64_t bfc_vector_mask(bfc_vector truths) {
    return (unsigned)__builtin_ia32_pmovmskb128(truths);
}
#elif defined(__GNUC__) && defined(__ARM_NEON) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#include <arm_neon.h>
#define BFC_VECTOR_BITS 4
typedef uint16x8_t bfc_vector;
static inline uint64_t bfc_vector_mask(bfc_vector truths) {
    return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(truths, 4)), 0);
}
#else
#define BFC_VECTOR_BITS 0
#endif

/* The numbers of the lowest and the highest bit that is set. There must be one. */
#if defined(__GNUC__)
#define BFC_LOWEST_BIT(bits) ((unsigned)__builtin_ctzll(bits))
#define BFC_HIGHEST_BIT(bits) (63 ^ (unsigned)__builtin_clzll(bits))
#endif

/* Precedes a short loop that gains from taking fewer branches. */
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__)
#define BFC_UNROLLED _Pragma("GCC unroll 4")
#else
#define BFC_UNROLLED
#endif
