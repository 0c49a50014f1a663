/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Discretised density evolution (Chung, Forney, Richardson and Urbanke, "On the design of
 * low-density parity-check codes within 0.0045 dB of the Shannon limit").
 *
 * A message is the probabilities of the LLRs -top to top, in steps. Positive is right. Each kind of
 * node works in a domain in which combining two densities is cheap. */
#ifndef TANNER_DESIGN_DENSITY_H
#define TANNER_DESIGN_DENSITY_H

#include "design/analysis/model.h"

#include <fftw3.h>

typedef struct tanner_density tanner_density;

typedef struct {
    size_t size; /* In doubles; a multiple of 8, which keeps the alignment. */
    void (*combine)(const tanner_density *d, double *out, const double *a, const double *b);
    double *neutral;  /* Changes nothing that it is combined with. */
    double *in, *out; /* One for each type. */
    double *scratch;
} tanner_domain;

struct tanner_density {
    tanner_model model;
    size_t top;
    double step;
    double *losses; /* For each LLR. */
    const double **partial;

    /* Variable nodes multiply spectra. */
    tanner_domain spectra;
    size_t length; /* Of the transform. */
    fftw_plan forward, backward;
    double *samples, *tilts, *received, *blended;

    /* Check nodes combine tails. */
    tanner_domain tails;
    uint32_t *diagonal, *partners;
};

bool tanner_domain_init(tanner_density *d, tanner_domain *domain, size_t size, tanner_error *err);

/* Adds to domain->out a node's message on each socket: `own`, which may be NULL, combined with
 * domain->in on all its other edges. */
void tanner_domain_pass(tanner_density *d, tanner_domain *domain, const tanner_node *node,
                        const double *own);

bool tanner_density_init_vars(tanner_density *d, tanner_error *err);
void tanner_density_receive(tanner_density *d, const double *message);
tanner_pass tanner_density_pass_vars;

bool tanner_density_init_checks(tanner_density *d, tanner_error *err);
tanner_pass tanner_density_pass_checks;

#endif
