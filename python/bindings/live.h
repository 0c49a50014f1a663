// SPDX-License-Identifier: GPL-3.0-or-later
// The methods that many blocks have without a common base.
#ifndef TANNER_PYTHON_LIVE_H
#define TANNER_PYTHON_LIVE_H

#include "bindings.h"

namespace bindings
{

// Adds an overload of decoder_status() for each block.
template <class... Blocks>
void bind_status(py::module_ &module)
{
    (module.def("decoder_status", &Blocks::status, unlocked), ...);
}

template <class... Blocks>
void bind_setters(py::module_ &module)
{
    (module.def("set_code", &Blocks::set_code, unlocked), ...);
    (module.def("set_puncture", &Blocks::set_puncture, unlocked), ...);
}

} // namespace bindings

#endif
