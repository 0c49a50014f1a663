// SPDX-License-Identifier: GPL-3.0-or-later
// One function for each parser. It takes any bytes, and aborts where a promise is broken.
#ifndef TANNER_TESTS_FUZZ_TARGETS_H
#define TANNER_TESTS_FUZZ_TARGETS_H

#include <cstdlib>
#include <iostream>
#include <map>
#include <string>

namespace fuzz
{

inline void require(bool holds, const char *promise)
{
    if (holds)
        return;
    std::cerr << "broken: " << promise << std::endl;
    std::abort();
}

using target = void (*)(const std::string &input);

void radio(const std::string &input);

// By the name of the folder in inputs/.
const std::map<std::string, target> &targets();

} // namespace fuzz

#endif
