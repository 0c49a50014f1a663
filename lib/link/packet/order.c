/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An order of puncturing from the graph alone, and whether what is left can be decoded at all. */
#include "link/packet/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/code.h"
#include "code/puncture/recovery.h"

/* The least period of a convolutional code's order. It is prime, so that delays seldom meet in it.
 */
#define INSTANTS 101

/* A missing bit ties its checks into one, which says less the more checks it is made of. */
typedef struct {
    uint32_t leader, size;
} group;

static group *group_of(group *groups, uint32_t check)
{
    while (groups[check].leader != check)
        check = groups[check].leader = groups[groups[check].leader].leader;
    return &groups[check];
}

/* Takes out the column if the groups of its checks have at most `limit` checks in all. A limit of 1
 * takes the bits with a single check, which is then spent and counts for nothing. */
static bool take_out(const tanner_wrapped_graph *g, group *groups, size_t column, uint64_t limit)
{
    const uint32_t *const first = g->checks + g->start[column];
    const uint32_t *const end = g->checks + g->start[column + 1];
    if (limit == 1 || first == end) {
        if (end - first == 1)
            groups[*first].size = 0;
        return end - first <= 1;
    }
    uint64_t size = 0;
    for (const uint32_t *check = first; check < end; check++)
        size += group_of(groups, *check)->size;
    group *joined = NULL;
    for (const uint32_t *check = first; size <= limit && check < end; check++) {
        group *const other = group_of(groups, *check);
        if (other->size == 0 || other == joined)
            continue;
        if (joined) {
            joined->size += other->size;
            other->leader = joined->leader;
        } else {
            joined = other;
        }
    }
    return size <= limit;
}

/* `left` lists the parity positions, and is used up. Goes over them from the last, again and again
 * with a limit half as large again. */
static void sort_parity(const tanner_code *code, const tanner_wrapped_graph *g, group *groups,
                        uint32_t *left, size_t count, uint32_t *order)
{
    for (uint32_t check = 0; check < g->rows; check++)
        groups[check] = (group){check, 1};
    for (uint64_t limit = 1; count > 0; limit += tanner_max(1, limit / 2)) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            if (take_out(g, groups, tanner_wrapped_column(code, left[i]), limit))
                *order++ = left[i];
            else
                left[kept++] = left[i];
        }
        count = kept;
    }
}

static size_t list_parity(const tanner_code *code, size_t units, uint32_t *positions)
{
    const size_t n = tanner_code_n(code);
    const uint32_t *const info = tanner_code_rising_info(code);
    const uint32_t *const sent = tanner_code_sent_columns(code);
    size_t count = 0;
    for (size_t unit = units; unit-- > 0;) {
        for (size_t position = n, bits = tanner_code_k(code); position-- > 0;) {
            while (bits > 0 && info[bits - 1] > sent[position])
                bits--;
            if (bits == 0 || info[bits - 1] != sent[position])
                positions[count++] = (uint32_t)(unit * n + position);
        }
    }
    return count;
}

tanner_puncture_order *tanner_puncture_order_default(const tanner_code *code, tanner_error *err)
{
    const size_t units = tanner_code_is_convolutional(code)
                             ? tanner_round_up(INSTANTS, tanner_code_period(code))
                             : 1;
    const size_t length = units * tanner_code_n(code);
    tanner_wrapped_graph g;
    group *const groups =
        tanner_wrap_graph(&g, code, units, err) ? tanner_alloc(g.rows, sizeof *groups, err) : NULL;
    uint32_t *const positions = groups ? tanner_alloc(2 * length, sizeof *positions, err) : NULL;
    tanner_puncture_order *order = NULL;
    if (positions) {
        const size_t count = list_parity(code, units, positions + length);
        sort_parity(code, &g, groups, positions + length, count, positions);
        order = tanner_puncture_order_create(code, length, positions,
                                             length - units * tanner_code_k(code), err);
    }
    tanner_wrapped_graph_free(&g);
    tanner_free(groups);
    tanner_free(positions);
    return order;
}

bool tanner_packet_check_first_rate(const tanner_packet_format *format, tanner_error *err)
{
    tanner_recovery found;
    return tanner_recovery_find(&found, format->code, format->part, format->period, err) &&
           (found.lost == 0 ||
            tanner_fail(err,
                        "rates: at the first rate the checks of %s cannot work out %zu of "
                        "the bits that are left out, even without noise; begin lower, or "
                        "use an order made by 'tanner design puncture'",
                        tanner_code_name(format->code), found.lost));
}
