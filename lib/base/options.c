/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/options.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>
#include <strings.h>

struct tanner_options {
    char *values[TANNER_OPT_COUNT]; /* In their one spelling; NULL for the default. */
};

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
    const int place = find_word(option->choices, value);
    if (place >= 0)
        return option->choices[place];
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s: '%.60s' is not a choice; use ", option->name,
                     value);
    for (int i = 0; option->choices[i]; i++)
        tanner_error_append(err, "%s%s", i == 0 ? "" : (option->choices[i + 1] ? ", " : " or "),
                            option->choices[i]);
    return NULL;
}

static const char *spell_switch(const tanner_option *option, const char *value, tanner_error *err)
{
    const int place = find_word(switch_words, value);
    if (place >= 0)
        return switch_words[place % 2];
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found '%.60s'; use on or off", option->name,
                     value);
    return NULL;
}

static const char *spell_number(const tanner_option *option, const char *value, char spelt[32],
                                tanner_error *err)
{
    if (strcasecmp(value, option->default_value) == 0)
        return option->default_value;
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
    tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found '%.60s'; use a %snumber from %s to %s%s",
                     option->name, value, whole ? "whole " : "", least, most,
                     strcmp(option->default_value, "auto") == 0 ? ", or auto" : "");
    return NULL;
}

static bool set(tanner_options *options, int id, const char *value, tanner_error *err)
{
    const tanner_option *option = tanner_option_at(id);
    char number[32];
    if (option->type == TANNER_OPTION_CHOICE)
        value = spell_choice(option, value, err);
    else if (option->type == TANNER_OPTION_SWITCH)
        value = spell_switch(option, value, err);
    else if (option->type != TANNER_OPTION_TEXT)
        value = spell_number(option, value, number, err);
    if (!value)
        return false;

    char *copy = NULL;
    if (strcmp(value, option->default_value) != 0) {
        copy = tanner_copy_text(value, err);
        if (!copy)
            return false;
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
