/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/distribution.h"

#include "code/files/disk.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define FORMAT "tanner-degrees"
/* Lists may be written as Python prints a dictionary. */
#define BLANKS " \t\r\"'"
#define MARKS ",;{}" BLANKS
#define SUM_TOLERANCE 0.02

double tanner_degrees_nodes(const tanner_degrees *degrees)
{
    double nodes = 0;
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++)
        nodes += degrees->share[degree] / degree;
    return nodes;
}

size_t tanner_degrees_largest(const tanner_degrees *degrees)
{
    size_t degree = TANNER_MOST_DEGREE;
    while (degree > 0 && degrees->share[degree] == 0)
        degree--;
    return degree;
}

void tanner_degrees_concentrate(tanner_degrees *degrees, double mean)
{
    mean = fmin(fmax(mean, 1), TANNER_MOST_DEGREE);
    const int low = (int)fmin(mean + 1e-9, TANNER_MOST_DEGREE - 1);
    const double high = mean - low > 1e-9 ? (mean - low) * (low + 1) / mean : 0;
    *degrees = (tanner_degrees){0};
    degrees->share[low] = 1 - high;
    degrees->share[low + 1] = high;
}

double tanner_distribution_rate(const tanner_distribution *distribution)
{
    return 1 -
           tanner_degrees_nodes(&distribution->rho) / tanner_degrees_nodes(&distribution->lambda);
}

static bool take_number(const char **text, double *number)
{
    *text += strspn(*text, BLANKS);
    const bool ok = tanner_number_take(text, MARKS ":", number);
    *text += strspn(*text, BLANKS);
    return ok;
}

bool tanner_degrees_parse_pairs(tanner_degrees *degrees, const char *name, const char *text,
                                tanner_error *err)
{
    *degrees = (tanner_degrees){0};
    while (*(text += strspn(text, MARKS))) {
        const char *const start = text;
        double degree = 0, share = 1;
        bool ok = take_number(&text, &degree);
        if (ok && *text == ':') {
            text++;
            ok = take_number(&text, &share);
        }
        if (!ok || degree < 1 || degree > TANNER_MOST_DEGREE || degree != floor(degree) ||
            share < 0 || share > 1)
            return tanner_fail(err,
                               "%s: found '%.40s'; use degrees from 1 to %d with shares from 0 to "
                               "1, as in 2:0.3,3:0.7",
                               name, start, TANNER_MOST_DEGREE);
        if (degrees->share[(int)degree] > 0)
            return tanner_fail(err, "%s: degree %d is given twice; keep one", name, (int)degree);
        degrees->share[(int)degree] = share;
    }
    return true;
}

static bool parse(tanner_degrees *degrees, const char *name, const char *text, tanner_error *err)
{
    if (!tanner_degrees_parse_pairs(degrees, name, text, err))
        return false;
    double sum = 0;
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++)
        sum += degrees->share[degree];
    if (fabs(sum - 1) > SUM_TOLERANCE)
        return tanner_fail(err,
                           "%s: the shares add up to %.0f%%; give one degree, or shares of the "
                           "edges that add up to 1, as in 2:0.3,3:0.7",
                           name, 100 * sum);
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++)
        degrees->share[degree] /= sum;
    return true;
}

/* What follows `key` in a line that begins with it; else NULL. */
static const char *after(const char *line, const char *key)
{
    const size_t length = strlen(key);
    return strncasecmp(line, key, length) == 0 ? line + length + strspn(line + length, MARKS ":=")
                                               : NULL;
}

typedef struct {
    tanner_distribution *distribution;
    size_t lines;
} reader;

static bool read_line(void *user, const char *line, tanner_error *err)
{
    tanner_distribution *const d = ((reader *)user)->distribution;
    if (((reader *)user)->lines++ == 0) {
        const char *rest = after(line, FORMAT);
        double version = 0;
        return (rest && take_number(&rest, &version) && version == 1) ||
               tanner_fail(err, "a file of degrees begins '" FORMAT " 1'; 'tanner design degrees' "
                                "writes one");
    }
    const char *name = after(line, "rho") ? "rho" : "lambda";
    tanner_degrees *degrees = after(line, "rho") ? &d->rho : &d->lambda;
    if (!after(line, name) || tanner_degrees_largest(degrees))
        return tanner_fail(err, "found '%.40s'; use one line for lambda and one for rho", line);
    return parse(degrees, name, after(line, name), err);
}

static bool read_file(tanner_distribution *d, const char *path, tanner_error *err)
{
    return tanner_file_read_lines(path, MARKS, read_line, &(reader){d, 0}, err) &&
           ((tanner_degrees_largest(&d->lambda) && tanner_degrees_largest(&d->rho)) ||
            tanner_fail_at(err, path, 0, "lambda or rho is missing; the file may be cut short"));
}

static bool read_option(const tanner_design *design, const char *name, tanner_degrees *degrees,
                        tanner_error *err)
{
    return !tanner_task_given(design, name) ||
           parse(degrees, name, tanner_task_text(design, name), err);
}

bool tanner_task_distribution(const tanner_design *design, tanner_distribution *distribution,
                              tanner_error *err)
{
    *distribution = (tanner_distribution){0};
    const bool ok =
        tanner_task_given(design, "degrees")
            ? tanner_task_refuse(design, "lambda rho", "beside a file of degrees", err) &&
                  read_file(distribution, tanner_task_text(design, "degrees"), err)
            : read_option(design, "lambda", &distribution->lambda, err) &&
                  read_option(design, "rho", &distribution->rho, err);
    if (!ok || !tanner_degrees_largest(&distribution->lambda) ||
        !tanner_degrees_largest(&distribution->rho))
        return ok;
    return tanner_distribution_rate(distribution) > 1e-6 ||
           tanner_fail(
               err,
               "these degrees give at least as many check nodes as variable nodes, and so no rate; "
               "lambda is for the variable nodes, and rho for the check nodes, of higher degree");
}

static void put_degrees(tanner_design *design, const char *key, const tanner_degrees *degrees)
{
    char text[16 * TANNER_MOST_DEGREE] = "";
    size_t length = 0;
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++) {
        const long millionths = lround(degrees->share[degree] * 1e6);
        if (millionths == 0)
            continue;
        length +=
            (size_t)snprintf(text + length, sizeof text - length, "%s%d:%ld.%06ld",
                             length ? "," : "", degree, millionths / 1000000, millionths % 1000000);
        while (text[length - 1] == '0')
            length--;
        length -= text[length - 1] == '.';
        text[length] = '\0';
    }
    tanner_put_text(design, key, text);
}

void tanner_put_distribution(tanner_design *design, const tanner_distribution *distribution)
{
    put_degrees(design, "lambda", &distribution->lambda);
    put_degrees(design, "rho", &distribution->rho);
}

void tanner_put_degrees_file(tanner_design *design)
{
    const char *lambda = tanner_design_text(design, "lambda");
    const char *rho = tanner_design_text(design, "rho");
    if (lambda && rho)
        tanner_put_file(design, FORMAT " 1\nlambda %s\nrho %s\n", lambda, rho);
}
