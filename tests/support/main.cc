// SPDX-License-Identifier: GPL-3.0-or-later
// Runs every TEST of a program, or those that the arguments name, or else those that have
// the value of TANNER_TESTS in their names.
#include "support/support.h"

#include <cppunit/TestCase.h>
#include <cppunit/TestSuite.h>
#include <cppunit/ui/text/TextTestRunner.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <vector>

namespace
{

// CTest's SKIP_RETURN_CODE. One skipped case is enough, so that Passed means that every case ran.
constexpr int some_skipped = 77;

struct skipping {
    std::string reason;
};

bool skipped = false;

class function_test : public CppUnit::TestCase
{
public:
    function_test(const std::string &name, void (*body)()) : TestCase(name), d_body(body) {}

    void runTest() override
    {
        try {
            d_body();
        } catch (const skipping &why) {
            std::cout << "SKIPPED " << getName() << ": " << why.reason << std::endl;
            skipped = true;
        }
    }

private:
    void (*d_body)();
};

std::vector<std::pair<std::string, void (*)()>> &tests()
{
    static std::vector<std::pair<std::string, void (*)()>> list;
    return list;
}

} // namespace

bool support::add_test(const char *name, void (*body)()) noexcept
{
    tests().emplace_back(name, body);
    return true;
}

void support::skip(const std::string &reason)
{
    throw skipping{reason};
}

std::string support::shared_file(const std::string &name)
{
    const char *folder = std::getenv("TANNER_SHARED_DIR");
    if (!folder || !std::filesystem::is_directory(folder))
        skip("it reads " + name + ", and TANNER_SHARED_DIR names no folder");
    return std::string(folder) + "/" + name;
}

void support::skip_if_hurried()
{
    if (std::getenv("TANNER_SKIP_LONG_TESTS"))
        skip("it is long, and TANNER_SKIP_LONG_TESTS is set");
}

void support::assert_refused(const std::function<void()> &action,
                             std::initializer_list<std::string> words)
{
    std::string message;
    try {
        action();
    } catch (const CppUnit::Exception &) {
        throw;
    } catch (const std::exception &error) {
        message = error.what();
    }
    CPPUNIT_ASSERT_MESSAGE("nothing was refused", !message.empty());
    for (const auto &word : words) {
        std::string complaint = "'" + word;
        complaint.append("' is missing from: ").append(message);
        CPPUNIT_ASSERT_MESSAGE(complaint, message.find(word) != std::string::npos);
    }
}

void support::for_each_isa(const std::function<void(const std::string &)> &body)
{
    struct restorer {
        const char *found = std::getenv("TANNER_ISA");
        std::string before = found ? found : "";
        ~restorer() { setenv("TANNER_ISA", before.c_str(), 1); }
    } const restore;
    for (size_t i = 0; const char *isa = tanner_isa_available(i); i++) {
        setenv("TANNER_ISA", isa, 1);
        body(isa);
    }
}

int main(int argc, char **argv)
{
    CppUnit::TextTestRunner runner;
    const char *const part = std::getenv("TANNER_TESTS");
    size_t chosen = 0;
    for (const auto &[name, body] : tests()) {
        if (argc == 1 ? !part || name.find(part) != std::string::npos
                      : std::find(argv + 1, argv + argc, name) != argv + argc) {
            runner.addTest(new function_test(name, body));
            chosen++;
        }
    }
    if (!runner.run() || chosen == 0)
        return EXIT_FAILURE;
    return skipped ? some_skipped : EXIT_SUCCESS;
}
