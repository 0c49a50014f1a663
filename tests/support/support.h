// SPDX-License-Identifier: GPL-3.0-or-later
// What every CppUnit program of the project shares.
#ifndef TANNER_TESTS_SUPPORT_H
#define TANNER_TESTS_SUPPORT_H

#include "cxx/core.h"

#include <cppunit/TestAssert.h>

#include <functional>
#include <string>

namespace support
{

bool add_test(const char *name, void (*body)()) noexcept;

// Ends the case as skipped, with a line that tools/test repeats at its end.
[[noreturn]] void skip(const std::string &reason);

// The path of a file in the shared folder. Where that is absent the case is skipped.
std::string shared_file(const std::string &name);

// Skips the case if TANNER_SKIP_LONG_TESTS is set.
void skip_if_hurried();

// Asserts that `action` throws with each of `words` in its message.
void assert_refused(const std::function<void()> &action, std::initializer_list<std::string> words);

// Runs `body` once for each instruction set of this processor, with TANNER_ISA set to it.
void for_each_isa(const std::function<void(const std::string &)> &body);

} // namespace support

// Defines a CppUnit test case.
#define TEST(name)                                                                                 \
    static void name();                                                                            \
    [[maybe_unused]] static const bool name##_added = support::add_test(#name, name);              \
    static void name()

// One that needs many trials of code that other cases run too, which sanitizers can leave out.
#define LONG_TEST(name)                                                                            \
    static void name##_body();                                                                     \
    TEST(name)                                                                                     \
    {                                                                                              \
        support::skip_if_hurried();                                                                \
        name##_body();                                                                             \
    }                                                                                              \
    static void name##_body()

#endif
