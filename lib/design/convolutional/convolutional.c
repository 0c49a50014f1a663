/* SPDX-License-Identifier: GPL-3.0-or-later */
/* `design convolutional`: its options, and the choice among its methods. */
#include "design/convolutional/methods.h"

#include "design/measure/contest.h"

#define DECODER_OPTION_NAMES "schedule rule precision iterations window"

static const tanner_option options[] = {
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Make a new code of this rate, such as 3/5, from a protograph that is searched for."},
    {"protograph", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Make a new code from this protograph, such as '3 3' or '1 2 0; 1 1 3'."},
    {"unsent", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "The columns of the protograph that are punctured, counted from 0."},
    {"copies", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, 64,
     "How many copies of the protograph are joined in one instant. Auto is 4, or fewer for a short "
     "latency."},
    {"latency", TANNER_OPTION_INTEGER, 0, "auto", NULL, 500, 1000000,
     "The most message bits by which the default decoder may lag. It determines the memory, and "
     "the window that is stored in the code's file."},
    {"memory", TANNER_OPTION_INTEGER, 0, "auto", NULL, 3, 4095,
     "The code's memory, which is the highest power of D. Auto gives a latency of about 150,000 "
     "message bits."},
    {"girth", TANNER_OPTION_INTEGER, 0, "auto", NULL, 4, 14,
     "The girth, which is the length of the shortest cycle to allow. Auto is 8 where that is "
     "possible."},
    {"periodic", TANNER_OPTION_INTEGER, 0, "auto", NULL, 2, TANNER_MAX_DELAY,
     "Make a time-varying (M,3(2),5) code of rate 1/2 with this memory M."},
    {"unwrap", TANNER_OPTION_SWITCH, 0, "off", NULL, 0, 0,
     "Turn the block code CODE into a time-varying convolutional code."},
    {"expand", TANNER_OPTION_SWITCH, 0, "off", NULL, 0, 0,
     "Give the fractions and long sums of CODE dummy columns, and find by simulation which columns "
     "are best punctured."},
    {"ebn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -10, 30,
     "The Eb/N0 in dB at which expand compares the choices of punctured columns. Auto is in the "
     "waterfall region."},
    {"bits", TANNER_OPTION_INTEGER, 0, "300000", NULL, 1000, 1e9,
     "The number of message bits that expand simulates for each choice in its first round."},
    TANNER_EFFORT_OPTION,
    TANNER_SEED_OPTION,
    {0}};

static const char *const decoder_options[] = {"schedule",   "rule",   "precision",
                                              "iterations", "window", NULL};

static bool describe(tanner_design *design, tanner_error *err)
{
    const tanner_code *const code = design->made;
    size_t girth = 0;
    uint64_t cycles = 0;
    if (!code)
        return false;
    /* A code too large to search is still worth having. */
    if (!tanner_code_girth(code, &girth, &cycles, err))
        tanner_put_warning(design, "the girth is not known, as the graph is too large to search");
    else
        tanner_put_count(design, "girth", girth);
    if (girth == 4 && tanner_task_given(design, "periodic"))
        tanner_put_warning(design,
                           "so short a period has cycles of four; use a memory of 4 or more");
    tanner_put_count(design, "k", tanner_code_k(code));
    tanner_put_count(design, "n", tanner_code_n(code));
    tanner_put_count(design, "memory", tanner_code_memory(code));
    tanner_put_count(design, "period", tanner_code_period(code));
    return tanner_put_lowest_weight(design, err);
}

static bool run(tanner_design *design, tanner_error *err)
{
    const bool anew = tanner_task_given(design, "rate") || tanner_task_given(design, "protograph");
    const bool periodic = tanner_task_given(design, "periodic");
    const bool unwrap = tanner_task_choice(design, "unwrap");
    const bool expand = tanner_task_choice(design, "expand");
    if (anew + periodic + unwrap + expand != 1)
        return tanner_fail(err, "choose one way to make the code: rate or protograph, periodic, "
                                "unwrap, or expand");
    if ((unwrap || expand) != (design->code != NULL))
        return tanner_fail(err, "%s",
                           design->code ? "only unwrap and expand start from a code; leave it out"
                                        : "unwrap and expand start from a code; name one");
    if ((!anew &&
         !tanner_task_refuse(design, "rate protograph unsent copies latency memory girth effort",
                             "without rate or protograph", err)) ||
        (!expand &&
         !tanner_task_refuse(design, "ebn0 bits " DECODER_OPTION_NAMES, "without expand", err)) ||
        (unwrap && !tanner_task_refuse(design, "seed", "to unwrap", err)))
        return false;

    if (anew)
        return tanner_design_delays(design, err);
    if (expand)
        return tanner_design_expansion(design, err) && describe(design, err);
    design->made = unwrap ? tanner_code_unwrap(design->code, err)
                          : tanner_code_periodic(tanner_task_count(design, "periodic", 0),
                                                 tanner_task_count(design, "seed", 0), err);
    return describe(design, err);
}

const tanner_task tanner_convolutional_task = {{"convolutional",
                                                "Make a convolutional (spatially coupled) code.",
                                                "[CODE]", "Write the code to FILE.", ".hd"},
                                               options,
                                               decoder_options,
                                               run};
