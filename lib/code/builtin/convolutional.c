/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Examples 5.1 to 5.3 of Mu-Chen Wu, "Improved residual-based dynamic scheduling for decoding of
 * low-density parity-check convolutional codes". A name gives the memory and the rate. The
 * periodic codes are those of periodic.c. */
#include "code/builtin/builtin.h"

static const char cc_203[] = "1+D^194  D^158  D^166  D^144  0           D^65\n"
                             "D^97     D^49   1      D^203  D^65        D^37\n"
                             "0        D^106  D^83   D^138  D^48+D^132  1\n"
                             "info: 1 3 4\n";

static const char cc_395[] = "1      D^251  D^353  D^376  D^278\n"
                             "D^32   1      D^356  D^395  D^119\n"
                             "D^256  D^37   1      D^359  D^312\n"
                             "info: 3 4\n";

/* The first with 1 / (1 + D^20 + D^76) in row 1, column 2, expanded with two dummy columns. */
static const char cc_203_rational[] = "1+D^194  D^158  D^166  D^144  0           D^65  0       0\n"
                                      "D^97     D^49   0      D^203  D^65        D^37  1       0\n"
                                      "0        D^106  D^83   D^138  D^48+D^132  1     0       0\n"
                                      "0        0      1      0      0           0     D^20    1\n"
                                      "0        0      0      0      0           0     1+D^76  1\n"
                                      "info: 1 3 4\n"
                                      "punctured: 2 6\n";

static bool fill_periodic(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    return tanner_draft_periodic(draft, builtin->size, 0, err);
}

static const tanner_builtin codes[] = {
    {"cc-203-1/2", tanner_fill_from_text, cc_203, 0},
    {"cc-395-2/5", tanner_fill_from_text, cc_395, 0},
    {"cc-203-1/2-rational", tanner_fill_from_text, cc_203_rational, 0},
    {"cc-periodic-1025", fill_periodic, NULL, 1025},
    {"cc-periodic-2049", fill_periodic, NULL, 2049},
    {"cc-periodic-4097", fill_periodic, NULL, 4097},
};

TANNER_BUILTIN_SET(tanner_convolutional_codes, codes);
