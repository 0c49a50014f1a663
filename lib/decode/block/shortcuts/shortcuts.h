/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered schedule as `schedule=auto` runs it on frames in int8, with fewer updates. Each
 * shortcut looks at one frame alone, so results do not depend on which frames share the lanes. */
#ifndef TANNER_DECODE_BLOCK_SHORTCUTS_SHORTCUTS_H
#define TANNER_DECODE_BLOCK_SHORTCUTS_SHORTCUTS_H

#include "decode/block/lanes.h"

tanner_lanes_maker tanner_shortcuts_create;

#endif
