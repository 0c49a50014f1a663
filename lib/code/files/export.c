/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writing a code to a file. */
#include "code/files/formats.h"

#include "base/memory.h"
#include "code/parity.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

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
    if (write == tanner_write_qc && (code->graph.z == 1 || tanner_graph_is_woven(&code->graph)))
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

static bool fail_file(tanner_error *err)
{
    char reason[100] = "";
    strerror_r(errno, reason, sizeof reason);
    tanner_error_set(err, TANNER_ERROR_FILE, "cannot write the file: %s", reason);
    return false;
}

/* Writes beside the path and renames, so that a failure leaves an older file whole. */
static bool replace_file(const tanner_code *code, format_writer *write, const char *path,
                         char *temporary, size_t size, tanner_error *err)
{
    int descriptor;
    int attempt = 0;
    do {
        snprintf(temporary, size, "%s.%d.part", path, attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor < 0 && errno == EEXIST && ++attempt < 1000);
    if (descriptor < 0)
        return fail_file(err);

    FILE *file = fdopen(descriptor, "w");
    bool ok = (file || fail_file(err)) && write(file, code, err) &&
              ((fflush(file) == 0 && !ferror(file) && fsync(descriptor) == 0) || fail_file(err));
    if ((file ? fclose(file) : close(descriptor)) != 0 && ok)
        ok = fail_file(err);
    ok = ok && (rename(temporary, path) == 0 || fail_file(err));
    if (!ok)
        unlink(temporary);
    return ok;
}

/* Whether the matrix alone would give the same information columns. */
static bool info_is_implied(const tanner_code *code, bool *implied, tanner_error *err)
{
    *implied = code->k + code->rank == tanner_code_columns(code);
    if (!*implied || code->info[code->k - 1] == code->k - 1)
        return true;
    uint8_t *parity = tanner_alloc(tanner_code_columns(code), 1, err);
    const bool ok = parity && tanner_choose_parity(&code->graph, parity, err);
    for (size_t i = 0; ok && i < code->k; i++)
        *implied &= !parity[code->info[i]];
    tanner_free(parity);
    return ok;
}

static bool has_sums(const tanner_graph *graph)
{
    for (size_t row = 0; row < graph->rows; row++)
        for (size_t t = graph->row_start[row] + 1; t < graph->row_start[row + 1]; t++)
            if (graph->terms[t].column == graph->terms[t - 1].column)
                return true;
    return false;
}

/* Tells whether there was anything to warn of. */
static bool warn_of_losses(const tanner_code *code, format_writer *write, bool implied,
                           tanner_error *err)
{
    const size_t unsent = tanner_code_columns(code) - code->n;
    const bool qc = write == tanner_write_qc, sums = qc && has_sums(&code->graph);
    const bool unmarked = unsent && !(qc && tanner_sends_whole_circulants(code));
    if (!unmarked && implied && !sums)
        return false;
    tanner_error_set(err, TANNER_ERROR_VALUE, "the matrix is written");
    if (unmarked)
        tanner_error_append(err, "; the format cannot say that %zu columns are punctured", unsent);
    if (!implied)
        tanner_error_append(err, "; the format cannot say which %zu columns hold the message",
                            code->k);
    if (sums)
        tanner_error_append(err, "; sums of circulants stand as a+b, which other programs may not "
                                 "read");
    return true;
}

tanner_outcome tanner_code_export(const tanner_code *code, const char *path, tanner_error *err)
{
    format_writer *write = find_writer(path);
    const size_t size = strlen(path) + sizeof ".1000.part";
    char *temporary = tanner_alloc(size, 1, err);
    bool implied = true;
    const bool ok = temporary && check_format(code, write, err) &&
                    (code->memory || info_is_implied(code, &implied, err)) &&
                    replace_file(code, write, path, temporary, size, err);
    tanner_free(temporary);
    if (ok && (code->memory || !warn_of_losses(code, write, implied, err)))
        return TANNER_DONE;
    tanner_error_place(err, path, 0);
    return ok ? TANNER_WARNING : TANNER_FAILED;
}
