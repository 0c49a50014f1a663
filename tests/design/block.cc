// SPDX-License-Identifier: GPL-3.0-or-later
// Degree distributions, and the block codes that are built from them.
#include "designing.h"

#include "support/link.h"

#include <algorithm>

using namespace support;
using tanner_cxx::settings;

// Lechner's Table 5.1, with the thresholds that its equations give when worked out anew.
LONG_TEST(degrees_for_binary_messages_meet_table_5_1)
{
    const std::pair<settings, double> cases[] = {{{{"levels", "2"}}, 3.59},
                                                 {{{"levels", "3"}, {"zeta", "1.69"}}, 2.96},
                                                 {{{"levels", "4"}, {"zeta", "1.9"}}, 2.65},
                                                 {{{"levels", "soft"}}, 2.28}};
    for (auto [options, db] : cases) {
        options.insert(
            {{"rule", "binary"}, {"rate", "1/2"}, {"max_degree", "100"}, {"iterations", "100000"}});
        CPPUNIT_ASSERT_DOUBLES_EQUAL(db, designed("degrees", options)["threshold_db"], 0.02);
    }
}

TEST(the_programs_for_check_and_variable_degrees_undo_each_other)
{
    const designed bits("degrees", {{"channel", "erasure"}, {"probability", "0.45"}, {"rho", "7"}});
    const designed checks(
        "degrees",
        {{"channel", "erasure"}, {"probability", "0.45"}, {"lambda", bits.text("lambda")}});
    for (const designed *result : {&bits, &checks}) {
        CPPUNIT_ASSERT((*result)["threshold_probability"] >= 0.45);
        CPPUNIT_ASSERT((*result)["rate"] > 0.95 * 0.55 && (*result)["rate"] < 0.55);
    }
    CPPUNIT_ASSERT_EQUAL(
        std::string("6:1"),
        designed("degrees", {{"rate", "1/2"}, {"lambda", "3"}, {"method", "exit"}}).text("rho"));
}

LONG_TEST(designed_degrees_make_a_code_near_capacity)
{
    const designed degrees("degrees", {{"rate", "1/2"}, {"max_degree", "20"}});
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, degrees["rate"], 1e-6);
    CPPUNIT_ASSERT(degrees["threshold_db"] < 0.36);
    const designed block("block", {{"length", "10000"},
                                   {"lambda", degrees.text("lambda")},
                                   {"rho", degrees.text("rho")},
                                   {"effort", "0"}});
    CPPUNIT_ASSERT(designed("threshold", {{"method", "exit"}}, block.made.get())["threshold_db"] <
                   0.5);
    CPPUNIT_ASSERT(support::count_errors_at(block.made.get(), 1.1, 300).frame_errors <= 3);
}

static void assert_encodes_systematically(const tanner_code *code)
{
    std::mt19937 random(5);
    const auto message = support::random_bits(tanner_code_k(code), random);
    const auto word = support::encode(code, message);
    CPPUNIT_ASSERT(std::equal(message.begin(), message.end(), word.begin()));
    for (const auto &row : support::rows_of(code))
        CPPUNIT_ASSERT(
            std::count_if(row.begin(), row.end(), [&](uint32_t bit) { return word[bit]; }) % 2 ==
            0);
}

TEST(odd_sizes_are_met_to_the_bit)
{
    for (const auto &[n, k] : std::map<size_t, size_t>{
             {31, 11}, {300, 15}, {777, 401}, {1600, 1400}, {1009, 211}, {1608, 408}}) {
        const designed block(
            "block",
            {{"length", std::to_string(n)}, {"message_bits", std::to_string(k)}, {"effort", "0"}});
        CPPUNIT_ASSERT(tanner_code_n(block.made.get()) == n &&
                       tanner_code_k(block.made.get()) == k);
        CPPUNIT_ASSERT(block["girth"] >= 6 || n < 100);
        assert_encodes_systematically(block.made.get());
    }
}

static designed regular(size_t length, settings options)
{
    options.insert(
        {{"length", std::to_string(length)}, {"lambda", "3"}, {"rho", "6"}, {"effort", "0"}});
    return {"block", options};
}

TEST(girth_degrees_and_circulants_are_as_asked)
{
    for (const auto &[length, z, girth] :
         {std::array<size_t, 3>{504, 1, 8}, {6000, 125, 10}, {20000, 2500, 12}}) {
        const designed block =
            regular(length, {{"circulant", std::to_string(z)}, {"girth", std::to_string(girth)}});
        size_t found = 0;
        uint64_t cycles = 0;
        tanner_cxx::checked(tanner_code_girth, block.made.get(), &found, &cycles);
        CPPUNIT_ASSERT(found >= girth && block.warning.empty());
        CPPUNIT_ASSERT_EQUAL(z, tanner_code_circulant(block.made.get()));
        CPPUNIT_ASSERT_EQUAL(std::string("3:1"), block.text("lambda"));
        assert_encodes_systematically(block.made.get());
    }
    CPPUNIT_ASSERT(regular(120, {{"girth", "12"}}).warning.find("girth is only") !=
                   std::string::npos);
    const designed even(
        "block",
        {{"length", "400"}, {"lambda", "4"}, {"rho", "8"}, {"circulant", "1"}, {"effort", "0"}});
    CPPUNIT_ASSERT(even.warning.find("even degrees") != std::string::npos);
    CPPUNIT_ASSERT_EQUAL(size_t{200}, tanner_code_k(even.made.get()));
}

TEST(a_plain_code_is_as_good_as_a_published_one)
{
    const auto theirs = tanner_cxx::open_code(support::shared_file("outside/PEGReg252x504.a"));
    const designed ours = regular(504, {{"circulant", "1"}});
    const auto errors = [](const tanner_code *code) {
        return static_cast<double>(support::count_errors_at(code, 2.5, 30000).frame_errors);
    };
    CPPUNIT_ASSERT(errors(ours.made.get()) < 1.5 * errors(theirs.get()));
}

// The last rows to fill once lay side by side on the staircase, which made codewords of weight 5.
LONG_TEST(variable_nodes_of_degree_3_do_not_meet_along_the_staircase)
{
    const designed block("block", {{"length", "8001"},
                                   {"message_bits", "4000"},
                                   {"lambda", "2:0.24,3:0.26,8:0.5"},
                                   {"effort", "0"}});
    std::vector<std::vector<int>> columns(8001);
    const auto rows = support::rows_of(block.made.get());
    for (size_t row = 0; row < rows.size(); row++)
        for (const uint32_t column : rows[row])
            columns[column].push_back(static_cast<int>(row));
    columns.erase(
        std::remove_if(columns.begin(), columns.end(), [](const auto &c) { return c.size() != 3; }),
        columns.end());
    for (auto a = columns.begin(); a != columns.end(); ++a)
        for (auto b = columns.begin(); b != a; ++b)
            CPPUNIT_ASSERT(
                abs((*a)[0] - (*b)[0]) + abs((*a)[1] - (*b)[1]) + abs((*a)[2] - (*b)[2]) > 10);
}

// The first draft of this seed has a codeword of weight 8, and a frame error rate of 8e-4 at 3 dB.
LONG_TEST(a_draft_with_a_low_weight_codeword_is_not_handed_out)
{
    for (const char *effort : {"0", "0.3"}) {
        const designed block("block", {{"message_bits", "256"},
                                       {"rate", "1/2"},
                                       {"seed", "3"},
                                       {"max_degree", "10"},
                                       {"effort", effort}});
        CPPUNIT_ASSERT(block["lowest_weight"] >= 14 && block.warning.empty());
        CPPUNIT_ASSERT(support::count_errors_at(block.made.get(), 3, 40000).frame_errors <= 4);
    }
}

TEST(a_floor_that_no_draft_avoids_is_said)
{
    const designed block("block", {{"length", "128"}, {"rate", "0.95"}, {"effort", "0"}});
    CPPUNIT_ASSERT_EQUAL(2.0, block["lowest_weight"]);
    CPPUNIT_ASSERT(block.warning.find("codewords of weight 2") != std::string::npos);
}

// Without variable nodes of degree 1, a third of the frames are lost at this Eb/N0.
LONG_TEST(a_low_rate_gets_a_protograph_that_matches_nr)
{
    const designed block("block", {{"length", "10000"}, {"rate", "1/10"}, {"effort", "0"}});
    CPPUNIT_ASSERT(block.text("lambda").rfind("1:", 0) == 0 && block["circulant"] >= 8);
    assert_encodes_systematically(block.made.get());
    CPPUNIT_ASSERT(support::count_errors_at(block.made.get(), 0.3, 1000).frame_errors <= 3);
}

TEST(unsent_columns_come_last_and_leave_the_message_first)
{
    for (const size_t k : {160, 157}) {
        const designed block("block", {{"length", "480"},
                                       {"message_bits", std::to_string(k)},
                                       {"unsent", "on"},
                                       {"effort", "0"}});
        const tanner_code *code = block.made.get();
        CPPUNIT_ASSERT(tanner_code_n(code) == 480 && tanner_code_k(code) == k);
        CPPUNIT_ASSERT(block["columns"] > 480 && tanner_code_sent_columns(code)[479] == 479);
        CPPUNIT_ASSERT_EQUAL(k - 1, size_t{tanner_code_info_columns(code)[k - 1]});
        CPPUNIT_ASSERT(support::count_errors_at(code, 2.5, 1000).frame_errors <= 3);
    }
}

TEST(a_low_rate_follows_circulant_and_max_degree)
{
    for (const size_t z : {1, 5}) {
        const designed block("block", {{"length", "600"},
                                       {"rate", "1/4"},
                                       {"max_degree", "7"},
                                       {"circulant", std::to_string(z)},
                                       {"effort", "0"}});
        CPPUNIT_ASSERT_EQUAL(z, tanner_code_circulant(block.made.get()));
        std::vector<int> degrees(600);
        for (const auto &row : support::rows_of(block.made.get()))
            for (const uint32_t column : row)
                degrees[column]++;
        CPPUNIT_ASSERT_EQUAL(7, *std::max_element(degrees.begin(), degrees.end()));
        assert_encodes_systematically(block.made.get());
    }
}

LONG_TEST(degrees_give_way_to_cycles_of_four_at_a_high_rate)
{
    const designed block("block", {{"length", "1280"}, {"rate", "4/5"}, {"effort", "0"}});
    CPPUNIT_ASSERT(block["girth"] == 6 && block.warning.empty());
}

TEST(columns_differ_where_cycles_of_four_cannot_be_avoided)
{
    const designed block(
        "block",
        {{"length", "1000"}, {"rate", "19/20"}, {"lambda", "3:0.1,4:0.9"}, {"effort", "0"}});
    CPPUNIT_ASSERT(block["girth"] == 4 && block["lowest_weight"] >= 4);
}

LONG_TEST(a_design_measures_itself_and_names_a_better_built_in_code)
{
    const designed poor = regular(2000, {{"effort", "0.1"}});
    CPPUNIT_ASSERT(poor["measured_frame_errors"] >= 20 && poor["measured_db"] > 1.5);
    CPPUNIT_ASSERT(poor.warning.find(poor.text("better_code") + " does better") !=
                   std::string::npos);
    const auto better = tanner_cxx::open_code(poor.text("better_code"));
    CPPUNIT_ASSERT(tanner_code_k(better.get()) <= 1100 &&
                   2 * tanner_code_k(better.get()) >= tanner_code_n(better.get()));
    // Degrees for another channel are not judged by this one.
    CPPUNIT_ASSERT(regular(2000, {{"effort", "0.1"}, {"tune", "off"}}).warning.empty());
}

TEST(a_seed_settles_the_matrix)
{
    const auto rows = [](const char *seed) {
        return support::rows_of(regular(240, {{"seed", seed}}).made.get());
    };
    CPPUNIT_ASSERT(rows("1") == rows("1") && rows("1") != rows("2"));
}

TEST(impossible_requests_are_refused)
{
    refused("block", {{"length", "100"}}, {"two of length"});
    refused("block", {{"length", "100"}, {"rate", "3/2"}}, {"'3/2'"});
    refused("block", {{"length", "100"}, {"rate", "0.99"}}, {"parity"});
    assert_refused([] { regular(100, {{"rate", "3/4"}}); }, {"50 message bits"});
    assert_refused([] { regular(100, {{"circulant", "7"}}); }, {"divisor of 50"});
    assert_refused([] { regular(100, {{"circulant", "25"}}); }, {"smaller circulants"});
    assert_refused([] { regular(100, {{"girth", "7"}}); }, {"6 or 8"});
    assert_refused([] { regular(100, {{"unsent", "on"}}); }, {"protograph", "degrees"});
    refused("block", {{"length", "1000"}, {"rate", "0.99"}, {"unsent", "on"}},
            {"leave unsent out"});
    refused("degrees", {}, {"rate", "esn0"});
    refused("degrees", {{"rate", "0.9"}, {"rho", "4"}}, {"no degrees"});
}
