// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership and exceptions over tanner/iterative.h.
#ifndef TANNER_CXX_ITERATIVE_H
#define TANNER_CXX_ITERATIVE_H

#include "cxx/modem.h"

#include <tanner/iterative.h>

namespace tanner_cxx
{

using loop_ptr = std::unique_ptr<tanner_loop, deleter<tanner_loop_destroy>>;
using spreader_ptr = std::unique_ptr<tanner_spreader, deleter<tanner_spreader_destroy>>;
using detector_ptr = std::unique_ptr<tanner_detector, deleter<tanner_detector_destroy>>;
using receiver_ptr = std::unique_ptr<tanner_receiver, deleter<tanner_receiver_destroy>>;

// The decoder's options that a loop takes.
inline constexpr const char *loop_options[] = {"schedule",   "rule",   "precision", "iterations",
                                               "early_stop", "factor", "offset",    "clamp"};

// An unknown name is refused with those that would do, which begin with the caller's `own`. The
// loop itself refuses the decoder's other options.
inline options_ptr make_loop_options(const settings &values, std::string own = "")
{
    for (const char *name : loop_options)
        own.append(own.empty() ? "" : ", ").append(name);
    for (const auto &value : values)
        if (!tanner_options_get(nullptr, value.first.c_str()))
            throw std::invalid_argument("'" + value.first + "' is not an option; there are " + own);
    return make_options(values);
}

inline loop_ptr make_loop(const tanner_code *code, size_t users, size_t rounds,
                          const settings &values = {})
{
    return loop_ptr(
        checked(tanner_loop_create, code, users, rounds, make_loop_options(values).get()));
}

inline spreader_ptr make_spreader(size_t length, size_t spreading, size_t user, uint32_t seed = 0)
{
    return spreader_ptr(checked(tanner_spreader_create, length, spreading, user, seed));
}

inline detector_ptr make_detector(size_t length, size_t spreading, size_t users, uint32_t seed = 0)
{
    return detector_ptr(checked(tanner_detector_create, length, spreading, users, seed));
}

// Null for the kind "none".
inline interleaver_ptr interleaver_for(const tanner_code *code, const std::string &kind,
                                       size_t columns, uint64_t seed)
{
    if (kind != "none")
        return make_interleaver(kind, tanner_code_n(code), columns, seed);
    if (columns != 0 || seed != 0)
        throw std::invalid_argument("columns and seed mean nothing without an interleaver; leave "
                                    "them out");
    return nullptr;
}

inline receiver_ptr make_iterative_receiver(const tanner_code *code,
                                            const tanner_interleaver *order,
                                            const tanner_constellation *points,
                                            const std::string &demapping, size_t rounds,
                                            const settings &values = {})
{
    return receiver_ptr(checked(tanner_iterative_receiver_create, code, order, points,
                                demapping.c_str(), rounds, make_loop_options(values).get()));
}

inline receiver_ptr make_multiuser_receiver(const tanner_code *code, const tanner_multiuser &system,
                                            size_t rounds, const settings &values = {})
{
    return receiver_ptr(checked(tanner_multiuser_receiver_create, code, &system, rounds,
                                make_loop_options(values).get()));
}

} // namespace tanner_cxx

#endif
