/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With v = sigma^2, the loss is exp(-v / 8) / sqrt(1 + v w(v)). Both tails are then exact in form,
 * and w only moves between two constants, so that one short polynomial covers every v. */
#include "base/information.h"

#include <math.h>

#define LN_2 0.6931471805599453

/* Interpolates the defining integral at the Chebyshev points of (v - 8) / (v + 8). */
static double w(double variance)
{
    static const double terms[] = {1.532023065351e-05,  -1.738639351932e-04, -3.328213396306e-05,
                                   3.357541347422e-04,  3.571145625910e-05,  -3.951155255611e-04,
                                   -8.192808164805e-06, 4.469208943547e-06,  2.507194263264e-05,
                                   -4.768033996943e-04, 8.054408095178e-05,  -1.725225441708e-03,
                                   4.232197533642e-04,  -1.467284356566e-02, 9.303172163783e-02};
    const double x = 1 - 16 / (variance + 8);
    double sum = 0;
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++)
        sum = sum * x + terms[i];
    return sum;
}

/* -ln(loss) */
static double exponent(double variance)
{
    return variance / 8 + log1p(variance * w(variance)) / 2;
}

/* Newton's method. w changes so slowly that its own slope can be left out. */
static double sigma_of_exponent(double wanted)
{
    if (wanted <= 0 || isinf(wanted))
        return wanted <= 0 ? 0 : INFINITY;
    double variance = 8 * wanted * (wanted + 8 * LN_2) / (wanted + 8), step;
    do {
        const double factor = w(variance), product = variance * factor;
        step = (variance / 8 + log1p(product) / 2 - wanted) / (0.125 + factor / (2 + 2 * product));
        variance -= step;
    } while (fabs(step) > 1e-8 * variance + 1e-300);
    return sqrt(variance);
}

double tanner_j(double sigma)
{
    return -expm1(-exponent(sigma * sigma));
}

double tanner_j_loss(double sigma)
{
    return exp(-exponent(sigma * sigma));
}

double tanner_j_inverse(double information)
{
    return information >= 1 ? INFINITY : sigma_of_exponent(-log1p(-information));
}

double tanner_j_loss_inverse(double loss)
{
    return loss <= 0 ? INFINITY : sigma_of_exponent(-log(loss));
}

double tanner_j_dual(double sigma)
{
    return sigma < 2 ? tanner_j_loss_inverse(tanner_j(sigma))
                     : tanner_j_inverse(tanner_j_loss(sigma));
}

double tanner_binary_entropy(double probability)
{
    if (probability <= 0 || probability >= 1)
        return 0;
    return -(probability * log(probability) + (1 - probability) * log1p(-probability)) / LN_2;
}

double tanner_llr_loss(double llr)
{
    return (fmax(-llr, 0) + log1p(exp(-fabs(llr)))) / LN_2;
}
