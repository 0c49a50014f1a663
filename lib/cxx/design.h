// SPDX-License-Identifier: GPL-3.0-or-later
// Ownership and exceptions over libtanner-design.
#ifndef TANNER_CXX_DESIGN_H
#define TANNER_CXX_DESIGN_H

#include "cxx/core.h"

#include <tanner/design.h>

namespace tanner_cxx
{

using design_ptr = std::unique_ptr<tanner_design, deleter<tanner_design_destroy>>;

inline void set_options(tanner_design *design, const settings &values)
{
    for (const auto &[name, value] : values)
        checked(tanner_design_set, design, name.c_str(), value.c_str());
}

inline design_ptr make_design(const std::string &task, const settings &values = {})
{
    design_ptr design(checked(tanner_design_create, task.c_str()));
    set_options(design.get(), values);
    return design;
}

} // namespace tanner_cxx

#endif
