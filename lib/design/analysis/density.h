/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Discretised density evolution (Chung, Forney, Richardson and Urbanke, "On the design of
 * low-density parity-check codes within 0.0045 dB of the Shannon limit").
 *
 * A message is the probabilities of the LLRs -top to top, in steps. Positive is right. Each kind of
 * node works on a form of the message in which joining two of them is cheap. */
#ifndef TANNER_DESIGN_DENSITY_H
#define TANNER_DESIGN_DENSITY_H

#include "design/analysis/model.h"

#include <fftw3.h>

typedef struct tanner_density tanner_density;

typedef struct {
    size_t size; /* In doubles; a multiple of 8, which keeps the alignment. */
    void (*join)(const tanner_density *d, double *out, const double *a, const double *b);
    double *neutral;  /* Changes nothing that it is joined to. */
    double *in, *out; /* One for each type. */
    double *scratch;
} tanner_form;

struct tanner_density {
    tanner_model model;
    size_t top;
    double step;
    double *losses; /* For each LLR. */
    const double **partial;

    /* Bits multiply spectra. */
    tanner_form spectra;
    size_t length; /* Of the transform. */
    fftw_plan forward, backward;
    double *samples, *tilts, *received, *blended;

    /* Checks join tails. */
    tanner_form tails;
    uint32_t *diagonal, *partners;
};

bool tanner_form_init(tanner_form *form, size_t size, tanner_bounds bounds, tanner_error *err);

/* Adds to form->out what a node says on each socket: the join of `own`, which may be NULL, with
 * form->in on all its other edges. */
void tanner_form_pass(tanner_density *d, tanner_form *form, const tanner_node *node,
                      const double *own);

bool tanner_density_init_bits(tanner_density *d, tanner_error *err);
void tanner_density_receive(tanner_density *d, const double *message);
tanner_pass tanner_density_pass_bits;

bool tanner_density_init_checks(tanner_density *d, tanner_error *err);
tanner_pass tanner_density_pass_checks;

#endif
