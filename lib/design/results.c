/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a run leaves behind. */
#include "design/task.h"

#include "base/number.h"
#include "code/files/disk.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *key;
    char *text;
    double number, *list;
    size_t count;
} result;

static result *add(tanner_design *design, const char *key)
{
    const result empty = {.key = key, .number = NAN};
    if (!tanner_list_add(&design->results, &empty, sizeof empty, &design->lost))
        return NULL;
    return (result *)design->results.items + design->results.count - 1;
}

void tanner_put_text(tanner_design *design, const char *key, const char *text)
{
    result *added = add(design, key);
    if (added)
        added->text =
            tanner_pool_adopt(&design->pool, tanner_copy_text(text, &design->lost), &design->lost);
}

void tanner_put_number(tanner_design *design, const char *key, double number, int decimals)
{
    if (isnan(number))
        return;
    char text[32];
    tanner_number_round(number, decimals, text);
    tanner_put_text(design, key, text);
    if (!design->results.failed)
        ((result *)design->results.items)[design->results.count - 1].number = number;
}

void tanner_put_count(tanner_design *design, const char *key, uint64_t count)
{
    tanner_put_number(design, key, (double)count, 0);
}

double *tanner_put_list(tanner_design *design, const char *key, size_t count)
{
    result *added = add(design, key);
    if (!added)
        return NULL;
    added->count = count;
    added->list = tanner_pool_alloc(&design->pool, count, sizeof(double), &design->lost);
    return added->list;
}

void tanner_put_file(tanner_design *design, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, values);
    va_end(values);
    if (!tanner_list_reserve(&design->file, length + 1, 1, &design->lost))
        return;
    va_start(values, format);
    vsnprintf((char *)design->file.items + design->file.count, length + 1, format, values);
    va_end(values);
    design->file.count += length;
}

void tanner_put_warning(tanner_design *design, const char *format, ...)
{
    char words[sizeof design->warning.message];
    va_list values;
    va_start(values, format);
    vsnprintf(words, sizeof words, format, values);
    va_end(values);
    if (design->warning.kind)
        tanner_error_append(&design->warning, ". Also, %s", words);
    else
        tanner_error_set(&design->warning, TANNER_ERROR_VALUE, "%s", words);
}

void tanner_results_clear(tanner_design *design)
{
    tanner_pool_free(&design->pool);
    tanner_free(design->results.items);
    tanner_free(design->file.items);
    tanner_code_destroy(tanner_design_take_code(design));
    tanner_puncture_order_destroy(design->order);
    design->order = NULL;
    design->results = design->file = (tanner_list){0};
    design->warning = design->lost = (tanner_error){0};
}

static result find(const tanner_design *design, const char *key)
{
    const result *results = design->results.items;
    for (size_t i = 0; i < design->results.count; i++)
        if (strcmp(results[i].key, key) == 0)
            return results[i];
    return (result){.number = NAN};
}

const char *tanner_design_key(const tanner_design *design, size_t index)
{
    const result *results = design->results.items;
    return index < design->results.count ? results[index].key : NULL;
}

const char *tanner_design_text(const tanner_design *design, const char *key)
{
    return find(design, key).text;
}

double tanner_design_number(const tanner_design *design, const char *key)
{
    return find(design, key).number;
}

const double *tanner_design_list(const tanner_design *design, const char *key, size_t *count)
{
    const result found = find(design, key);
    *count = found.count;
    return found.list;
}

tanner_code *tanner_design_take_code(tanner_design *design)
{
    tanner_code *made = design->made;
    design->made = NULL;
    return made;
}

static bool print(FILE *file, const void *text, tanner_error *err)
{
    (void)err;
    fputs(text, file);
    return true;
}

tanner_outcome tanner_design_save(const tanner_design *design, const char *path, tanner_error *err)
{
    if (design->made)
        return tanner_code_export(design->made, path, err);
    if (design->order)
        return tanner_puncture_order_save(design->order, path, err) ? TANNER_DONE : TANNER_FAILED;
    if (design->file.items)
        return tanner_file_replace(path, print, design->file.items, err) ? TANNER_DONE
                                                                         : TANNER_FAILED;
    (void)tanner_fail_at(err, path, 0, "this design holds nothing to write");
    return TANNER_FAILED;
}
