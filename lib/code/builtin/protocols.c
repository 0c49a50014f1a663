/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The codes without circulants: those of FT8 and FT4, of Codec 2's modems, and of the navigation
 * message that GPS and QZSS send on L1C. */
#include "code/builtin/builtin.h"

#include "code/builtin/protocols.inc"

typedef struct {
    const uint16_t *ones;
    uint32_t rows;
    bool staircase;
} sparse_table;

/* `size` is the number of columns. */
static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const sparse_table *const table = builtin->table;
    const size_t k = builtin->size - table->rows;
    tanner_entries entries = {1, table->rows, builtin->size, .err = err};
    const uint16_t *next = table->ones;
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t count = *next++; count > 0; count--)
            tanner_entries_add(&entries, row, *next++, 0);
        for (size_t step = row ? row - 1 : 0; table->staircase && step <= row; step++)
            tanner_entries_add(&entries, row, k + step, 0);
    }
    return tanner_fill_from_entries(draft, &entries);
}

static const sparse_table tables[] = {
    {ft8, 83, false},           {codec2_224, 112, true},   {codec2_8192, 4096, true},
    {gps_l1c_1200, 600, false}, {gps_l1c_548, 274, false},
};

static const tanner_builtin codes[] = {
    {"ft8", fill, &tables[0], 174},          {"codec2-224", fill, &tables[1], 224},
    {"codec2-8192", fill, &tables[2], 8192}, {"gps-l1c-1200", fill, &tables[3], 1200},
    {"gps-l1c-548", fill, &tables[4], 548},
};

TANNER_BUILTIN_SET(tanner_protocol_codes, codes);
