/* SPDX-License-Identifier: GPL-3.0-or-later */
/* DVB-S2, DVB-T2 and DVB-S2X. */
#include "code/builtin/builtin.h"

/* A table has a line of addresses for each 360 message bits, in runs of equally long lines. */
#define LINES(count, length) count, length
#define END 0

#include "code/builtin/dvb_s2.inc"
#include "code/builtin/dvb_s2x.inc"

/* Bit t of a line's 360 is in check (address + t * q) mod (360 * q). Taking every q-th check as one
 * row of circulants, that is place address / q + t of row address mod q. */
static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const uint32_t z = TANNER_DVB_Z, columns = builtin->size / z;
    uint32_t q = columns, column = 0;
    for (const uint16_t *run = builtin->table; *run != END; run += 2 + run[0] * run[1])
        q -= run[0];

    tanner_entries entries = {z, q, columns, {0}};
    bool ok = tanner_entries_add_staircase(&entries, err);
    for (const uint16_t *run = builtin->table; *run != END; run += 2 + run[0] * run[1]) {
        for (uint32_t i = 0; ok && i < (uint32_t)run[0] * run[1]; i++) {
            const uint32_t address = run[2 + i];
            const tanner_entry entry = {address % q, column + i / run[1], (z - address / q) % z, 0};
            ok = tanner_entries_add(&entries, entry, err);
        }
        column += run[0];
    }
    if (!tanner_fill_from_entries(draft, &entries, ok, err))
        return false;
    tanner_graph_interleave_parity(&draft->graph);
    return true;
}

static const tanner_builtin codes[] = {
    {"dvbs2-normal-1/4", fill, dvbs2_normal_1_4, 64800},
    {"dvbs2-normal-1/3", fill, dvbs2_normal_1_3, 64800},
    {"dvbs2-normal-2/5", fill, dvbs2_normal_2_5, 64800},
    {"dvbs2-normal-1/2", fill, dvbs2_normal_1_2, 64800},
    {"dvbs2-normal-3/5", fill, dvbs2_normal_3_5, 64800},
    {"dvbs2-normal-2/3", fill, dvbs2_normal_2_3, 64800},
    {"dvbs2-normal-3/4", fill, dvbs2_normal_3_4, 64800},
    {"dvbs2-normal-4/5", fill, dvbs2_normal_4_5, 64800},
    {"dvbs2-normal-5/6", fill, dvbs2_normal_5_6, 64800},
    {"dvbs2-normal-8/9", fill, dvbs2_normal_8_9, 64800},
    {"dvbs2-normal-9/10", fill, dvbs2_normal_9_10, 64800},
    {"dvbs2-short-1/4", fill, dvbs2_short_1_4, 16200},
    {"dvbs2-short-1/3", fill, dvbs2_short_1_3, 16200},
    {"dvbs2-short-2/5", fill, dvbs2_short_2_5, 16200},
    {"dvbs2-short-1/2", fill, dvbs2_short_1_2, 16200},
    {"dvbs2-short-3/5", fill, dvbs2_short_3_5, 16200},
    {"dvbs2-short-2/3", fill, dvbs2_short_2_3, 16200},
    {"dvbs2-short-3/4", fill, dvbs2_short_3_4, 16200},
    {"dvbs2-short-4/5", fill, dvbs2_short_4_5, 16200},
    {"dvbs2-short-5/6", fill, dvbs2_short_5_6, 16200},
    {"dvbs2-short-8/9", fill, dvbs2_short_8_9, 16200},
    {"dvbt2-normal-1/2", fill, dvbs2_normal_1_2, 64800},
    {"dvbt2-normal-3/5", fill, dvbs2_normal_3_5, 64800},
    {"dvbt2-normal-2/3", fill, dvbt2_normal_2_3, 64800},
    {"dvbt2-normal-3/4", fill, dvbs2_normal_3_4, 64800},
    {"dvbt2-normal-4/5", fill, dvbs2_normal_4_5, 64800},
    {"dvbt2-normal-5/6", fill, dvbs2_normal_5_6, 64800},
    {"dvbt2-short-1/4", fill, dvbs2_short_1_4, 16200},
    {"dvbt2-short-1/3", fill, dvbs2_short_1_3, 16200},
    {"dvbt2-short-2/5", fill, dvbs2_short_2_5, 16200},
    {"dvbt2-short-1/2", fill, dvbs2_short_1_2, 16200},
    {"dvbt2-short-3/5", fill, dvbt2_short_3_5, 16200},
    {"dvbt2-short-2/3", fill, dvbs2_short_2_3, 16200},
    {"dvbt2-short-3/4", fill, dvbs2_short_3_4, 16200},
    {"dvbt2-short-4/5", fill, dvbs2_short_4_5, 16200},
    {"dvbt2-short-5/6", fill, dvbs2_short_5_6, 16200},
    {"dvbs2x-normal-2/9", fill, dvbs2x_normal_2_9, 64800},
    {"dvbs2x-normal-13/45", fill, dvbs2x_normal_13_45, 64800},
    {"dvbs2x-normal-9/20", fill, dvbs2x_normal_9_20, 64800},
    {"dvbs2x-normal-11/20", fill, dvbs2x_normal_11_20, 64800},
    {"dvbs2x-normal-26/45", fill, dvbs2x_normal_26_45, 64800},
    {"dvbs2x-normal-28/45", fill, dvbs2x_normal_28_45, 64800},
    {"dvbs2x-normal-23/36", fill, dvbs2x_normal_23_36, 64800},
    {"dvbs2x-normal-25/36", fill, dvbs2x_normal_25_36, 64800},
    {"dvbs2x-normal-13/18", fill, dvbs2x_normal_13_18, 64800},
    {"dvbs2x-normal-7/9", fill, dvbs2x_normal_7_9, 64800},
    {"dvbs2x-normal-90/180", fill, dvbs2x_normal_90_180, 64800},
    {"dvbs2x-normal-96/180", fill, dvbs2x_normal_96_180, 64800},
    {"dvbs2x-normal-100/180", fill, dvbs2x_normal_100_180, 64800},
    {"dvbs2x-normal-104/180", fill, dvbs2x_normal_104_180, 64800},
    {"dvbs2x-normal-116/180", fill, dvbs2x_normal_116_180, 64800},
    {"dvbs2x-normal-124/180", fill, dvbs2x_normal_124_180, 64800},
    {"dvbs2x-normal-128/180", fill, dvbs2x_normal_128_180, 64800},
    {"dvbs2x-normal-132/180", fill, dvbs2x_normal_132_180, 64800},
    {"dvbs2x-normal-135/180", fill, dvbs2x_normal_135_180, 64800},
    {"dvbs2x-normal-140/180", fill, dvbs2x_normal_140_180, 64800},
    {"dvbs2x-normal-154/180", fill, dvbs2x_normal_154_180, 64800},
    {"dvbs2x-normal-18/30", fill, dvbs2x_normal_18_30, 64800},
    {"dvbs2x-normal-20/30", fill, dvbs2x_normal_20_30, 64800},
    {"dvbs2x-normal-22/30", fill, dvbs2x_normal_22_30, 64800},
    {"dvbs2x-short-11/45", fill, dvbs2x_short_11_45, 16200},
    {"dvbs2x-short-4/15", fill, dvbs2x_short_4_15, 16200},
    {"dvbs2x-short-14/45", fill, dvbs2x_short_14_45, 16200},
    {"dvbs2x-short-7/15", fill, dvbs2x_short_7_15, 16200},
    {"dvbs2x-short-8/15", fill, dvbs2x_short_8_15, 16200},
    {"dvbs2x-short-26/45", fill, dvbs2x_short_26_45, 16200},
    {"dvbs2x-short-32/45", fill, dvbs2x_short_32_45, 16200},
    {"dvbs2x-medium-1/5", fill, dvbs2x_medium_1_5, 32400},
    {"dvbs2x-medium-11/45", fill, dvbs2x_medium_11_45, 32400},
    {"dvbs2x-medium-1/3", fill, dvbs2x_medium_1_3, 32400},
};

TANNER_FAMILY(tanner_dvb_codes, codes);
