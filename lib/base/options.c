/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/options.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

struct tanner_options {
    char *values[TANNER_OPT_COUNT]; /* In their one spelling; NULL for the default. */
};

/* Lists may be written as Python and MATLAB print them. */
#define LIST_MARKS ",[]() \t"

static const char *const switch_words[] = {"off", "on", "false", "true", "0", "1", NULL};

static int find_word(const char *const *words, const char *word)
{
    for (int i = 0; words[i]; i++)
        if (strcasecmp(words[i], word) == 0)
            return i;
    return -1;
}

static int find_option(const char *name)
{
    for (int id = 0; id < TANNER_OPT_COUNT; id++)
        if (strcmp(tanner_option_at(id)->name, name) == 0)
            return id;
    return -1;
}

static void append_names(tanner_error *err, unsigned users)
{
    const char *separator = "";
    for (int id = 0; id < TANNER_OPT_COUNT; id++) {
        if (tanner_option_at(id)->applies_to & users) {
            tanner_error_append(err, "%s%s", separator, tanner_option_at(id)->name);
            separator = ", ";
        }
    }
}

static const char *spell_choice(const tanner_option *option, const char *value, tanner_error *err)
{
    const int index = find_word(option->choices, value);
    if (index >= 0)
        return option->choices[index];
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s: '%.60s' is not a choice; use ", option->name,
                     value);
    for (int i = 0; option->choices[i]; i++)
        tanner_error_append(err, "%s%s", i == 0 ? "" : (option->choices[i + 1] ? ", " : " or "),
                            option->choices[i]);
    return NULL;
}

static const char *spell_switch(const tanner_option *option, const char *value, tanner_error *err)
{
    const int index = find_word(switch_words, value);
    if (index >= 0)
        return switch_words[index % 2];
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found '%.60s'; use on or off", option->name,
                     value);
    return NULL;
}

static const char *spell_number(const tanner_option *option, const char *value, char spelt[32],
                                tanner_error *err)
{
    if (strcasecmp(value, option->default_value) == 0)
        return option->default_value;
    if (option->choices && find_word(option->choices, value) >= 0)
        return option->choices[find_word(option->choices, value)];
    const bool whole = option->type == TANNER_OPTION_INTEGER;
    double number = 0;
    if (tanner_number_parse(value, &number) && number >= option->least && number <= option->most &&
        (!whole || number == floor(number))) {
        tanner_number_format(number, spelt);
        return spelt;
    }
    char least[32], most[32];
    tanner_number_format(option->least, least);
    tanner_number_format(option->most, most);
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found '%.60s'; use a %snumber from %s to %s%s%s",
                     option->name, value, whole ? "whole " : "", least, most,
                     option->type == TANNER_OPTION_NUMBERS ? ", a list of them" : "",
                     strcmp(option->default_value, "auto") == 0 ? ", or auto" : "");
    for (int i = 0; option->choices && option->choices[i]; i++)
        tanner_error_append(err, ", or %s", option->choices[i]);
    return NULL;
}

/* Copies the next entry of a list, and returns what follows it; NULL if there is none. */
static const char *next_entry(const char *list, char entry[64])
{
    list += strspn(list, LIST_MARKS);
    const size_t length = strcspn(list, LIST_MARKS);
    snprintf(entry, 64, "%.*s", (int)tanner_min(length, 63), list);
    return length > 0 ? list + length : NULL;
}

static size_t count_entries(const char *list)
{
    char entry[64];
    size_t count = 0;
    while ((list = next_entry(list, entry)))
        count++;
    return count;
}

/* Returns new text. */
static char *spell_list(const tanner_option *option, const char *value, tanner_error *err)
{
    const size_t count = count_entries(value);
    if (count == 0 || count > TANNER_LONGEST_LIST) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found %zu values; use from 1 to %d",
                         option->name, count, TANNER_LONGEST_LIST);
        return NULL;
    }
    char *const list = tanner_alloc(count, 32, err);
    char entry[64], number[32];
    for (size_t length = 0; list && (value = next_entry(value, entry));) {
        const char *const spelt = spell_number(option, entry, number, err);
        if (!spelt || (spelt != number && count > 1)) {
            if (spelt)
                tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found '%s' in a list; use it alone",
                                 option->name, spelt);
            tanner_free(list);
            return NULL;
        }
        length += (size_t)snprintf(list + length, 32, "%s%s", length ? "," : "", spelt);
    }
    return list;
}

char *tanner_option_spell(const tanner_option *option, const char *value, tanner_error *err)
{
    char number[32];
    if (option->type == TANNER_OPTION_CHOICE)
        value = spell_choice(option, value, err);
    else if (option->type == TANNER_OPTION_SWITCH)
        value = spell_switch(option, value, err);
    else if (option->type == TANNER_OPTION_INTEGER || option->type == TANNER_OPTION_NUMBER)
        value = spell_number(option, value, number, err);
    if (!value)
        return NULL;
    return option->type == TANNER_OPTION_NUMBERS ? spell_list(option, value, err)
                                                 : tanner_copy_text(value, err);
}

static bool set(tanner_options *options, int id, const char *value, tanner_error *err)
{
    const tanner_option *option = tanner_option_at(id);
    char *copy = tanner_option_spell(option, value, err);
    if (!copy)
        return false;
    if (strcmp(copy, option->default_value) == 0) {
        tanner_free(copy);
        copy = NULL;
    }
    tanner_free(options->values[id]);
    options->values[id] = copy;
    return true;
}

tanner_options *tanner_options_create(tanner_error *err)
{
    return tanner_alloc(1, sizeof(tanner_options), err);
}

tanner_options *tanner_options_copy(const tanner_options *options, tanner_error *err)
{
    tanner_options *copy = tanner_options_create(err);
    for (int id = 0; copy && id < TANNER_OPT_COUNT; id++) {
        if (!set(copy, id, tanner_options_text(options, id), err)) {
            tanner_options_destroy(copy);
            return NULL;
        }
    }
    return copy;
}

void tanner_options_destroy(tanner_options *options)
{
    for (int id = 0; options && id < TANNER_OPT_COUNT; id++)
        tanner_free(options->values[id]);
    tanner_free(options);
}

bool tanner_options_set(tanner_options *options, const char *name, const char *value,
                        tanner_error *err)
{
    const int id = find_option(name);
    if (id >= 0)
        return set(options, id, value, err);
    tanner_error_set(err, TANNER_ERROR_VALUE, "'%.60s' is not an option; there are ", name);
    append_names(err, ~0U);
    return false;
}

const char *tanner_options_get(const tanner_options *options, const char *name)
{
    const int id = find_option(name);
    return id < 0 ? NULL : tanner_options_text(options, id);
}

bool tanner_options_has(const tanner_options *options, tanner_option_id id)
{
    return options && options->values[id];
}

const char *tanner_options_text(const tanner_options *options, tanner_option_id id)
{
    return tanner_options_has(options, id) ? options->values[id]
                                           : tanner_option_at(id)->default_value;
}

double tanner_options_number(const tanner_options *options, tanner_option_id id)
{
    double number = 0;
    return tanner_number_parse(tanner_options_text(options, id), &number) ? number : NAN;
}

size_t tanner_options_list(const tanner_options *options, tanner_option_id id, float *values,
                           size_t room)
{
    char entry[64];
    double number = 0;
    size_t count = 0;
    for (const char *rest = tanner_options_text(options, id);
         (rest = next_entry(rest, entry)) && tanner_number_parse(entry, &number); count++)
        if (count < room)
            values[count] = (float)number;
    return count;
}

bool tanner_options_set_list(tanner_options *options, tanner_option_id id, const float *values,
                             size_t count, tanner_error *err)
{
    char *const list = tanner_alloc(count, 32, err);
    char number[32];
    for (size_t i = 0, length = 0; list && i < count; i++) {
        tanner_number_format(round(values[i] * 1e4) / 1e4, number);
        length += (size_t)snprintf(list + length, 32, "%s,", number);
    }
    const bool done = list && set(options, id, list, err);
    tanner_free(list);
    return done;
}

int tanner_options_choice(const tanner_options *options, tanner_option_id id)
{
    const char *const *choices = tanner_option_at(id)->choices;
    return find_word(choices ? choices : switch_words, tanner_options_text(options, id));
}

bool tanner_options_settle(tanner_options *options, tanner_option_id id, double number,
                           tanner_error *err)
{
    char text[32];
    tanner_number_format(number, text);
    return tanner_options_has(options, id) || set(options, id, text, err);
}

bool tanner_options_check_use(const tanner_options *options, unsigned user, tanner_error *err)
{
    for (int id = 0; id < TANNER_OPT_COUNT; id++) {
        if (!tanner_options_has(options, id) || (tanner_option_at(id)->applies_to & user))
            continue;
        tanner_error_set(err, TANNER_ERROR_VALUE, "%s=%.60s means nothing to %s, which takes ",
                         tanner_option_at(id)->name, options->values[id],
                         user == TANNER_FOR_ENCODER         ? "an encoder"
                         : user == TANNER_FOR_BLOCK_DECODER ? "the decoder of a block code"
                                                            : "the decoder of a stream");
        append_names(err, user);
        return false;
    }
    return true;
}
