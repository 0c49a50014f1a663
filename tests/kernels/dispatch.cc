// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <cstdlib>

static std::string chosen()
{
    return tanner_cxx::checked(tanner_isa);
}

TEST(the_environment_chooses_the_instruction_set)
{
    std::string best;
    support::for_each_isa([&](const std::string &isa) {
        CPPUNIT_ASSERT_EQUAL(isa, chosen());
        best = isa;
    });
    support::for_each_isa([&](const std::string &) {
        setenv("TANNER_ISA", "mmx", 1);
        support::assert_refused(chosen, {"TANNER_ISA", "'mmx'", "generic"});
        unsetenv("TANNER_ISA");
        setenv("VOLK_GENERIC", "1", 1);
        CPPUNIT_ASSERT_EQUAL(std::string("generic"), chosen());
        unsetenv("VOLK_GENERIC");
        CPPUNIT_ASSERT_EQUAL(best, chosen());
    });
}
