/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product in Gallager's form: a message is phi of the sum of phi of the other inputs, with
 * phi(x) = -ln tanh(x / 2). A sum of 7 bits resolves LLRs up to about 5, and beyond that the least
 * of the other inputs, which always bounds the message, stands in for it. That takes two lookups
 * for each edge, where box-plus takes up to six. */
#include "kernels/rules/others.h"
#include "kernels/rules/quick.h"

/* 45 phi(x) for magnitudes of 1 to 16 steps. It is 1 from there up to LAST_OF_TAIL, and then 0.
 * The tail goes further than rounding would take it, to make up for all that lies beyond. */
#define PHI(F)                                                                                     \
    F(94), F(63), F(46), F(35), F(27), F(20), F(16), F(12), F(10), F(7), F(6), F(4), F(3), F(3),   \
        F(2), F(2)
#define LAST_OF_TAIL 23
/* The way back: for sums below 16, and for each 8 of those above. */
#define FINE TANNER_MESSAGE_LIMIT, 19, 15, 14, 12, 12, 11, 10, 10, 9, 9, 8, 8, 8, 7, 7
#define COARSE(F) F(6), F(5), F(4), F(3), F(3), F(2), F(2), F(2), F(1), F(1), F(1), F(1), F(1), F(0)
#define ONCE(value) value

#ifdef VEC_WIDE_TABLES

#define EIGHT(value) value, value, value, value, value, value, value, value

typedef struct {
    vec cap;
    vec_wide_table phi, back;
} rule_constants;

/* The phi of 0 does not matter, since an input of 0 bounds the others' messages. So its entry can
 * be that of 128. */
VEC_INLINE rule_constants rule_prepare(const tanner_rule_setup *setup)
{
    static const uint8_t phi[128] = {0, PHI(ONCE), 1, 1, 1, 1, 1, 1, 1},
                         back[128] = {FINE, COARSE(EIGHT)};
    return (rule_constants){vec_splat(setup->cap), vec_load_wide(phi), vec_load_wide(back)};
}

#define to_phi(magnitude, c) vec_lookup_wide((c)->phi, magnitude)
#define from_phi(sum, c) vec_lookup_wide((c)->back, sum)

#else

#define LESS_TAIL(value) ((value)-1)

typedef struct {
    vec cap, phi, fine, coarse;
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_rule_setup *setup)
{
    static const uint8_t phi[16] = {PHI(LESS_TAIL)}, fine[16] = {FINE},
                         coarse[16] = {0, 0, COARSE(ONCE)};
    return (rule_constants){vec_splat(setup->cap), vec_table(phi), vec_table(fine),
                            vec_table(coarse)};
}

VEC_INLINE vec to_phi(vec magnitude, const rule_constants *c)
{
    const vec tail = vec_min(vec_sub_floor0(vec_splat(LAST_OF_TAIL + 1), magnitude), vec_splat(1));
    return vec_add(vec_lookup(c->phi, vec_add(magnitude, vec_splat(VEC_LOOKUP_BIAS - 1))), tail);
}

VEC_INLINE vec from_phi(vec sum, const rule_constants *c)
{
    return vec_or(vec_lookup(c->fine, vec_add(sum, vec_splat(VEC_LOOKUP_BIAS))),
                  vec_lookup(c->coarse, vec_eighth(sum)));
}

#endif

#define LEAST(a, b, c) vec_min(a, b)
#define SUM(a, b, c) vec_add_sat(a, b)
#define AS_IT_IS(value, c) (value)

VEC_INLINE void check_by_trees(const edges *at, size_t degree, const rule_constants *c)
{
    vec *const least = at->work, *const sum = least + 2 * degree, signs = vec_splat(0);
    VEC_UNROLL_EDGES
    for (size_t e = 0; e < degree; e++) {
        const vec in = take(at, e);
        signs = vec_xor(signs, in);
        least[degree + e] = vec_magnitude(in);
        sum[degree + e] = to_phi(least[degree + e], c);
    }
    COMBINE_OTHERS(sum, degree, SUM, AS_IT_IS, c);
    COMBINE_OTHERS(least, degree, LEAST, AS_IT_IS, c);
    GIVE_EACH(at, degree,
              vec_negate_where_negative(vec_min(least[degree + e], from_phi(sum[degree + e], c)),
                                        vec_xor(signs, in)));
}

/* What some inputs come to. */
typedef struct {
    vec least, sum;
} partial;

VEC_INLINE void include(partial *so_far, vec in, const rule_constants *c)
{
    so_far->least = vec_min(so_far->least, vec_magnitude(in));
    so_far->sum = vec_add_sat(so_far->sum, to_phi(vec_magnitude(in), c));
}

VEC_INLINE vec next_magnitude(partial *before, const vec *after, vec in, const rule_constants *c)
{
    const vec magnitude =
        vec_min(vec_min(before->least, after[0]), from_phi(vec_add_sat(before->sum, after[1]), c));
    include(before, in, c);
    return magnitude;
}

/* A tree in memory would wait for its own stores. This goes back along the edges and then forth. */
VEC_INLINE void check_by_chains(const edges *at, size_t degree, const rule_constants *c)
{
    partial before = {c->cap, vec_splat(0)}, after = before;
    vec signs = vec_splat(0);
    for (size_t e = degree; e-- > 0;) {
        const vec in = take(at, e);
        signs = vec_xor(signs, in);
        at->work[2 * e] = after.least;
        at->work[2 * e + 1] = after.sum;
        include(&after, in, c);
    }
    GIVE_EACH(at, degree,
              vec_negate_where_negative(next_magnitude(&before, at->work + 2 * e, in, c),
                                        vec_xor(signs, in)));
}

VEC_INLINE void rule_check(const edges *at, size_t degree, const rule_constants *c)
{
    if (at->way == IN_REGISTERS)
        check_by_trees(at, degree, c);
    else
        check_by_chains(at, degree, c);
}

#include "kernels/rules/int8_rule.h"

const tanner_int8_rule VEC_NAME(tanner_phi) = {compute, update};
