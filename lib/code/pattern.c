/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puncture masks. Both directions go eight positions at a time, by tables for each such mask. */
#include <tanner/code.h>

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

#define GROUP 8
#define QUAD 4

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define TOWARDS_START(word, bytes) ((word) >> 8 * (bytes))
#else
#define TOWARDS_START(word, bytes) ((word) << 8 * (bytes))
#endif

/* Closes up the sent bytes of a word. Each must move by the number of holes before it, and does
 * so in steps of 1, 2 and 4 places, in which no two meet. */
typedef struct {
    uint64_t kept, moving[3];
    size_t count;
} squeeze;

/* lanes[h] selects those of four positions that are sent and have h holes before them. */
typedef struct {
    uint32_t lanes[QUAD][QUAD];
} spread;

struct tanner_pattern {
    spread spreads[1 << QUAD];
    squeeze squeezes[1 << GROUP];
    size_t length, ones;
    uint8_t *ahead;   /* For each place, the mask from there on: bit i is for the place i later. */
    uint32_t *before; /* For each place, the ones before it. */
    uint32_t *place;  /* Of each one. */
};

static void fill_tables(tanner_pattern *pattern)
{
    for (unsigned mask = 0; mask < 1 << GROUP; mask++) {
        squeeze *s = &pattern->squeezes[mask];
        uint8_t kept[GROUP] = {0}, moving[3][GROUP] = {{0}};
        for (size_t i = 0; i < GROUP; i++) {
            if (!(mask >> i & 1))
                continue;
            const size_t holes = i - s->count++;
            kept[i] = UINT8_MAX;
            for (size_t step = 0; step < 3; step++)
                if (holes >> step & 1)
                    moving[step][i - holes % (1u << step)] = UINT8_MAX;
            if (mask < 1 << QUAD)
                pattern->spreads[mask].lanes[holes][i] = UINT32_MAX;
        }
        memcpy(&s->kept, kept, sizeof kept);
        memcpy(s->moving, moving, sizeof moving);
    }
}

static bool check_mask(const char *mask, size_t length, tanner_error *err)
{
    const size_t good = strspn(mask, "01");
    if (good < length)
        return tanner_fail(err,
                           "the puncture mask '%.60s' has something other than 0 or 1 at place "
                           "%zu; write it like 1110, where 0 is not sent",
                           mask, good);
    if (!strchr(mask, '1'))
        return tanner_fail(err, "the puncture mask '%.60s' sends nothing; it needs a 1, as in 1110",
                           mask);
    return length <= INT32_MAX ||
           tanner_fail(err, "the puncture mask has %zu places; the limit is %d", length, INT32_MAX);
}

tanner_pattern *tanner_pattern_create(const char *mask, tanner_error *err)
{
    const size_t length = strlen(mask);
    tanner_pattern *pattern =
        check_mask(mask, length, err) ? tanner_alloc(1, sizeof *pattern, err) : NULL;
    if (!pattern)
        return NULL;
    pattern->length = length;
    pattern->ahead = tanner_alloc(length, 1, err);
    pattern->before = tanner_alloc(length, sizeof *pattern->before, err);
    pattern->place = tanner_alloc(length, sizeof *pattern->place, err);
    if (!pattern->ahead || !pattern->before || !pattern->place) {
        tanner_pattern_destroy(pattern);
        return NULL;
    }
    for (uint32_t at = 0; at < length; at++) {
        for (size_t i = 0; i < GROUP; i++)
            pattern->ahead[at] |= (mask[(at + i) % length] == '1') << i;
        pattern->before[at] = (uint32_t)pattern->ones;
        if (mask[at] == '1')
            pattern->place[pattern->ones++] = at;
    }
    fill_tables(pattern);
    return pattern;
}

void tanner_pattern_destroy(tanner_pattern *pattern)
{
    if (!pattern)
        return;
    tanner_free(pattern->ahead);
    tanner_free(pattern->before);
    tanner_free(pattern->place);
    tanner_free(pattern);
}

size_t tanner_pattern_length(const tanner_pattern *pattern)
{
    return pattern->length;
}

uint64_t tanner_pattern_index(const tanner_pattern *pattern, uint64_t position)
{
    return position / pattern->length * pattern->ones + pattern->before[position % pattern->length];
}

uint64_t tanner_pattern_position(const tanner_pattern *pattern, uint64_t index)
{
    return index / pattern->ones * pattern->length + pattern->place[index % pattern->ones];
}

uint64_t tanner_pattern_reach(const tanner_pattern *pattern, uint64_t received)
{
    if (received % pattern->ones == 0)
        return received / pattern->ones * pattern->length;
    return tanner_pattern_position(pattern, received);
}

static size_t sent_among(const tanner_pattern *pattern, uint64_t position, size_t count)
{
    return tanner_pattern_index(pattern, position + count) -
           tanner_pattern_index(pattern, position);
}

/* Needs step <= length. */
static size_t move_on(size_t place, size_t step, size_t length)
{
    return place + step < length ? place + step : place + step - length;
}

size_t tanner_puncture(const tanner_pattern *pattern, uint64_t position, const uint8_t *bits,
                       size_t count, uint8_t *sent)
{
    const size_t length = pattern->length, stride = GROUP % length;
    const size_t total = sent_among(pattern, position, count);
    const uint8_t *ahead = pattern->ahead;
    size_t place = position % length, done = 0;
    for (; done + GROUP <= total; bits += GROUP, place = move_on(place, stride, length)) {
        const squeeze *s = &pattern->squeezes[ahead[place]];
        uint64_t word;
        memcpy(&word, bits, GROUP);
        word &= s->kept;
        for (int step = 0; step < 3; step++) {
            const uint64_t moving = word & s->moving[step];
            word = (word ^ moving) | TOWARDS_START(moving, 1 << step);
        }
        const size_t kept = s->count;
        memcpy(sent + done, &word, GROUP);
        done += kept;
    }
    for (; done < total; bits++, place = move_on(place, 1, length))
        if (ahead[place] & 1)
            sent[done++] = *bits;
    return total;
}

/* Reads up to three values before `received`, and returns how many it took. */
static inline size_t spread_quad(const tanner_pattern *pattern, unsigned mask,
                                 const float *received, float *soft)
{
    typedef uint32_t quad __attribute__((vector_size(QUAD * sizeof(float))));
    quad sum = {0}, values, lanes;
    for (int holes = 0; holes < QUAD; holes++) {
        memcpy(&values, received - holes, sizeof values);
        memcpy(&lanes, pattern->spreads[mask].lanes[holes], sizeof lanes);
        sum |= values & lanes;
    }
    memcpy(soft, &sum, sizeof sum);
    return pattern->squeezes[mask].count;
}

size_t tanner_depuncture(const tanner_pattern *pattern, uint64_t position, const float *received,
                         float *soft, size_t count)
{
    const size_t length = pattern->length, stride = GROUP % length;
    const size_t total = sent_among(pattern, position, count);
    const uint8_t *ahead = pattern->ahead;
    size_t place = position % length, taken = 0;
    for (size_t i = 0; i < count;) {
        const unsigned mask = ahead[place];
        if (taken >= QUAD && taken + GROUP <= total) {
            taken += spread_quad(pattern, mask % (1 << QUAD), received + taken, soft + i);
            taken += spread_quad(pattern, mask >> QUAD, received + taken, soft + i + QUAD);
            i += GROUP;
            place = move_on(place, stride, length);
        } else {
            soft[i++] = mask & 1 ? received[taken++] : 0;
            place = move_on(place, 1, length);
        }
    }
    return total;
}
