/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/task.h"

extern const tanner_task tanner_threshold_task, tanner_degrees_task, tanner_block_task,
    tanner_puncture_task, tanner_convolutional_task, tanner_curve_task;

const tanner_task *tanner_task_at(size_t index)
{
    static const tanner_task *const tasks[] = {
#ifndef TANNER_DESIGN_ABSENT
        &tanner_threshold_task,
        &tanner_degrees_task,
        &tanner_block_task,
        &tanner_puncture_task,
        &tanner_convolutional_task,
        &tanner_curve_task,
#endif
        NULL};
    return index < sizeof tasks / sizeof tasks[0] ? tasks[index] : NULL;
}
