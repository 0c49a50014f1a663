// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership and exceptions over tanner/modem.h.
#ifndef TANNER_CXX_MODEM_H
#define TANNER_CXX_MODEM_H

#include "cxx/core.h"

#include <tanner/modem.h>

#include <vector>

namespace tanner_cxx
{

using constellation_ptr =
    std::unique_ptr<tanner_constellation, deleter<tanner_constellation_destroy>>;
using demapper_ptr = std::unique_ptr<tanner_demapper, deleter<tanner_demapper_destroy>>;
using interleaver_ptr = std::unique_ptr<tanner_interleaver, deleter<tanner_interleaver_destroy>>;
using level_estimator_ptr =
    std::unique_ptr<tanner_level_estimator, deleter<tanner_level_estimator_destroy>>;
using framer_ptr = std::unique_ptr<tanner_framer, deleter<tanner_framer_destroy>>;
using deframer_ptr = std::unique_ptr<tanner_deframer, deleter<tanner_deframer_destroy>>;

inline constellation_ptr open_constellation(const std::string &name)
{
    return constellation_ptr(checked(tanner_constellation_open, name.c_str()));
}

inline demapper_ptr make_demapper(const tanner_constellation *points, const std::string &demapping)
{
    return demapper_ptr(checked(tanner_demapper_create, points, demapping.c_str()));
}

inline interleaver_ptr make_interleaver(const std::string &kind, size_t length, size_t columns = 0,
                                        uint64_t seed = 0)
{
    return interleaver_ptr(checked(tanner_interleaver_create, kind.c_str(), length, columns, seed));
}

inline deframer_ptr make_deframer(const std::string &marker, size_t length, unsigned flags,
                                  double threshold = 0)
{
    return deframer_ptr(checked(tanner_deframer_create, marker.c_str(), length, flags, threshold));
}

inline std::vector<uint8_t> marker_bits(const std::string &marker)
{
    std::vector<uint8_t> bits(TANNER_MAX_MARKER);
    bits.resize(checked(tanner_marker_bits, marker.c_str(), bits.data()));
    return bits;
}

} // namespace tanner_cxx

#endif
