/* SPDX-License-Identifier: GPL-3.0-or-later */
/* CCSDS telecommand, AR4JA and C2. */
#include "code/builtin/builtin.h"

#include "code/builtin/ccsds.inc"

#define AR4JA_ROWS 3
#define AR4JA_COLUMNS 11
#define SMALLEST_M 128
#define EYE UINT8_MAX

/* The blocks of rate 4/5, each a sum of the identity and numbered permutations. Rate 2/3 has the
 * last seven columns and rate 1/2 the last five. */
/* clang-format off */
static const uint8_t ar4ja_blocks[AR4JA_ROWS][AR4JA_COLUMNS][3] = {
    {{0}, {0}, {0}, {0}, {0}, {0}, {0}, {0}, {EYE}, {0}, {EYE, 1}},
    {{21, 22, 23}, {EYE}, {15, 16, 17}, {EYE}, {9, 10, 11}, {EYE},
     {EYE}, {EYE}, {0}, {EYE}, {2, 3, 4}},
    {{EYE}, {24, 25, 26}, {EYE}, {18, 19, 20}, {EYE}, {12, 13, 14},
     {EYE}, {5, 6}, {0}, {7, 8}, {EYE}},
};
/* clang-format on */

static const uint32_t rate_1_2 = 2, rate_2_3 = 4, rate_4_5 = 8; /* Blocks of the message. */

/* A block of size M is four by four circulants, and a permutation has one in each row of them. */
static void add_block(tanner_entries *entries, uint32_t row, uint32_t column, unsigned which)
{
    const size_t size_index = __builtin_ctz(4 * entries->z / SMALLEST_M);
    for (uint32_t j = 0; j < 4; j++) {
        const uint32_t theta = which == EYE ? 0 : ar4ja_theta[which - 1];
        const uint32_t phi = which == EYE ? 0 : ar4ja_phi[size_index][j][which - 1];
        tanner_entries_add(entries, 4 * row + j, 4 * column + (theta + j) % 4, phi % entries->z);
    }
}

static bool fill_ar4ja(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const uint32_t message = *(const uint32_t *)builtin->table;
    const uint32_t m = builtin->size / message, columns = message + AR4JA_ROWS;
    tanner_entries entries = {m / 4, 4 * AR4JA_ROWS, 4 * columns, .err = err};
    tanner_column_set_add(&draft->punctured, (columns - 1) * m, m, err);
    for (uint32_t row = 0; row < AR4JA_ROWS; row++) {
        for (uint32_t column = 0; column < columns; column++) {
            const uint8_t *sum = ar4ja_blocks[row][AR4JA_COLUMNS - columns + column];
            for (size_t i = 0; i < 3 && sum[i]; i++)
                add_block(&entries, row, column, sum[i]);
        }
    }
    return tanner_fill_from_entries(draft, &entries);
}

/* Two checks are redundant, so H leaves four choices of parity; the generator makes one. */
static bool fill_c2(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    if (!tanner_fill_from_text(draft, builtin, err))
        return false;
    draft->known_rank -= 2;
    draft->generator = c2_generator;
    return true;
}

static const tanner_builtin codes[] = {
    {"ccsds-tc-128", tanner_fill_from_text, ccsds_tc_128, 0},
    {"ccsds-tc-256", tanner_fill_from_text, ccsds_tc_256, 0},
    {"ccsds-tc-512", tanner_fill_from_text, ccsds_tc_512, 0},
    {"ccsds-ar4ja-1024-1/2", fill_ar4ja, &rate_1_2, 1024},
    {"ccsds-ar4ja-1024-2/3", fill_ar4ja, &rate_2_3, 1024},
    {"ccsds-ar4ja-1024-4/5", fill_ar4ja, &rate_4_5, 1024},
    {"ccsds-ar4ja-4096-1/2", fill_ar4ja, &rate_1_2, 4096},
    {"ccsds-ar4ja-4096-2/3", fill_ar4ja, &rate_2_3, 4096},
    {"ccsds-ar4ja-4096-4/5", fill_ar4ja, &rate_4_5, 4096},
    {"ccsds-ar4ja-16384-1/2", fill_ar4ja, &rate_1_2, 16384},
    {"ccsds-ar4ja-16384-2/3", fill_ar4ja, &rate_2_3, 16384},
    {"ccsds-ar4ja-16384-4/5", fill_ar4ja, &rate_4_5, 16384},
    {"ccsds-c2", fill_c2, ccsds_c2, 0},
};

TANNER_BUILTIN_SET(tanner_ccsds_codes, codes);
