/* SPDX-License-Identifier: GPL-3.0-or-later */
/* IEEE 802.11n and 802.16e. */
#include "code/builtin/builtin.h"

#include "code/builtin/ieee.inc"

#define BLOCK_COLUMNS 24

/* 802.16e gives its shifts for z = 96. Most rates scale them to a smaller z, and one wraps them. */
static bool fill_wimax(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    if (!tanner_fill_from_text(draft, builtin, err))
        return false;
    tanner_graph *graph = &draft->graph;
    const uint32_t z = builtin->size / BLOCK_COLUMNS;
    for (size_t t = 0; t < graph->row_start[graph->rows]; t++) {
        uint32_t *shift = &graph->terms[t].shift;
        *shift = builtin->table == wimax_2_3a ? *shift % z : *shift * z / graph->z;
    }
    graph->z = z;
    draft->known_rank = (size_t)graph->rows * z;
    return true;
}

/* clang-format off */
#define WIFI(n) \
    {"wifi-" #n "-1/2", tanner_fill_from_text, wifi_##n##_1_2, 0}, \
    {"wifi-" #n "-2/3", tanner_fill_from_text, wifi_##n##_2_3, 0}, \
    {"wifi-" #n "-3/4", tanner_fill_from_text, wifi_##n##_3_4, 0}, \
    {"wifi-" #n "-5/6", tanner_fill_from_text, wifi_##n##_5_6, 0}

#define ONE(n, rate, table) {"wimax-" #n "-" rate, fill_wimax, table, n}
#define WIMAX(...) \
    ONE(576, __VA_ARGS__), ONE(672, __VA_ARGS__), ONE(768, __VA_ARGS__), ONE(864, __VA_ARGS__), \
    ONE(960, __VA_ARGS__), ONE(1056, __VA_ARGS__), ONE(1152, __VA_ARGS__), ONE(1248, __VA_ARGS__), \
    ONE(1344, __VA_ARGS__), ONE(1440, __VA_ARGS__), ONE(1536, __VA_ARGS__), \
    ONE(1632, __VA_ARGS__), ONE(1728, __VA_ARGS__), ONE(1824, __VA_ARGS__), \
    ONE(1920, __VA_ARGS__), ONE(2016, __VA_ARGS__), ONE(2112, __VA_ARGS__), \
    ONE(2208, __VA_ARGS__), ONE(2304, __VA_ARGS__)

static const tanner_builtin codes[] = {
    WIFI(648), WIFI(1296), WIFI(1944),
    WIMAX("1/2", wimax_1_2),
    WIMAX("2/3A", wimax_2_3a), WIMAX("2/3B", wimax_2_3b),
    WIMAX("3/4A", wimax_3_4a), WIMAX("3/4B", wimax_3_4b),
    WIMAX("5/6", wimax_5_6), WIMAX("5/6alt", wimax_5_6alt),
};
/* clang-format on */

TANNER_BUILTIN_SET(tanner_ieee_codes, codes);
