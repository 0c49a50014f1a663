// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

extern "C" {
#include "base/information.h"
}

#include <cmath>

// The defining integral, in steps fine enough for the peak and for the bend at 0.
static long double integrated_loss(long double sigma)
{
    const long double step = std::min(sigma / 8, 0.125L), mean = sigma * sigma / 2;
    long double sum = 0;
    for (int i = -1200; i <= 1200; i++) {
        const long double llr = i * step, z = (llr - mean) / sigma;
        sum += std::exp(-z * z / 2) * std::log1p(std::exp(-llr));
    }
    return sum * step / (sigma * std::sqrt(2 * std::acos(-1.0L)) * std::log(2.0L));
}

TEST(j_keeps_six_digits_in_both_tails)
{
    for (int step = 0; step <= 60; step++) {
        const double sigma = 1e-3 * std::pow(1.2, step);
        const long double loss = integrated_loss(sigma);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, static_cast<double>(tanner_j_loss(sigma) / loss), 1e-6);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, static_cast<double>(tanner_j(sigma) / (1 - loss)), 1e-6);
    }
    // The limit of rate 1/2 with BPSK is a noise deviation of 0.9787.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.9787, 2 / tanner_j_inverse(0.5), 5e-5);
}

TEST(the_inverses_undo_it)
{
    for (int step = 0; step <= 187; step++) {
        const double sigma = 1e-6 * std::pow(1.1, step);
        const double back = sigma < 2 ? tanner_j_inverse(tanner_j(sigma))
                                      : tanner_j_loss_inverse(tanner_j_loss(sigma));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, back / sigma, 1e-8);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, tanner_j_dual(tanner_j_dual(sigma)) / sigma, 1e-6);
    }
}

TEST(the_ends_are_exact)
{
    CPPUNIT_ASSERT(tanner_j(0) == 0 && tanner_j(INFINITY) == 1 && tanner_j_loss(1e200) == 0);
    CPPUNIT_ASSERT(tanner_j_inverse(-1) == 0 && std::isinf(tanner_j_inverse(1)));
    CPPUNIT_ASSERT(tanner_j_loss_inverse(2) == 0 && std::isinf(tanner_j_loss_inverse(0)));
    CPPUNIT_ASSERT(tanner_j_dual(INFINITY) == 0 && std::isinf(tanner_j_dual(0)));
    CPPUNIT_ASSERT(std::isnan(tanner_j_inverse(NAN)));
    CPPUNIT_ASSERT(tanner_binary_entropy(0) == 0 && tanner_llr_loss(INFINITY) == 0);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, tanner_binary_entropy(0.110028), 1e-6);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1, tanner_llr_loss(0), 1e-12);
}
