/* SPDX-License-Identifier: GPL-3.0-or-later */
/* DVB-S2, DVB-T2 and DVB-S2X. */
#include "code/builtin/builtin.h"

/* A table has a line of addresses for each 360 message bits, in runs of equally long lines. */
#define LINES(count, length) count, length
#define END 0

#include "code/builtin/dvb_s2.inc"
#include "code/builtin/dvb_s2x.inc"

/* Bit t of a line's 360 is in check (address + t * q) mod (360 * q). Taking every q-th check as one
 * row of circulants, that is offset address / q + t of row address mod q. */
static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const uint32_t z = TANNER_DVB_Z, columns = builtin->size / z;
    uint32_t q = columns, column = 0;
    for (const uint16_t *run = builtin->table; *run != END; run += 2 + run[0] * run[1])
        q -= run[0];

    tanner_entries entries = {z, q, columns, .err = err};
    tanner_entries_add_staircase(&entries);
    for (const uint16_t *run = builtin->table; *run != END; run += 2 + run[0] * run[1]) {
        for (uint32_t i = 0; i < (uint32_t)run[0] * run[1]; i++) {
            const uint32_t address = run[2 + i];
            tanner_entries_add(&entries, address % q, column + i / run[1], (z - address / q) % z);
        }
        column += run[0];
    }
    if (!tanner_fill_from_entries(draft, &entries))
        return false;
    tanner_graph_interleave_parity(&draft->graph);
    return true;
}

enum { normal_bits = 64800, medium_bits = 32400, short_bits = 16200 };

/* A name such as dvbs2-normal-1/4. DVB-T2 has two tables of its own, and otherwise DVB-S2's. */
/* clang-format off */
#define CODE(standard, tables, size, p, q) \
    {#standard "-" #size "-" #p "/" #q, fill, tables##_##size##_##p##_##q, size##_bits}
#define S2(...) CODE(dvbs2, dvbs2, __VA_ARGS__)
#define T2(...) CODE(dvbt2, dvbs2, __VA_ARGS__)
#define S2X(...) CODE(dvbs2x, dvbs2x, __VA_ARGS__)

static const tanner_builtin codes[] = {
    S2(normal, 1, 4), S2(normal, 1, 3), S2(normal, 2, 5), S2(normal, 1, 2), S2(normal, 3, 5),
    S2(normal, 2, 3), S2(normal, 3, 4), S2(normal, 4, 5), S2(normal, 5, 6), S2(normal, 8, 9),
    S2(normal, 9, 10),
    S2(short, 1, 4), S2(short, 1, 3), S2(short, 2, 5), S2(short, 1, 2), S2(short, 3, 5),
    S2(short, 2, 3), S2(short, 3, 4), S2(short, 4, 5), S2(short, 5, 6), S2(short, 8, 9),
    T2(normal, 1, 2), T2(normal, 3, 5), CODE(dvbt2, dvbt2, normal, 2, 3), T2(normal, 3, 4),
    T2(normal, 4, 5), T2(normal, 5, 6),
    T2(short, 1, 4), T2(short, 1, 3), T2(short, 2, 5), T2(short, 1, 2),
    CODE(dvbt2, dvbt2, short, 3, 5), T2(short, 2, 3), T2(short, 3, 4), T2(short, 4, 5),
    T2(short, 5, 6),
    S2X(normal, 2, 9), S2X(normal, 13, 45), S2X(normal, 9, 20), S2X(normal, 11, 20),
    S2X(normal, 26, 45), S2X(normal, 28, 45), S2X(normal, 23, 36), S2X(normal, 25, 36),
    S2X(normal, 13, 18), S2X(normal, 7, 9), S2X(normal, 90, 180), S2X(normal, 96, 180),
    S2X(normal, 100, 180), S2X(normal, 104, 180), S2X(normal, 116, 180), S2X(normal, 124, 180),
    S2X(normal, 128, 180), S2X(normal, 132, 180), S2X(normal, 135, 180), S2X(normal, 140, 180),
    S2X(normal, 154, 180), S2X(normal, 18, 30), S2X(normal, 20, 30), S2X(normal, 22, 30),
    S2X(short, 11, 45), S2X(short, 4, 15), S2X(short, 14, 45), S2X(short, 7, 15),
    S2X(short, 8, 15), S2X(short, 26, 45), S2X(short, 32, 45),
    S2X(medium, 1, 5), S2X(medium, 11, 45), S2X(medium, 1, 3),
};
/* clang-format on */

TANNER_BUILTIN_SET(tanner_dvb_codes, codes);
