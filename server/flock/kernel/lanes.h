/* Numbers that hold one sheep in each lane. The build compiles the kernel and the models once for
 * each value of LANES; this is the only file that knows the instruction sets.
 *
 * Every operation here rounds as IEEE 754 says, lane by lane. There are no approximate
 * reciprocals, fused multiplies or sums across lanes, so every width gives the same bits. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "base/vec2.h"

#if LANES == 16
#define WIDE(name) name##_avx512
#define LANES_SIMD SIMD_AVX512
#define X86(operation) _mm512_##operation
#elif LANES == 8
#define WIDE(name) name##_avx2
#define LANES_SIMD SIMD_AVX2
#define X86(operation) _mm256_##operation
#else
#define WIDE(name) name##_baseline
#define LANES_SIMD SIMD_BASELINE
#ifdef __SSE2__
#define X86(operation) _mm_##operation
#endif
#endif

#ifdef X86
#include <immintrin.h>
#endif

#define LANES_INLINE static inline __attribute__((always_inline))

/* These take + - * / and, for integers, the bit operators, with each other or with scalars. */
typedef float Floats __attribute__((vector_size(4 * LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * LANES)));
typedef uint32_t Bits __attribute__((vector_size(4 * LANES)));

/* A Mask is a yes or no for each lane, and takes &, | and ^. */
#if LANES == 16

typedef __mmask16 Mask;

LANES_INLINE Mask less(Floats a, Floats b)
{
    return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
}

LANES_INLINE Mask ints_less(Ints a, Ints b)
{
    return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
}

LANES_INLINE Mask ints_equal(Ints a, Ints b)
{
    return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b);
}

LANES_INLINE Mask mask_not(Mask mask)
{
    return (Mask)~mask;
}

/* Lane 0 is bit 0. */
LANES_INLINE unsigned mask_bits(Mask mask)
{
    return mask;
}

LANES_INLINE Floats pick(Mask mask, Floats yes, Floats no)
{
    return _mm512_mask_blend_ps(mask, no, yes);
}

/* `sum` must not be -0, which no sum that starts at +0 can become. */
LANES_INLINE Floats add_where(Mask mask, Floats sum, Floats term)
{
    return _mm512_mask_add_ps(sum, mask, sum, term);
}

LANES_INLINE Ints count_where(Mask mask, Ints count)
{
    return (Ints)_mm512_mask_sub_epi32((__m512i)count, mask, (__m512i)count, _mm512_set1_epi32(-1));
}

#else

typedef Ints Mask;

LANES_INLINE Mask less(Floats a, Floats b)
{
    return a < b;
}

LANES_INLINE Mask ints_less(Ints a, Ints b)
{
    return a < b;
}

LANES_INLINE Mask ints_equal(Ints a, Ints b)
{
    return a == b;
}

LANES_INLINE Mask mask_not(Mask mask)
{
    return ~mask;
}

LANES_INLINE unsigned mask_bits(Mask mask)
{
#ifdef X86
    return (unsigned)X86(movemask_ps)((Floats)mask);
#else
    return (unsigned)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
#endif
}

LANES_INLINE Floats pick(Mask mask, Floats yes, Floats no)
{
    return (Floats)((mask & (Ints)yes) | (~mask & (Ints)no));
}

LANES_INLINE Floats add_where(Mask mask, Floats sum, Floats term)
{
    return sum + (Floats)(mask & (Ints)term);
}

LANES_INLINE Ints count_where(Mask mask, Ints count)
{
    return count - mask;
}

#endif

#ifdef X86

LANES_INLINE Floats smaller(Floats a, Floats b)
{
    return X86(min_ps)(a, b);
}

LANES_INLINE Floats larger(Floats a, Floats b)
{
    return X86(max_ps)(a, b);
}

LANES_INLINE Floats root(Floats a)
{
    return X86(sqrt_ps)(a);
}

#else

LANES_INLINE Floats smaller(Floats a, Floats b)
{
    return pick(less(a, b), a, b);
}

LANES_INLINE Floats larger(Floats a, Floats b)
{
    return pick(less(b, a), a, b);
}

LANES_INLINE Floats root(Floats a)
{
    return (Floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
}

#endif

/* The same value in every lane. */
LANES_INLINE Floats all(float value)
{
    return value - (Floats){0};
}

LANES_INLINE Ints all_ints(int32_t value)
{
    return value + (Ints){0};
}

LANES_INLINE Floats load(const float *source)
{
    Floats value;
    memcpy(&value, source, sizeof value);
    return value;
}

LANES_INLINE Ints load_ints(const int32_t *source)
{
    Ints value;
    memcpy(&value, source, sizeof value);
    return value;
}

LANES_INLINE Floats to_floats(Ints value)
{
    return __builtin_convertvector(value, Floats);
}

/* Rounds towards zero. */
LANES_INLINE Ints to_ints(Floats value)
{
    return __builtin_convertvector(value, Ints);
}

LANES_INLINE Floats magnitude(Floats a)
{
    return (Floats)((Ints)a & INT32_MAX);
}

LANES_INLINE Floats clamp(Floats value, float low, float high)
{
    return smaller(larger(value, all(low)), all(high));
}
