/* SPDX-License-Identifier: GPL-3.0-or-later */
/* 5G NR. */
#include "code/builtin/builtin.h"

typedef struct {
    uint8_t row, column;
    uint16_t shift[8];
} nr_block;

#include "code/builtin/nr.inc"

typedef struct {
    const nr_block *blocks;
    size_t count;
    uint32_t rows, columns;
} base_graph;

static const base_graph bg1 = {bg1_blocks, sizeof bg1_blocks / sizeof(nr_block), 46, 68};
static const base_graph bg2 = {bg2_blocks, sizeof bg2_blocks / sizeof(nr_block), 42, 52};

static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const base_graph *base = builtin->table;
    /* Set i holds the lifting sizes that are 2 * i + 1 times a power of two. */
    const uint32_t z = builtin->size, set = (z >> __builtin_ctz(z)) / 2;
    tanner_entries entries = {z, base->rows, base->columns, .err = err};
    tanner_column_set_add(&draft->punctured, 0, 2 * z, err);
    for (const nr_block *block = base->blocks; block < base->blocks + base->count; block++)
        tanner_entries_add(&entries, block->row, block->column, block->shift[set] % z);
    return tanner_fill_from_entries(draft, &entries);
}

/* clang-format off */
#define Z(bg, z) {"nr-" #bg "-z" #z, fill, &(bg), z}
#define SIZES(bg) \
    Z(bg, 2), Z(bg, 3), Z(bg, 4), Z(bg, 5), Z(bg, 6), Z(bg, 7), \
    Z(bg, 8), Z(bg, 9), Z(bg, 10), Z(bg, 11), Z(bg, 12), Z(bg, 13), Z(bg, 14), Z(bg, 15), \
    Z(bg, 16), Z(bg, 18), Z(bg, 20), Z(bg, 22), Z(bg, 24), Z(bg, 26), Z(bg, 28), Z(bg, 30), \
    Z(bg, 32), Z(bg, 36), Z(bg, 40), Z(bg, 44), Z(bg, 48), Z(bg, 52), Z(bg, 56), Z(bg, 60), \
    Z(bg, 64), Z(bg, 72), Z(bg, 80), Z(bg, 88), Z(bg, 96), Z(bg, 104), Z(bg, 112), Z(bg, 120), \
    Z(bg, 128), Z(bg, 144), Z(bg, 160), Z(bg, 176), Z(bg, 192), Z(bg, 208), Z(bg, 224), \
    Z(bg, 240), Z(bg, 256), Z(bg, 288), Z(bg, 320), Z(bg, 352), Z(bg, 384)
/* clang-format on */

static const tanner_builtin codes[] = {SIZES(bg1), SIZES(bg2)};

TANNER_BUILTIN_SET(tanner_nr_codes, codes);
