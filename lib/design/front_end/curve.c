/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/front_end/curve.h"

#include "code/files/disk.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define FORMAT "tanner-curve"
#define MARKS " \t\",;:"

double tanner_curve_at(const tanner_exit_curve *curve, double prior)
{
    size_t i = 1;
    while (i + 1 < curve->count && curve->prior[i] < prior)
        i++;
    const double part = (prior - curve->prior[i - 1]) / (curve->prior[i] - curve->prior[i - 1]);
    return curve->extrinsic[i - 1] + part * (curve->extrinsic[i] - curve->extrinsic[i - 1]);
}

double tanner_curve_area(const tanner_exit_curve *curve)
{
    double area = 0;
    for (size_t i = 1; i < curve->count; i++)
        area += (curve->prior[i] - curve->prior[i - 1]) *
                (curve->extrinsic[i] + curve->extrinsic[i - 1]) / 2;
    return area;
}

static bool take_information(const char **text, double *value)
{
    const bool ok = tanner_number_take(text, MARKS, value);
    *text += strspn(*text, MARKS);
    return ok && *value >= 0 && *value <= 1;
}

/* With `is_whole`, nothing may follow the point. */
static bool take_point(tanner_exit_curve *curve, const char **text, bool is_whole,
                       tanner_error *err)
{
    const char *const start = *text;
    const size_t i = curve->count++;
    if (i == TANNER_MOST_CURVE_POINTS)
        return tanner_fail(err, "a curve has at most %d points; thin it out",
                           TANNER_MOST_CURVE_POINTS);
    if (!take_information(text, &curve->prior[i]) ||
        !take_information(text, &curve->extrinsic[i]) || (is_whole && **text))
        return tanner_fail(err,
                           "found '%.40s'; a curve's point is the prior and the extrinsic "
                           "information, each from 0 to 1, as in 0.5 0.62",
                           start);
    return (i == 0 ? curve->prior[0] == 0 : curve->prior[i] > curve->prior[i - 1]) ||
           tanner_fail(err, "found '%.40s'; a curve's prior information must begin at 0 and rise",
                       start);
}

/* Whatever the locale. */
static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Titles and headers may stand before the first point. */
static bool take_line(void *user, const char *line, tanner_error *err)
{
    tanner_exit_curve *const curve = user;
    if (curve->count > 0 || !is_letter(*line))
        return take_point(curve, &line, true, err);
    if (strncasecmp(line, FORMAT, strlen(FORMAT)) != 0)
        return true;
    double version = 0;
    const char *rest = line + strlen(FORMAT);
    rest += strspn(rest, MARKS);
    return (take_information(&rest, &version) && version == 1 && !*rest) ||
           tanner_fail(err, "found '%.40s'; this version reads '" FORMAT " 1'", line);
}

bool tanner_curve_read(tanner_exit_curve *curve, const char *source, tanner_error *err)
{
    const bool is_pairs = strchr(source, ':') && !source[strspn(source, MARKS "0123456789.eE+-")];
    curve->count = 0;
    if (!is_pairs && !tanner_file_read_lines(source, MARKS, take_line, curve, err))
        return false;
    for (const char *text = source + strspn(source, MARKS); is_pairs && *text;)
        if (!take_point(curve, &text, false, err))
            return false;
    return (curve->count > 0 && curve->prior[curve->count - 1] == 1) ||
           tanner_fail(err, "%.200s: the curve ends before the prior information 1; add that point",
                       source);
}

void tanner_put_curve(tanner_design *design, const char *key, const tanner_exit_curve *curve)
{
    double *const pairs = tanner_put_list(design, key, 2 * curve->count);
    for (size_t i = 0; pairs && i < curve->count; i++) {
        pairs[2 * i] = curve->prior[i];
        pairs[2 * i + 1] = curve->extrinsic[i];
    }
}

void tanner_put_curve_file(tanner_design *design, const tanner_exit_curve *curve)
{
    tanner_put_file(design, FORMAT " 1\n# prior and extrinsic information\n");
    for (size_t i = 0; i < curve->count; i++) {
        char prior[32], extrinsic[32];
        tanner_number_format(curve->prior[i], prior);
        tanner_number_round(curve->extrinsic[i], 6, extrinsic);
        tanner_put_file(design, "%s %s\n", prior, extrinsic);
    }
}
