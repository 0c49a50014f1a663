/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A design's options, and running its task. */
#include "design/task.h"

#include "base/number.h"

#include <stdio.h>
#include <string.h>

extern const tanner_task tanner_threshold_task, tanner_degrees_task, tanner_block_task,
    tanner_puncture_task, tanner_convolutional_task, tanner_curve_task, tanner_distance_task;

static const tanner_task *const tasks[] = {
#ifndef TANNER_DESIGN_ABSENT
    &tanner_threshold_task,
    &tanner_degrees_task,
    &tanner_block_task,
    &tanner_puncture_task,
    &tanner_convolutional_task,
    &tanner_curve_task,
    &tanner_distance_task,
#endif
    NULL};

const tanner_design_task *tanner_design_task_at(size_t index)
{
    return index < sizeof tasks / sizeof tasks[0] && tasks[index] ? &tasks[index]->about : NULL;
}

static const tanner_task *find_task(const char *name, tanner_error *err)
{
    for (size_t i = 0; tasks[i]; i++)
        if (strcmp(tasks[i]->about.name, name) == 0)
            return tasks[i];

    if (!tasks[0]) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "thresholds and code design were left out of this build, which found no "
                         "FFTW or no GLPK; install both (on Debian, libfftw3-dev and libglpk-dev) "
                         "and build again");
        return NULL;
    }
    tanner_error_set(err, TANNER_ERROR_VALUE, "'%.60s' is not a design task; there are ", name);
    for (size_t i = 0; tasks[i]; i++)
        tanner_error_append(err, "%s%s", i ? ", " : "", tasks[i]->about.name);
    return NULL;
}

tanner_design *tanner_design_create(const char *task, tanner_error *err)
{
    const tanner_task *found = find_task(task, err);
    tanner_design *design = found ? tanner_alloc(1, sizeof *design, err) : NULL;
    if (!design)
        return NULL;
    design->task = found;
    design->decoder = tanner_options_create(err);
    if (design->decoder)
        return design;
    tanner_free(design);
    return NULL;
}

void tanner_design_destroy(tanner_design *design)
{
    if (!design)
        return;
    tanner_results_clear(design);
    for (size_t i = 0; i < TANNER_TASK_MOST_OPTIONS; i++)
        tanner_free(design->values[i]);
    tanner_options_destroy(design->decoder);
    tanner_free(design);
}

const tanner_design_task *tanner_design_task_of(const tanner_design *design)
{
    return &design->task->about;
}

const tanner_option *tanner_design_option_at(const tanner_design *design, size_t index)
{
    for (const tanner_option *own = design->task->options; own->name; own++)
        if (index-- == 0)
            return own;
    const tanner_option *row;
    for (const char *const *name = design->task->decoder_options; name && *name; name++)
        for (size_t i = 0; (row = tanner_option_at(i)); i++)
            if (strcmp(row->name, *name) == 0 && index-- == 0)
                return row;
    return NULL;
}

/* The index among the task's own options, or -1. */
static int find_own(const tanner_design *design, const char *name)
{
    for (int i = 0; design->task->options[i].name; i++)
        if (strcmp(design->task->options[i].name, name) == 0)
            return i;
    return -1;
}

bool tanner_design_set(tanner_design *design, const char *name, const char *value,
                       tanner_error *err)
{
    const int own = find_own(design, name);
    if (own >= 0) {
        char *spelt = tanner_option_spell(&design->task->options[own], value, err);
        if (!spelt)
            return false;
        tanner_free(design->values[own]);
        design->values[own] = spelt;
        return true;
    }
    const tanner_option *row;
    for (size_t i = 0; (row = tanner_design_option_at(design, i)); i++)
        if (strcmp(row->name, name) == 0)
            return tanner_options_set(design->decoder, name, value, err);
    tanner_error_set(err, TANNER_ERROR_VALUE, "'%.60s' is not an option of %s; there are ", name,
                     design->task->about.name);
    for (size_t i = 0; (row = tanner_design_option_at(design, i)); i++)
        tanner_error_append(err, "%s%s", i ? ", " : "", row->name);
    return false;
}

bool tanner_task_given(const tanner_design *design, const char *name)
{
    const int own = find_own(design, name);
    if (own >= 0)
        return design->values[own] != NULL;
    const char *value = tanner_options_get(design->decoder, name);
    return value && strcmp(value, tanner_options_get(NULL, name)) != 0;
}

const char *tanner_task_text(const tanner_design *design, const char *name)
{
    const int own = find_own(design, name);
    if (own < 0)
        return tanner_options_get(design->decoder, name);
    return design->values[own] ? design->values[own] : design->task->options[own].default_value;
}

double tanner_task_number(const tanner_design *design, const char *name, double otherwise)
{
    double number = 0;
    return tanner_number_parse(tanner_task_text(design, name), &number) ? number : otherwise;
}

size_t tanner_task_count(const tanner_design *design, const char *name, size_t otherwise)
{
    return (size_t)tanner_task_number(design, name, (double)otherwise);
}

int tanner_task_choice(const tanner_design *design, const char *name)
{
    const char *const *choices = design->task->options[find_own(design, name)].choices;
    const char *value = tanner_task_text(design, name);
    for (int i = 0; choices && choices[i]; i++)
        if (strcmp(choices[i], value) == 0)
            return i;
    return strcmp(value, "on") == 0;
}

bool tanner_task_rate(const tanner_design *design, const char *name, double *rate,
                      tanner_error *err)
{
    const char *text = tanner_task_text(design, name);
    if (!tanner_rate_parse(text, rate) || *rate == 1)
        return tanner_fail(err, "%s: found '%.60s'; use a rate between 0 and 1, as in 3/4 or 0.75",
                           name, text);
    return true;
}

bool tanner_task_refuse(const tanner_design *design, const char *names, const char *when,
                        tanner_error *err)
{
    while (*names) {
        char name[40];
        const size_t length = strcspn(names, " ");
        snprintf(name, sizeof name, "%.*s", (int)length, names);
        if (tanner_task_given(design, name))
            return tanner_fail(err, "%s means nothing %s; leave it out", name, when);
        names += length + (names[length] != '\0');
    }
    return true;
}

bool tanner_task_go_on(const tanner_design *design, const char *stage, double done,
                       tanner_error *err)
{
    return !design || !design->progress || design->progress(design->user, stage, done) ||
           tanner_fail(err, "%s: stopped at the caller's request", design->task->about.name);
}

static bool run(tanner_design *design, tanner_error *err)
{
    const tanner_design_task *about = &design->task->about;
    if (design->code && about->operand[0] == '\0')
        return tanner_fail(err, "%s takes no code", about->name);
    if (!design->code && about->operand[0] == 'C')
        return tanner_fail(err, "%s needs a code", about->name);
    if (!design->task->run(design, err))
        return false;
    if (design->lost.kind)
        *err = design->lost;
    return !design->lost.kind;
}

tanner_outcome tanner_design_run(tanner_design *design, const tanner_code *code,
                                 tanner_progress *progress, void *user, tanner_error *err)
{
    tanner_error unseen;
    err = err ? err : &unseen;
    tanner_results_clear(design);
    design->code = code;
    design->progress = progress;
    design->user = user;
    if (!run(design, err)) {
        tanner_results_clear(design);
        return TANNER_FAILED;
    }
    if (design->warning.kind)
        *err = design->warning;
    return design->warning.kind ? TANNER_WARNING : TANNER_DONE;
}
