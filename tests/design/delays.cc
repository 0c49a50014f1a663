// SPDX-License-Identifier: GPL-3.0-or-later
// design convolutional with a rate or a protograph.
#include "support/run.h"

#include <tanner/design.h>

using namespace tanner_cxx;

namespace
{

using design_ptr = std::unique_ptr<tanner_design, deleter<tanner_design_destroy>>;

design_ptr designed(const settings &options, tanner_outcome expected = TANNER_DONE)
{
    design_ptr design(checked(tanner_design_create, "convolutional"));
    for (const auto &[name, value] : options)
        checked(tanner_design_set, design.get(), name.c_str(), value.c_str());
    tanner_error err{};
    const tanner_outcome outcome = tanner_design_run(design.get(), nullptr, nullptr, nullptr, &err);
    if (outcome == TANNER_FAILED)
        raise(err);
    CPPUNIT_ASSERT_EQUAL_MESSAGE(err.message, expected, outcome);
    return design;
}

code_ptr code_of(const design_ptr &design)
{
    return code_ptr(tanner_design_take_code(design.get()));
}

std::string fingerprint(const design_ptr &design)
{
    char digits[65];
    tanner_code_fingerprint(code_of(design).get(), digits);
    return digits;
}

} // namespace

// The threshold is from Divsalar, Dolinar, Jones and Andrews, "Capacity-approaching protograph
// codes".
TEST(ar4ja_gets_delays_and_keeps_its_threshold)
{
    const auto design = designed({{"protograph", "0 0 1 0 2; 1 1 0 1 3; 1 2 0 2 1"},
                                  {"unsent", "4"},
                                  {"memory", "100"},
                                  {"girth", "8"}});
    const code_ptr made = code_of(design);
    const tanner_code *code = made.get();
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.628, tanner_design_number(design.get(), "threshold_db"), 0.04);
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
    const code_ptr made = code_of(design);
    const tanner_code *code = made.get();
    CPPUNIT_ASSERT_EQUAL(tanner_code_n(code), 2 * tanner_code_k(code));
    CPPUNIT_ASSERT_EQUAL(std::string("yes"),
                         std::string(tanner_design_text(design.get(), "shows_sign")));
    const support::transmission link(code, 15000, 1, 2);
    CPPUNIT_ASSERT(support::decode(code, link.received).message == link.message);
}

TEST(the_seed_settles_the_code_and_a_missed_girth_is_said)
{
    const settings small = {{"protograph", "1 1 1 1; 1 1 1 1"}, {"copies", "1"}, {"memory", "12"}};
    settings other = small, hopeless = small;
    other["seed"] = "1";
    hopeless["girth"] = "14";
    CPPUNIT_ASSERT_EQUAL(fingerprint(designed(small)), fingerprint(designed(small)));
    CPPUNIT_ASSERT(fingerprint(designed(small)) != fingerprint(designed(other)));
    designed(hopeless, TANNER_WARNING);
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
        {{{"rate", "0.01"}}, "1/10"},
        {{{"rate", "1/2"}, {"unsent", "0"}}, "unsent"},
    };
    for (const auto &each : cases)
        support::assert_refused([&] { designed(each.first); }, {each.second});
}
