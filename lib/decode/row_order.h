/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The order in which the default schedule takes the rows of circulants. */
#ifndef TANNER_DECODE_ROW_ORDER_H
#define TANNER_DECODE_ROW_ORDER_H

#include "code/matrix/graph.h"

/* Lists the rows that are not empty, and returns their number. */
size_t tanner_order_rows(const tanner_code *code, uint32_t *order);

#endif
