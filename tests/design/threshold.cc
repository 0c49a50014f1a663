// SPDX-License-Identifier: GPL-3.0-or-later
#include "designing.h"

extern "C" {
#include "design/analysis/protograph.h"
}

#include <algorithm>
#include <cmath>
#include <future>

using namespace support;
using namespace tanner_cxx;

static designed regular(int variable, int check, settings options = {})
{
    options["lambda"] = std::to_string(variable);
    options["rho"] = std::to_string(check);
    return {"threshold", options};
}

static void assert_db(double expected, const designed &result, double tolerance = 0.02)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, result["threshold_db"], tolerance);
}

// Figures without another source are from Lechner, "Efficient Decoding Techniques for LDPC Codes".
TEST(regular_codes_meet_table_4_1)
{
    const double table[3][4] = {
        {1.10, 1.70, 1.13, 1.19}, {1.54, 2.50, 1.57, 1.65}, {2.01, 3.09, 2.02, 2.11}};
    for (int degree = 3; degree <= 5; degree++)
        for (int i = 0; i < 4; i++)
            assert_db(table[degree - 3][i], regular(degree, 2 * degree,
                                                    {{"rule", i % 2 ? "min-sum" : "sum-product"},
                                                     {"method", i / 2 ? "exit" : "density"}}));
}

// Richardson and Urbanke, "The capacity of low-density parity-check codes under message-passing
// decoding".
TEST(the_other_channels_and_gallagers_rules_meet_their_figures)
{
    const char *key = "threshold_probability";
    CPPUNIT_ASSERT_EQUAL(std::string("0.4294"), regular(3, 6, {{"channel", "erasure"}}).text(key));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.084, regular(3, 6, {{"channel", "bsc"}})[key], 3e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.084, regular(3, 6, {{"channel", "bsc"}, {"method", "exit"}})[key], 3e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        1.0 / 21, regular(4, 8, {{"channel", "bsc"}, {"rule", "gallager-a"}})[key], 2e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0.051, regular(4, 8, {{"channel", "bsc"}, {"rule", "gallager-b"}})[key], 1e-3);
}

// The table has 5.12 for three levels, which needs the sign of an erased value.
TEST(binary_messages_meet_table_5_2)
{
    for (const auto &[levels, db] :
         std::map<std::string, double>{{"2", 6.08}, {"3", 5.37}, {"4", 5.11}, {"soft", 5.02}})
        assert_db(db, regular(7, 112, {{"rule", "binary"}, {"levels", levels}}));
}

LONG_TEST(corrections_win_back_most_of_what_min_sum_loses)
{
    for (const char *rule : {"normalized-min-sum", "offset-min-sum", "corrected-min-sum"})
        assert_db(1.19, regular(3, 6, {{"rule", rule}}), 0.03);
    assert_db(1.70, regular(3, 6, {{"rule", "normalized-min-sum"}, {"factor", "1"}}));

    settings irregular = {
        {"lambda", "2:0.1111081,3:0.4125882,10:0.0003862,12:0.2647241,29:0.0000303,30:0.2111631"},
        {"rho", "9"},
        {"step", "0.125"}};
    assert_db(0.42, {"threshold", irregular});
    irregular["rule"] = "min-sum";
    const double plain = designed("threshold", irregular)["threshold_db"];
    irregular["rule"] = "corrected-min-sum";
    assert_db(plain - 1.05, {"threshold", irregular}, 0.03);
    irregular["rule"] = "normalized-min-sum";
    irregular["factor"] = "sequence";
    CPPUNIT_ASSERT(designed("threshold", irregular)["threshold_db"] < plain - 0.7);
}

using density = std::map<int, double>;

template <class Rule>
static density combine(const density &a, const density &b, Rule rule)
{
    density out;
    double sum = 0;
    for (const auto &[x, p] : a)
        for (const auto &[y, q] : b) {
            out[rule(x, y)] += p * q;
            sum += p * q;
        }
    for (auto &[x, p] : out)
        p /= sum;
    return out;
}

// Min-sum on the (3,6) code with input of -2 to 2 steps and messages up to 6, value by value.
static bool coarse_min_sum_decodes(double ebn0_db, double step)
{
    const double mean = 2 * std::pow(10, ebn0_db / 10);
    const auto below = [&](double x) {
        return std::erfc((mean - x * step) / std::sqrt(4 * mean)) / 2;
    };
    density channel;
    for (int t = -2; t <= 2; t++)
        channel[t] = (t == 2 ? 1 : below(t + 0.5)) - (t == -2 ? 0 : below(t - 0.5));
    const auto least = [](int x, int y) {
        return (x * y < 0 ? -1 : 1) * std::min({abs(x), abs(y), 6});
    };
    density to_check = channel;
    for (int i = 0; i < 300; i++) {
        const density two = combine(to_check, to_check, least);
        const density to_var = combine(combine(two, two, least), to_check, least);
        to_check = combine(combine(to_var, to_var, std::plus<>()), channel, std::plus<>());
    }
    return to_check[-1] < 1e-6;
}

TEST(quantised_min_sum_agrees_with_plain_arithmetic)
{
    const double db = regular(
        3, 6,
        {{"rule", "min-sum"}, {"quantize", "2"}, {"step", "2"}, {"clamp", "12"}})["threshold_db"];
    CPPUNIT_ASSERT(coarse_min_sum_decodes(db + 0.01, 2) && !coarse_min_sum_decodes(db - 0.01, 2));
    // Many levels are as good as none.
    assert_db(1.70, regular(3, 6, {{"rule", "min-sum"}, {"quantize", "31"}}), 0.04);
}

TEST(stability_follows_the_formula)
{
    const settings degrees = {{"lambda", "2:0.5,6:0.5"}, {"rho", "6"}};
    const designed awgn("threshold", degrees);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(10 * std::log10(std::log(0.5 * 5) / 0.5), awgn["stability_db"],
                                 1e-3);
    assert_db(awgn["stability_db"], awgn);
    // Variable nodes of degree 2 alone form cycles, which percolate at 1 / 3.
    const designed cycles = regular(2, 4, {{"channel", "erasure"}});
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.0 / 3, cycles["stability_probability"], 1e-4);
    CPPUNIT_ASSERT_EQUAL(std::string("always"), regular(3, 6, {{"method", "exit"}}).text("stable"));
}

TEST(punctured_bits_are_erasures)
{
    const designed result = regular(3, 6, {{"channel", "erasure"}, {"punctured", "0.25"}});
    CPPUNIT_ASSERT_DOUBLES_EQUAL(2.0 / 3, result["rate"], 1e-9);
    CPPUNIT_ASSERT_DOUBLES_EQUAL((0.42944 - 0.25) / 0.75, result["threshold_probability"], 1e-4);
    const designed masked("threshold",
                          {{"channel", "erasure"}, {"puncture", "1110"}, {"ensemble", "degrees"}},
                          open_code("cc-203-1/2").get());
    CPPUNIT_ASSERT_DOUBLES_EQUAL(result["threshold_probability"], masked["threshold_probability"],
                                 1e-4);
}

// Divsalar, Dolinar, Jones and Andrews, "Capacity-approaching protograph codes", give 0.628 dB.
TEST(the_protograph_of_ar4ja_is_found_in_its_code)
{
    const auto code = open_code("ccsds-ar4ja-1024-1/2");
    for (const char *method : {"density", "exit"}) {
        const designed result("threshold", {{"method", method}}, code.get());
        assert_db(0.628, result, 0.01);
        CPPUNIT_ASSERT_EQUAL(std::string("protograph"), result.text("ensemble"));
    }
    const uint8_t edges[] = {0, 0, 1, 0, 2, 1, 1, 0, 1, 3, 1, 2, 0, 2, 1},
                  punctured[] = {0, 0, 0, 0, 1};
    const tanner_protograph base = {3, 5, 5, edges, punctured};
    tanner_pool pool{};
    auto *const analysis = tanner_cxx::checked(tanner_protograph_exit_create, 3, 5, &pool);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.628, tanner_protograph_threshold(analysis, &base, 2000, 3),
                                 0.01);
    CPPUNIT_ASSERT(std::isinf(tanner_protograph_threshold(analysis, &base, 2000, 0.6)));
    tanner_pool_free(&pool);
}

TEST(a_real_decoder_takes_the_predicted_path)
{
    for (const auto &[name, channel] :
         settings{{"cc-203-1/2", "awgn"}, {"ccsds-ar4ja-1024-1/2", "erasure"}}) {
        const designed result("threshold", {{"chart", "on"}, {"channel", channel}},
                              open_code(name).get());
        const auto predicted = result.list("predicted_path"),
                   measured = result.list("measured_path");
        CPPUNIT_ASSERT(predicted.size() > 20 && measured.size() > 20);
        for (size_t i = 0; i < 8; i++)
            CPPUNIT_ASSERT_DOUBLES_EQUAL(predicted[i], measured[i], 0.012);
    }
}

TEST(designs_run_side_by_side_and_can_be_stopped)
{
    const auto work = [] {
        return designed("degrees", {{"rate", "1/2"}, {"max_degree", "4"}, {"iterations", "30"}})
            .text("lambda");
    };
    auto other = std::async(std::launch::async, work);
    CPPUNIT_ASSERT_EQUAL(work(), other.get());

    const auto design = tanner_cxx::make_design("threshold", {{"lambda", "3"}, {"rho", "6"}});
    int calls = 0;
    const auto stop_at_third = [](void *user, const char *, double) {
        return ++*static_cast<int *>(user) < 3;
    };
    CPPUNIT_ASSERT(tanner_design_run(design.get(), nullptr, stop_at_third, &calls, nullptr) ==
                   TANNER_FAILED);
    CPPUNIT_ASSERT(calls == 3 && !tanner_design_key(design.get(), 0));
}

TEST(what_makes_no_sense_is_refused)
{
    refused("threshold", {{"lambda", "3"}}, {"lambda and rho"});
    refused("threshold", {{"lambda", "2:0.3,3:0.3"}, {"rho", "6"}}, {"60%"});
    refused("threshold", {{"lambda", "2:x"}, {"rho", "6"}}, {"'2:x'"});
    refused("threshold", {{"lambda", "6"}, {"rho", "3"}}, {"no rate"});
    const auto never_starts = parse_code("punctured: 0\n1+D^3, D, 1\n D+D^7, 1, D^2+D^9\n", "H");
    refused("threshold", {}, {"recovered"}, never_starts.get());
    const auto for_3_6 = [](const settings &options, std::initializer_list<std::string> words) {
        assert_refused([&] { regular(3, 6, options); }, words);
    };
    for_3_6({{"punctured", "0.45"}, {"method", "exit"}}, {"no threshold"});
    for_3_6({{"punctured", "0.5"}}, {"rate below 1"});
    for_3_6({{"factor", "0.8"}}, {"factor", "normalized-min-sum"});
    for_3_6({{"quantize", "4"}}, {"quantize", "min-sum"});
    for_3_6({{"rule", "offset-min-sum"}, {"method", "exit"}}, {"method=density"});
    for_3_6({{"ebn0", "2"}}, {"ebn0", "chart"});
    for_3_6({{"lamda", "2"}}, {"'lamda'", "lambda"});
}

// Coupling lifts the (3,6) ensemble from 0.4294 to the 0.4881 of its best decoder (Kudekar,
// Richardson and Urbanke, 2011).
LONG_TEST(a_terminated_code_has_the_threshold_of_its_chain)
{
    const auto stream = parse_code("1+D^5+D^11 D+D^3+D^12\nexpand: no\n", "(3,6)");
    const code_ptr chain(checked(tanner_code_terminated, stream.get(), size_t{3000}));
    const designed erasure("threshold", {{"channel", "erasure"}}, chain.get());
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.4881, erasure["threshold_probability"], 0.002);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.4294, erasure["uncoupled_probability"], 0.003);
    CPPUNIT_ASSERT_EQUAL(std::string("analysed"), erasure.text("coupling"));
    assert_db(0.47, designed("threshold", {{"method", "exit"}}, chain.get()), 0.04);

    const designed densities("threshold", {{"step", "0.5"}}, chain.get());
    CPPUNIT_ASSERT_EQUAL(std::string("not analysed"), densities.text("coupling"));
    CPPUNIT_ASSERT(densities.warning.find("coupled chain") != std::string::npos);
    const code_ptr ring(checked(tanner_code_tail_biting, stream.get(), size_t{300}));
    CPPUNIT_ASSERT(
        designed("threshold", {{"channel", "erasure"}}, ring.get()).text("coupling").empty());
}

TEST(error_rates_on_erasures_follow_the_recursion_for_each_bit)
{
    const auto rows = designed("threshold", {{"lambda", "2:0.4,6:0.6"},
                                             {"rho", "6"},
                                             {"channel", "erasure"},
                                             {"ber_after", "0,1,2,3"},
                                             {"points", "0.3:0.1:0.5"}})
                          .list("error_rates");
    CPPUNIT_ASSERT_EQUAL(size_t{36}, rows.size());
    for (size_t i = 0; i < rows.size(); i += 3) {
        double erased = 1;
        for (int iteration = 0; iteration < rows[i + 1]; iteration++)
            erased = 1 - std::pow(1 - rows[i] * (0.4 * erased + 0.6 * std::pow(erased, 5)), 5);
        // Two thirds of the bits have degree 2, and half of the guesses are right.
        const double expected = rows[i] * (2 * std::pow(erased, 2) + std::pow(erased, 6)) / 6;
        CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, rows[i + 2], 1e-8);
    }
}

TEST(error_rates_after_a_few_iterations_are_those_of_a_long_code)
{
    const auto code = open_code("cc-203-1/2");
    const code_ptr ring(checked(tanner_code_tail_biting, code.get(), size_t{1024}));
    const auto rows =
        regular(3, 6,
                {{"rule", "min-sum"}, {"quantize", "31"}, {"ber_after", "1,4"}, {"points", "2.5"}})
            .list("error_rates");
    for (const size_t row : {0, 1}) {
        const auto counts = count_errors_at(
            ring.get(), 2.5, 100,
            {{"rule", "min-sum"}, {"schedule", "flooding"}, {"iterations", row ? "4" : "1"}});
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            1, double(counts.bit_errors) / double(counts.bits) / rows[3 * row + 2], 0.08);
    }
    const auto bad = [](const char *counts, const char *points, const char *word) {
        refused("threshold",
                {{"lambda", "3"}, {"rho", "6"}, {"ber_after", counts}, {"points", points}}, {word});
    };
    for (const char *counts : {"2,1", "1,", "1.5", "-1", "x", "10001"})
        bad(counts, "1", "rising");
    for (const char *points : {"1:0:2", "1:0:1", "2:1:1", "1:2", "0:0.001:9", "30", "1:1:"})
        bad("1", points, "START:STEP:STOP");
    bad("", "1", "without ber_after");
}

TEST(distance_lists_codewords_and_absorbing_sets)
{
    const auto code = open_code("wifi-648-1/2");
    const designed found("distance", {{"effort", "0.02"}, {"floor", "off"}}, code.get());
    CPPUNIT_ASSERT_EQUAL(15.0, found["lowest_weight"]);
    CPPUNIT_ASSERT_EQUAL(size_t{0}, found.text("trapping_sets").find("(6,2):27 (7,2):54"));
    for (const auto &[key, size, failing] :
         {std::tuple{"codeword", 15, 0}, {"trapping_set", 6, 2}}) {
        std::vector<uint8_t> word(648), syndrome(324);
        for (const double column : found.list(key))
            word.at(size_t(column)) = 1;
        tanner_code_syndrome(code.get(), word.data(), syndrome.data());
        CPPUNIT_ASSERT_EQUAL(size, int(std::count(word.begin(), word.end(), 1)));
        CPPUNIT_ASSERT_EQUAL(failing, int(std::count(syndrome.begin(), syndrome.end(), 1)));
    }
    refused("distance", {{"floor", "off"}, {"rule", "min-sum"}}, {"rule", "floor"}, code.get());
    refused("distance", {{"osd", "1"}}, {"osd", "convolutional"}, open_code("cc-203-1/2").get());
}

LONG_TEST(the_floor_is_that_of_a_simulation)
{
    const auto block = open_code("ccsds-tc-128");
    const designed found("distance", {{"effort", "0.06"}, {"ebn0", "4.5"}}, block.get());
    const auto counts = count_errors_at(block.get(), 4.5, 200000);
    CPPUNIT_ASSERT_GREATER(uint64_t{12}, counts.frame_errors);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(
        0, std::log2(found["floor_fer"] * 200000 / double(counts.frame_errors)), 1);
    CPPUNIT_ASSERT(found["codeword_fer"] < found["floor_fer"] && found.warning.empty());
    CPPUNIT_ASSERT(designed("distance", {{"effort", "0.001"}, {"ebn0", "2"}}, block.get())
                       .warning.find("waterfall") != std::string::npos);
}

// Belief propagation is the best decoder of a repetition code, whose error rate is that of BPSK.
TEST(the_floor_is_right_far_below_what_a_simulation_sees)
{
    const double expected = std::erfc(std::sqrt(std::pow(10, 1.5))) / 2;
    for (const char *text : {"1 1 0\n0 1 1\n", "1 D 0\n0 1 D^2\n"}) {
        const designed found("distance",
                             {{"effort", "0.01"},
                              {"ebn0", "15"},
                              {"rule", "min-sum"},
                              {"precision", "float"},
                              {"clamp", "1000"}},
                             parse_code(text, "repetition").get());
        CPPUNIT_ASSERT_EQUAL(std::string("3:1"), found.text("codewords"));
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, found["codeword_ber"] / expected, 0.06);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, found["floor_ber"] / expected, 0.25);
    }
}
