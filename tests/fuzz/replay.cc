// SPDX-License-Identifier: GPL-3.0-or-later
// Runs each target on its folder in inputs/: the fuzzer's seeds, and all that ever found a fault.
#include "fuzz/targets.h"
#include "support/support.h"

#include <filesystem>
#include <fstream>
#include <iostream>

TEST(no_input_breaks_a_promise)
{
    for (const auto &[name, target] : fuzz::targets()) {
        size_t count = 0;
        for (const auto &entry :
             std::filesystem::directory_iterator(TANNER_FUZZ_INPUTS "/" + name)) {
            std::cout << entry.path().string() << std::endl;
            std::ifstream file(entry.path(), std::ios::binary);
            target({std::istreambuf_iterator<char>(file), {}});
            count++;
        }
        CPPUNIT_ASSERT_MESSAGE(name, count > 0);
    }
}
