/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/tables.h"

#include "base/error.h"
#include "decode/engine.h"

#include <string.h>

#define SOFT_RULE(text, symbol, ...)                                                               \
    TANNER_EACH_ISA(TANNER_DECLARE_FOR_ISA, tanner_rule_kernels, symbol)
#define HARD_RULE(...)
#include "decode/rules.def"
#undef SOFT_RULE
#undef HARD_RULE

#define FOR_EACH_ISA(symbol)                                                                       \
    (const tanner_rule_kernels *const[])                                                           \
    {                                                                                              \
        TANNER_EACH_ISA(TANNER_POINT_FOR_ISA, symbol)                                              \
    }
#define SOFT_RULE(text, symbol, ...) {.name = text, .kernels = FOR_EACH_ISA(symbol), __VA_ARGS__},
#define HARD_RULE(text, symbol, ...) {.name = text, .engine = &(symbol), __VA_ARGS__},
const tanner_rule tanner_rules[] = {
#include "decode/rules.def"
    {0}};

#define DYNAMIC                                                                                    \
    .frames = &tanner_dynamic_engine, .streams = &tanner_dynamic_stream_engine, .serial = true,    \
    .options = TANNER_OPTION_BIT(WINDOW) | TANNER_OPTION_BIT(UPDATES) | TANNER_OPTION_BIT(PICKS) | \
               TANNER_RESCUE_OPTIONS
#define SCHEDULE(text, ...) {.name = text, __VA_ARGS__},
const tanner_schedule tanner_schedules[] = {
#include "decode/schedules.def"
    {0}};

const tanner_rule *tanner_rule_named(const char *name)
{
    for (const tanner_rule *rule = tanner_rules; rule->name; rule++)
        if (strcmp(rule->name, name) == 0)
            return rule;
    return NULL;
}

const tanner_rule *tanner_rule_of(const tanner_options *options)
{
    return &tanner_rules[tanner_options_choice(options, TANNER_OPT_RULE)];
}

const tanner_schedule *tanner_schedule_of(const tanner_options *options)
{
    /* The choices begin with "auto". */
    const int choice = tanner_options_choice(options, TANNER_OPT_SCHEDULE);
    if (choice > 0)
        return &tanner_schedules[choice - 1];
    /* A soft rule gets the first row, and a hard rule the first that floods. */
    const tanner_schedule *schedule = tanner_schedules;
    while (!tanner_rule_is_soft(tanner_rule_of(options)) && !schedule->floods)
        schedule++;
    return schedule;
}

/* Each name waits for the next, which tells whether it was the last. */
typedef struct {
    const char *waiting;
    size_t written;
} name_list;

static void add_name(name_list *list, const char *name, tanner_error *err)
{
    if (list->waiting)
        tanner_error_append(err, "%s%s", list->written++ == 0 ? "" : (name ? ", " : " or "),
                            list->waiting);
    list->waiting = name;
}

bool tanner_append_rules(tanner_error *err, bool (*test)(const tanner_rule *))
{
    name_list list = {0};
    for (const tanner_rule *rule = tanner_rules; rule->name; rule++)
        if (test(rule))
            add_name(&list, rule->name, err);
    add_name(&list, NULL, err);
    return false;
}

bool tanner_append_schedules(tanner_error *err, bool (*test)(const tanner_schedule *))
{
    name_list list = {0};
    for (const tanner_schedule *schedule = tanner_schedules; schedule->name; schedule++)
        if (test(schedule))
            add_name(&list, schedule->name, err);
    add_name(&list, NULL, err);
    return false;
}
