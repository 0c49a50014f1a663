// SPDX-License-Identifier: GPL-3.0-or-later
// design convolutional with a rate or a protograph.
#include "designing.h"

#include "support/run.h"

using namespace tanner_cxx;

static support::designed designed(settings options)
{
    options.insert({"effort", "0"});
    support::designed result("convolutional", options);
    CPPUNIT_ASSERT_EQUAL(std::string(), result.warning);
    return result;
}

static std::string fingerprint(const settings &options)
{
    const support::designed design("convolutional", options);
    char digits[65];
    tanner_code_fingerprint(design.made.get(), digits);
    return digits;
}

// The threshold is from Divsalar, Dolinar, Jones and Andrews, "Capacity-approaching protograph
// codes".
TEST(ar4ja_gets_delays_and_keeps_its_threshold)
{
    const auto design = designed({{"protograph", "0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1"},
                                  {"unsent", "4"},
                                  {"memory", "100"},
                                  {"girth", "8"}});
    const tanner_code *code = design.made.get();
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.628, design["threshold_db"], 0.04);
    CPPUNIT_ASSERT_EQUAL(size_t(8), tanner_code_k(code));
    CPPUNIT_ASSERT_EQUAL(size_t(16), tanner_code_n(code));
    CPPUNIT_ASSERT_LESSEQUAL(size_t(100), tanner_code_memory(code));
    size_t girth = 0;
    uint64_t cycles = 0;
    checked(tanner_code_girth, code, &girth, &cycles);
    CPPUNIT_ASSERT_GREATEREQUAL(size_t(8), girth);
    const support::transmission link(code, 20000, 1.3, 1);
    CPPUNIT_ASSERT(support::decode(code, link.received).message == link.message);
}

LONG_TEST(a_rate_becomes_a_code_near_capacity)
{
    const auto design = designed({{"rate", "0.5"}, {"memory", "80"}, {"copies", "3"}});
    const tanner_code *code = design.made.get();
    CPPUNIT_ASSERT_EQUAL(tanner_code_n(code), 2 * tanner_code_k(code));
    CPPUNIT_ASSERT_EQUAL(std::string("yes"), design.text("shows_sign"));
    const support::transmission link(code, 15000, 1, 2);
    CPPUNIT_ASSERT(support::decode(code, link.received).message == link.message);
}

LONG_TEST(a_stream_of_the_lowest_rate_can_be_terminated)
{
    const auto design = designed({{"rate", "1/10"}, {"latency", "20000"}});
    const support::transmission link(design.made.get(), 1000, 0, 3);
    CPPUNIT_ASSERT(support::decode(design.made.get(), link.received).message == link.message);

    // One message bit for 9 checks, with more state than a tail can be worked out for.
    std::string protograph = "1 1 1 0 0 0 0 0 0 0; 1 1 0 0 0 0 0 0 0 0";
    for (int row = 2; row < 9; row++)
        for (int column = 0; column < 10; column++)
            protograph +=
                std::string(column ? " " : "; ") + (column < 2 || column == row + 1 ? "1" : "0");
    const support::designed shrunk("convolutional", {{"protograph", protograph}, {"effort", "0"}});
    CPPUNIT_ASSERT(tanner_code_tail(shrunk.made.get()) > 0 && shrunk["memory"] < 1000);
}

LONG_TEST(the_default_decoder_keeps_to_the_latency_that_was_asked_for)
{
    for (const size_t latency : {3000, 30000}) {
        const auto design = designed({{"rate", "1/2"}, {"latency", std::to_string(latency)}});
        const size_t found = tanner_decoder_latency(make_decoder(design.made.get(), {}).get());
        CPPUNIT_ASSERT(found <= latency && 4 * found >= 3 * latency);
        CPPUNIT_ASSERT_EQUAL(double(found), design["latency"]);
        const support::transmission link(design.made.get(), 5000, latency < 5000 ? 1.7 : 0.9, 4);
        CPPUNIT_ASSERT(support::decode(design.made.get(), link.received).message == link.message);
    }
}

LONG_TEST(a_poor_protograph_is_said_to_be_one)
{
    const support::designed poor("convolutional",
                                 {{"protograph", "3 3"}, {"latency", "5000"}, {"effort", "0.05"}});
    CPPUNIT_ASSERT_EQUAL(std::string("cc-tanner-short-1/2"), poor.text("better_code"));
}

TEST(the_seed_settles_the_code_and_a_missed_girth_is_said)
{
    const settings small = {
        {"protograph", "1 1 1 1; 1 1 1 1"}, {"copies", "1"}, {"memory", "12"}, {"effort", "0"}};
    settings other = small, hopeless = small;
    other["seed"] = "1";
    hopeless["girth"] = "14";
    CPPUNIT_ASSERT_EQUAL(fingerprint(small), fingerprint(small));
    CPPUNIT_ASSERT(fingerprint(small) != fingerprint(other));
    CPPUNIT_ASSERT(support::designed("convolutional", hopeless).warning.find("not 14") !=
                   std::string::npos);
}

TEST(bad_requests_are_refused)
{
    const std::pair<settings, std::string> cases[] = {
        {{{"protograph", "1 2; 3"}}, "row 1 has 1"},
        {{{"protograph", "1 x 2"}}, "'x 2'"},
        {{{"protograph", "1 1; 1 1"}}, "more columns than rows"},
        {{{"protograph", "3 0 3"}}, "column 1"},
        {{{"protograph", "3 3"}, {"unsent", "2"}}, "below 2"},
        {{{"protograph", "2 1 1; 2 1 2"}, {"unsent", "0"}}, "never finds"},
        {{{"protograph", "1 1 1; 0 0 0"}}, "parity column"},
        {{{"protograph", "1 1 1 1 1"}, {"copies", "64"}}, "allows 51"},
        {{{"protograph", "3 3"}, {"latency", "5000"}, {"memory", "50"}}, "beside latency"},
        {{{"protograph", "3 3"}, {"latency", "500"}, {"copies", "4"}}, "768 at least"},
        {{{"rate", "0.01"}}, "1/10"},
        {{{"rate", "1/2"}, {"unsent", "0"}}, "unsent"},
    };
    for (const auto &each : cases)
        support::assert_refused([&] { designed(each.first); }, {each.second});
}
