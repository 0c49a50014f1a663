/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Matrices that are not H: generator matrices, and transposes. */
#ifndef TANNER_CODE_FILES_GENERATOR_H
#define TANNER_CODE_FILES_GENERATOR_H

#include "code/code.h"

/* Warns if the draft's matrix looks like one of these. */
void tanner_draft_warn_if_not_h(tanner_draft *draft);

/* Replaces a plain systematic generator matrix by H, and gives the message the order of its rows.
 */
bool tanner_draft_from_generator(tanner_draft *draft, tanner_error *err);

#endif
