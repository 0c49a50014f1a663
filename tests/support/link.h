// SPDX-License-Identifier: GPL-3.0-or-later
// A small link for tests, whose noise owes nothing to the product.
#ifndef TANNER_TESTS_LINK_H
#define TANNER_TESTS_LINK_H

#include "cxx/core.h"

#include <random>
#include <vector>

namespace support
{

using bits = std::vector<uint8_t>;
using soft = std::vector<float>;

bits random_bits(size_t count, std::mt19937 &random);

// A whole message through push and finish.
bits encode(const tanner_code *code, const bits &message, const tanner_cxx::settings &options = {});

// LLRs of one magnitude, without noise.
soft clean(const bits &sent, float magnitude);

// True LLRs of BPSK over AWGN.
soft noisy(const bits &sent, double ebn0_db, double rate, std::mt19937 &random);

// The number of bits in which two messages of equal length differ.
size_t count_errors(const bits &a, const bits &b);

} // namespace support

#endif
