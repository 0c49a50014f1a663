/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding the mark of a tail among a decoder's decisions. */
#include "code/code.h"

uint64_t tanner_tail_find_guard(const tanner_code *code, uint64_t start, uint64_t received,
                                tanner_instant_test *any_one, const void *user)
{
    const bool periodic = code->graph.period > 1;
    const size_t guard = tanner_guard_instants(code->graph.columns);
    const size_t tail = tanner_code_tail(code);
    uint64_t after = received;
    if (periodic) {
        /* Just after the latest instant of the mark that leaves half of the guard. */
        if (received + guard / 2 < start + tail)
            return received;
        after = received + guard / 2 + 1 - tail;
    }
    while (after > start && !any_one(user, after - 1, periodic))
        after--;
    if (!periodic || after == start)
        return after;
    for (size_t i = 0; i < tanner_guard_instants(code->k); i++)
        if (any_one(user, after + i, true))
            return received;
    return after - 1 + tail - guard;
}
