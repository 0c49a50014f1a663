// SPDX-License-Identifier: GPL-3.0-or-later
// The corrections of min-sum that are worked out for a code.
#include "support/run.h"

#include <algorithm>
#include <cmath>

extern "C" {
#include "base/information.h"
#include "decode/rules/correction_fit.h"
}

using namespace support;
using tanner_cxx::open_code;
using tanner_cxx::settings;

namespace
{

tanner_ensemble ensemble_of(const std::map<uint32_t, double> &lambda, uint32_t check_degree)
{
    tanner_ensemble ensemble{};
    for (const auto &[degree, share] : lambda)
        tanner_ensemble_add(&ensemble, {degree, TANNER_VAR_USUAL}, {{check_degree}}, share);
    return ensemble;
}

// The factors or offsets that a decoder ends up with.
std::vector<float> settled(const tanner_code *code, const settings &options)
{
    const auto decoder = tanner_cxx::make_decoder(code, options);
    std::vector<float> values(TANNER_LONGEST_LIST);
    values.resize(tanner_options_list(tanner_decoder_options(decoder.get()),
                                      options.at("rule") == "offset-min-sum" ? TANNER_OPT_OFFSET
                                                                             : TANNER_OPT_FACTOR,
                                      values.data(), values.size()));
    return values;
}

const settings factor = {{"rule", "normalized-min-sum"}}, offset = {{"rule", "offset-min-sum"}};
const settings factors = {{"rule", "normalized-min-sum"}, {"factor", "sequence"}};
const settings offsets = {{"rule", "offset-min-sum"}, {"offset", "sequence"}};
const settings table = {{"rule", "corrected-min-sum"}};

size_t failures(const std::string &name, double ebn0_db, size_t frames, const settings &options)
{
    const auto code = open_code(name);
    return decode(code.get(), transmission(code.get(), frames, ebn0_db, 1).received, options)
        .failures();
}

} // namespace

TEST(a_regular_code_gets_the_papers_factor_and_offset)
{
    const tanner_ensemble regular = ensemble_of({{3, 1}}, 6);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.817, tanner_correction_fit(&regular, TANNER_OPT_FACTOR, {{0.76}}), 0.002);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.408, tanner_correction_fit(&regular, TANNER_OPT_OFFSET, {{0.76}}), 0.002);
    const auto code = open_code("cc-203-1/2");
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.81, settled(code.get(), factor).at(0), 0.015);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.41, settled(code.get(), offset).at(0), 0.015);
}

// Checks of two usual bits, two that are not sent and a lone one, against sum-product on random
// inputs.
TEST(the_fit_agrees_with_sampled_checks)
{
    tanner_ensemble ensemble{};
    tanner_ensemble_add(&ensemble, {3, TANNER_VAR_USUAL}, {{2, 2, 1}}, 1);
    const double sigmas[] = {3, 3, 2, 2, 1.5};
    std::mt19937 random(1);
    std::normal_distribution<double> noise;
    double product = 0, square = 0;
    for (int i = 0; i < 100000; i++) {
        double least = INFINITY, bias = 1;
        for (size_t e = 1; e < 5; e++) {
            const double size = std::abs(sigmas[e] * (sigmas[e] / 2 + noise(random)));
            least = std::min(least, size);
            bias *= std::tanh(size / 2);
        }
        product += least * 2 * std::atanh(bias);
        square += least * least;
    }
    const tanner_exit_point point = {{tanner_j(3), tanner_j(2), tanner_j(1.5)}};
    CPPUNIT_ASSERT_DOUBLES_EQUAL(product / square,
                                 tanner_correction_fit(&ensemble, TANNER_OPT_FACTOR, point), 0.01);
}

TEST(the_trajectory_begins_at_the_papers_threshold)
{
    const tanner_ensemble irregular =
        ensemble_of({{2, 0.1111}, {3, 0.4126}, {12, 0.2651}, {30, 0.2112}}, 9);
    tanner_trajectory way;
    tanner_ensemble_trajectory(&irregular, 400, &way);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.517, way.points[0].information[TANNER_VAR_USUAL], 0.008);
}

TEST(a_sequence_fades_and_suits_the_schedule)
{
    const auto code = open_code("wimax-576-1/2");
    const auto rising = settled(code.get(), factors), falling = settled(code.get(), offsets);
    CPPUNIT_ASSERT(std::is_sorted(rising.begin(), rising.end()) && rising[0] < 0.7 &&
                   rising.back() > 0.95);
    CPPUNIT_ASSERT(std::is_sorted(falling.rbegin(), falling.rend()) && falling[0] > 0.5 &&
                   falling.back() < 0.2);
    settings other = factors;
    other["schedule"] = "flooding";
    other["iterations"] = "100";
    CPPUNIT_ASSERT_EQUAL(rising[10], settled(code.get(), other).at(21));
    for (const size_t iterations : {1, 5, 100000}) {
        other["iterations"] = std::to_string(iterations);
        const size_t length = settled(code.get(), other).size();
        CPPUNIT_ASSERT(length >= 1 && length <= iterations);
    }
}

TEST(the_curve_rises_and_stays_below_the_minimum)
{
    const std::string odd[] = {"1 1\n", "1 0 0\n0 1 1\n", "1 1 1 1 1 1 1 1\n", "1 1 0 0\n0 1 1 0\n",
                               "1 1 1\n0 0 0\n"};
    std::vector<tanner_cxx::code_ptr> codes;
    for (const auto &rows : odd)
        codes.push_back(tanner_cxx::parse_code(rows, "odd"));
    for (const char *name :
         {"nr-bg2-z2", "ccsds-c2", "dvbs2-short-1/4", "ccsds-ar4ja-1024-4/5", "cc-203-1/2"})
        codes.push_back(open_code(name));
    for (const auto &code : codes) {
        float curve[TANNER_CURVE_POINTS];
        CPPUNIT_ASSERT(tanner_correction_curve(curve, code.get(), nullptr));
        CPPUNIT_ASSERT(std::is_sorted(curve, curve + TANNER_CURVE_POINTS));
        for (size_t i = 0; i < TANNER_CURVE_POINTS; i++) {
            const float size = float(i) / TANNER_CURVE_STEPS;
            CPPUNIT_ASSERT(curve[i] >= 0 && curve[i] <= size + 1e-4 && curve[i] > size - 2);
        }
        for (const auto &options : {factor, offset, factors, offsets})
            for (const float value : settled(code.get(), options))
                CPPUNIT_ASSERT(value >= 0 && value <= 1);
    }
}

TEST(the_sequences_and_the_table_gain_on_a_long_irregular_code)
{
    CPPUNIT_ASSERT(failures("dvbs2-normal-1/2", 1.3, 4, {{"rule", "min-sum"}}) > 2);
    for (settings options : {factors, offsets, table}) {
        CPPUNIT_ASSERT_EQUAL(size_t(0), failures("dvbs2-normal-1/2", 1.0, 4, options));
        options["precision"] = "float";
        CPPUNIT_ASSERT_EQUAL(size_t(0), failures("dvbs2-normal-1/2", 1.0, 2, options));
    }
}

// A factor of 0.8 fails on every frame of both, and so does an offset of 0.5 on the first.
TEST(the_constants_suit_codes_of_low_rate_and_punctured_ones)
{
    for (const auto &options : {factor, offset}) {
        CPPUNIT_ASSERT_EQUAL(size_t(0), failures("dvbs2-normal-1/4", 0.6, 4, options));
        CPPUNIT_ASSERT_EQUAL(size_t(0), failures("nr-bg1-z384", 0.7, 10, options));
    }
}
