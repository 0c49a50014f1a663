// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

using support::assert_refused;
using tanner_cxx::make_options;

static std::string stored(const std::string &name, const std::string &value)
{
    return tanner_options_get(make_options({{name, value}}).get(), name.c_str());
}

TEST(every_default_and_choice_is_accepted)
{
    for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++) {
        const std::string standard = option->default_value;
        CPPUNIT_ASSERT_EQUAL(standard, stored(option->name, standard));
        CPPUNIT_ASSERT_EQUAL(standard, std::string(tanner_options_get(nullptr, option->name)));
        for (const char *const *choice = option->choices; choice && *choice; choice++)
            CPPUNIT_ASSERT_EQUAL(std::string(*choice), stored(option->name, *choice));
    }
}

TEST(values_get_one_spelling)
{
    CPPUNIT_ASSERT_EQUAL(std::string("min-sum"), stored("rule", "Min-Sum"));
    CPPUNIT_ASSERT_EQUAL(std::string("off"), stored("early_stop", "False"));
    CPPUNIT_ASSERT_EQUAL(std::string("on"), stored("early_stop", "1"));
    CPPUNIT_ASSERT_EQUAL(std::string("20"), stored("iterations", "20.0"));
    CPPUNIT_ASSERT_EQUAL(std::string("0.5"), stored("offset", "5e-1"));
}

TEST(bad_values_name_what_would_work)
{
    assert_refused([] { stored("rule", "minsum"); }, {"rule", "'minsum'", "offset-min-sum"});
    assert_refused([] { stored("iteration", "5"); }, {"'iteration'", "iterations"});
    assert_refused([] { stored("early_stop", "maybe"); }, {"'maybe'", "on or off"});
    for (const std::string value : {"0", "-3", "2.5", "ten", "", "nan", "inf", "5 6", "1e99"})
        assert_refused([&] { stored("iterations", value); }, {"'" + value + "'", "1 to 100000"});
}
