/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/degrees/program.h"

#include "base/error.h"
#include "base/memory.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>

#define NEGLIGIBLE 1e-9
#define MOST_PIVOTS 20000

typedef struct {
    const double *rows;
    int row_count, count;
    int *columns; /* GLPK counts from 1, here and in `values`. */
    double *values, *shares, *margin;
} program;

static void add_row(glp_prob *lp, const program *p, const double *row, int length, int kind,
                    double bound)
{
    int used = 0;
    for (int i = 0; i < length; i++) {
        if (row && fabs(row[i]) < NEGLIGIBLE)
            continue;
        p->columns[++used] = i + 1;
        p->values[used] = row ? row[i] : 1;
    }
    const int number = glp_add_rows(lp, 1);
    glp_set_mat_row(lp, number, used, p->columns, p->values);
    glp_set_row_bnds(lp, number, kind, bound, bound);
}

static void solve(const program *p)
{
    glp_prob *lp = glp_create_prob();
    const int margin = p->count + 1;
    glp_add_cols(lp, margin);
    for (int i = 1; i < margin; i++)
        glp_set_col_bnds(lp, i, GLP_LO, 0, 0);
    glp_set_col_bnds(lp, margin, GLP_UP, 0, 1);
    glp_set_obj_coef(lp, margin, 1);
    glp_set_obj_dir(lp, GLP_MAX);
    add_row(lp, p, NULL, p->count, GLP_FX, 1);
    for (int r = 0; r < p->row_count; r++) {
        const double *row = p->rows + (size_t)r * (p->count + 2);
        add_row(lp, p, row, margin, GLP_UP, row[margin]);
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = GLP_DUALP;
    settings.it_lim = MOST_PIVOTS;
    const bool solved = glp_simplex(lp, &settings) == 0 && glp_get_status(lp) == GLP_OPT;
    *p->margin = solved ? glp_get_col_prim(lp, margin) : -INFINITY;
    for (int i = 0; solved && i < p->count; i++) {
        const double share = glp_get_col_prim(lp, i + 1);
        p->shares[i] = share > NEGLIGIBLE ? share : 0;
    }
    glp_delete_prob(lp);
}

static int swallow(void *user, const char *text)
{
    (void)user;
    (void)text;
    return 1;
}

static void escape(void *landing)
{
    longjmp(*(jmp_buf *)landing, 1);
}

/* On a fault GLPK prints and aborts, unless hooks take over. They belong to the calling thread. */
static bool solve_guarded(const program *p)
{
    const int found = glp_init_env();
    if (found > 1)
        return false;
    jmp_buf landing;
    if (setjmp(landing)) {
        glp_free_env();
        return false;
    }
    glp_term_hook(swallow, NULL);
    glp_error_hook(escape, &landing);
    solve(p);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    if (found == 0)
        glp_free_env();
    return true;
}

bool tanner_widest_margin(const double *rows, size_t row_count, size_t count, double *shares,
                          double *margin, tanner_error *err)
{
    program p = {rows, (int)row_count, (int)count,
                 .columns = tanner_alloc(count + 2, sizeof(int), err)};
    p.values = tanner_alloc(count + 2, sizeof(double), err);
    p.shares = shares;
    p.margin = margin;
    const bool ok = p.columns && p.values &&
                    (solve_guarded(&p) || tanner_fail(err, "GLPK failed on a linear program"));
    tanner_free(p.columns);
    tanner_free(p.values);
    return ok;
}
