// SPDX-License-Identifier: GPL-3.0-or-later
// What the property tests share.
#ifndef TANNER_TESTS_SAFETY_TRIALS_H
#define TANNER_TESTS_SAFETY_TRIALS_H

#include <cstdlib>
#include <random>
#include <string>

namespace support
{

// TANNER_TRIALS asks for a longer run.
inline unsigned trials()
{
    const char *asked = std::getenv("TANNER_TRIALS");
    return asked ? std::stoul(asked) : 150;
}

inline size_t between(size_t least, size_t most, std::mt19937 &random)
{
    return least + random() % (most - least + 1);
}

} // namespace support

#endif
