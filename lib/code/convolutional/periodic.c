/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The (M, 3(2), 5) codes of Jimenez Felstrom and Zigangirov, "Time-varying periodic convolutional
 * codes with low-density parity-check matrix".
 *
 * The period is M - 1. Both bits of an instant are in that instant's check, and the message bit is
 * also in the check M instants later. Each bit is in one more check, chosen at random 1 to M - 1
 * instants later, and every check has two such bits. */
#include "code/code.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdio.h>

/* Passes over all bits. A few suffice, but the shortest periods cannot be freed of 4-cycles. */
#define MOST_PASSES 1000

/* Bit 2 t is the message bit of phase t, and 2 t + 1 its parity bit. */
typedef struct {
    uint32_t period;
    uint32_t *check_of; /* The phase of each bit's random check. */
    tanner_random random;
} choices;

static uint32_t delay_of(const choices *c, uint32_t bit)
{
    return 1 + (c->check_of[bit] + c->period - bit / 2 - 1) % c->period;
}

/* Whether the bit's own check and its random check share another bit: the other bit of its instant,
 * or a message bit whose last two checks they are. */
static bool closes_4_cycle(const choices *c, uint32_t bit)
{
    const uint32_t delay = delay_of(c, bit), earlier = (bit / 2 + delay - 1) % c->period;
    return delay == delay_of(c, bit ^ 1) || delay + delay_of(c, 2 * earlier) == c->period + 1;
}

/* Swaps the bit's check with that of one of the first `count` bits. */
static void swap_check(choices *c, uint32_t bit, uint32_t count)
{
    const uint32_t other = tanner_random_below(&c->random, count), check = c->check_of[bit];
    c->check_of[bit] = c->check_of[other];
    c->check_of[other] = check;
}

static void choose(choices *c)
{
    const uint32_t bits = 2 * c->period;
    for (uint32_t bit = 0; bit < bits; bit++) {
        c->check_of[bit] = bit / 2;
        swap_check(c, bit, bit + 1);
    }
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        changed = false;
        for (uint32_t bit = 0; bit < bits; bit++) {
            if (closes_4_cycle(c, bit)) {
                swap_check(c, bit, bits);
                changed = true;
            }
        }
    }
}

bool tanner_draft_periodic(tanner_draft *draft, size_t memory, uint64_t seed, tanner_error *err)
{
    if (memory < 2 || memory > TANNER_MAX_DELAY)
        return tanner_fail(err, "a periodic code cannot have the memory %zu; use 2 to %d", memory,
                           TANNER_MAX_DELAY);
    choices c = {.period = (uint32_t)memory - 1, .random = {.seed = seed, .label = memory}};
    c.check_of = tanner_alloc(c.period, 2 * sizeof *c.check_of, err);
    if (!c.check_of)
        return false;
    choose(&c);

    tanner_entries entries = {1, c.period, 2, .err = err};
    for (uint32_t bit = 0; bit < 2 * c.period; bit++) {
        const uint32_t delays[] = {0, delay_of(&c, bit), c.period + 1}, column = bit % 2;
        for (uint32_t i = 0; i < 3 - column; i++)
            tanner_entries_add(&entries, (bit / 2 + delays[i]) % c.period, column, delays[i]);
    }
    const bool ok = tanner_graph_build(&draft->graph, &entries, draft->label);
    draft->graph.period = c.period;
    draft->convolutional = true;
    tanner_free(c.check_of);
    return ok;
}

tanner_code *tanner_code_periodic(size_t memory, uint64_t seed, tanner_error *err)
{
    char label[40];
    snprintf(label, sizeof label, "periodic-%zu", memory);
    tanner_draft draft = {.label = label};
    return tanner_draft_finish(&draft, tanner_draft_periodic(&draft, memory, seed, err), err);
}
