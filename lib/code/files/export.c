/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writing a code to a file. */
#include "code/files/formats.h"

#include "base/memory.h"
#include "code/encode/parity.h"
#include "code/files/disk.h"

#include <string.h>
#include <strings.h>

typedef bool format_writer(FILE *, const tanner_code *, tanner_error *);

static const struct {
    const char *ending;
    format_writer *write;
} formats[] = {{".alist", tanner_write_alist}, {".qc", tanner_write_qc},
               {".mtx", tanner_write_mtx},     {".txt", tanner_write_txt},
               {".csv", tanner_write_csv},     {".hd", tanner_write_hd}};

static format_writer *find_writer(const char *path)
{
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < sizeof formats / sizeof formats[0]; i++)
        if (strcasecmp(ending, formats[i].ending) == 0)
            return formats[i].write;
    return NULL;
}

static bool check_format(const tanner_code *code, format_writer *write, tanner_error *err)
{
    if (code->memory)
        return write == tanner_write_hd ||
               tanner_fail(err, "a convolutional code is written as H(D); end the name in .hd");
    if (!write || write == tanner_write_hd)
        return tanner_fail(err, "the ending gives the format; for a block code use .alist, .qc, "
                                ".mtx, or .txt or .csv for rows of 0 and 1");
    if (write == tanner_write_qc &&
        (code->graph.z == 1 || tanner_graph_is_parity_interleaved(&code->graph)))
        return tanner_fail(err, "this matrix is not made of circulants as it stands, so .qc cannot "
                                "hold it; use .alist or .mtx");
    if ((write == tanner_write_txt || write == tanner_write_csv) &&
        tanner_code_checks(code) > TANNER_MAX_TEXT / 2 / tanner_code_columns(code))
        return tanner_fail(err,
                           "as rows of 0 and 1 this matrix would take more than %zu MB; use "
                           ".alist or .mtx",
                           TANNER_MAX_TEXT >> 20);
    return true;
}

typedef struct {
    const tanner_code *code;
    format_writer *write;
} job;

static bool write_job(FILE *file, const void *content, tanner_error *err)
{
    const job *const j = content;
    return j->write(file, j->code, err);
}

/* Whether the matrix alone would give the same information columns. */
static bool info_is_implied(const tanner_code *code, bool *implied, tanner_error *err)
{
    if (code->info_is_default)
        return true;
    *implied =
        code->k + code->rank == tanner_code_columns(code) && !tanner_code_has_message_order(code);
    if (!*implied || code->info[code->k - 1] == code->k - 1)
        return true;
    uint8_t *parity = tanner_alloc(tanner_code_columns(code), 1, err);
    const bool ok = parity && tanner_choose_parity(&code->graph, parity, err);
    for (size_t i = 0; ok && i < code->k; i++)
        *implied &= !parity[code->info[i]];
    tanner_free(parity);
    return ok;
}

/* Tells whether there was anything to warn of. */
static bool warn_of_losses(const tanner_code *code, format_writer *write, bool implied,
                           tanner_error *err)
{
    const size_t unsent = tanner_code_columns(code) - code->n;
    const bool qc = write == tanner_write_qc,
               sums = qc && tanner_graph_longest_sum(&code->graph) > 1;
    const bool unmarked = unsent && !(qc && tanner_sends_whole_circulants(code));
    if (!unmarked && implied && !sums)
        return false;
    tanner_error_set(err, TANNER_ERROR_VALUE, "the matrix is written");
    if (unmarked)
        tanner_error_append(err, "; the format cannot say that %zu columns are punctured", unsent);
    if (!implied)
        tanner_error_append(err, "; the format cannot say which %zu columns hold the message%s",
                            code->k, tanner_code_has_message_order(code) ? ", in what order" : "");
    if (sums)
        tanner_error_append(err, "; sums of circulants stand as a+b, which other programs may not "
                                 "read");
    return true;
}

tanner_outcome tanner_code_export(const tanner_code *code, const char *path, tanner_error *err)
{
    format_writer *write = find_writer(path);
    /* A convolutional code has only the one format. */
    if (!write && code->memory)
        write = tanner_write_hd;
    bool implied = true;
    if (!check_format(code, write, err) ||
        !(code->memory || info_is_implied(code, &implied, err))) {
        tanner_error_locate(err, path, 0);
        return TANNER_FAILED;
    }
    if (!tanner_file_replace(path, write_job, &(job){code, write}, err))
        return TANNER_FAILED;
    if (code->memory || !warn_of_losses(code, write, implied, err))
        return TANNER_DONE;
    tanner_error_locate(err, path, 0);
    return TANNER_WARNING;
}
