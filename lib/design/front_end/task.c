/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "curve". Under priors that are certain or erased, the area below an EXIT curve is the
 * highest rate of any code in a loop with the front end (Ashikhmin, Kramer and ten Brink). */
#include "design/front_end/probe.h"

static const tanner_option options[] = {
    TANNER_PROBE_OPTIONS,
    {"esn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -20, 40,
     "Es/N0 in dB, of a symbol or of the chips of a user's bit."},
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "In place of a noise level: measure where the area rule just allows this rate."},
    {0}};

static bool area_at(void *probe, double esn0, double *rate, tanner_error *err)
{
    tanner_exit_curve curve;
    if (!tanner_probe_measure(probe, esn0, true, &curve, err))
        return false;
    *rate = tanner_curve_area(&curve);
    return true;
}

static bool run(tanner_design *design, tanner_error *err)
{
    tanner_probe probe;
    tanner_exit_curve curve;
    double esn0 = 0;
    const bool ok = tanner_probe_init(&probe, design, err) &&
                    tanner_probe_settle(&probe, area_at, &probe, &esn0, err) &&
                    tanner_probe_measure(&probe, esn0, false, &curve, err);
    tanner_probe_release(&probe);
    if (!ok)
        return false;
    tanner_put_number(design, "without_priors", curve.extrinsic[0], 4);
    tanner_put_number(design, "with_certain_priors", curve.extrinsic[curve.count - 1], 4);
    tanner_put_curve(design, "front_curve", &curve);
    tanner_put_curve_file(design, &curve);
    return true;
}

const tanner_task tanner_curve_task = {
    {"curve", "Measure a front end's EXIT curve, and its rate by the area rule.", "",
     "Write the curve, for --curve of 'design degrees'.", NULL},
    options,
    NULL,
    run};
