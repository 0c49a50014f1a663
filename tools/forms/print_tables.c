/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the tables of options, rules and schedules for tables.py: a row to a line, with tabs
 * between the columns and spaces between the words of a set. */
#include "decode/tables.h"

#include <stdio.h>

#define WORD(condition, word) ((condition) ? " " word : "")

static void end_with_options(uint64_t options)
{
    putchar('\t');
    for (size_t id = 0; id < TANNER_OPT_COUNT; id++)
        if (options >> id & 1)
            printf(" %s", tanner_option_at(id)->name);
    putchar('\n');
}

static void print_option(const tanner_option *option)
{
    static const char *const types[] = {
        [TANNER_OPTION_CHOICE] = "choice",   [TANNER_OPTION_SWITCH] = "switch",
        [TANNER_OPTION_INTEGER] = "integer", [TANNER_OPTION_NUMBER] = "number",
        [TANNER_OPTION_TEXT] = "text",       [TANNER_OPTION_NUMBERS] = "numbers"};
    printf("option\t%s\t%s\t%s\t%.10g\t%.10g\t%s\t%s%s%s\t", option->name, types[option->type],
           option->default_value, option->least, option->most, option->help,
           WORD(option->applies_to & TANNER_FOR_ENCODER, "encoder"),
           WORD(option->applies_to & TANNER_FOR_BLOCK_DECODER, "block_decoder"),
           WORD(option->applies_to & TANNER_FOR_STREAM_DECODER, "stream_decoder"));
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        printf(" %s", *choice);
    putchar('\n');
}

static void print_schedule(const char *name, const tanner_schedule *schedule)
{
    printf("schedule\t%s\t%s%s%s%s", name, WORD(schedule->streams, "streams"),
           WORD(schedule->serial, "serial"), WORD(schedule->picks, "dynamic"),
           WORD(schedule->picks == TANNER_PICKS_VARIABLES, "variables"));
    end_with_options(schedule->options);
}

int main(void)
{
    for (size_t id = 0; id < TANNER_OPT_COUNT; id++)
        print_option(tanner_option_at(id));
    for (const tanner_rule *rule = tanner_rules; rule->name; rule++) {
        printf("rule\t%s\t%s%s%s", rule->name, tanner_rule_is_soft(rule) ? "soft" : "hard",
               WORD(rule->signs_only, "signs_only"),
               WORD(rule->needs_early_stop, "needs_early_stop"));
        end_with_options(rule->options);
    }
    print_schedule("auto", tanner_schedule_of(NULL));
    for (const tanner_schedule *schedule = tanner_schedules; schedule->name; schedule++)
        print_schedule(schedule->name, schedule);
    return 0;
}
