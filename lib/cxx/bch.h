// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership and exceptions over tanner/bch.h.
#ifndef TANNER_CXX_BCH_H
#define TANNER_CXX_BCH_H

#include "cxx/core.h"

namespace tanner_cxx
{

using bch_ptr = std::unique_ptr<tanner_bch, deleter<tanner_bch_destroy>>;

inline bch_ptr make_bch(const tanner_code *inner)
{
    return bch_ptr(checked(tanner_bch_create, inner));
}

} // namespace tanner_cxx

#endif
