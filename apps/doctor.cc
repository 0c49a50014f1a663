// SPDX-License-Identifier: GPL-3.0-or-later
// tanner doctor: what the command knows itself. A Python program finds out the rest.
#include "commands.h"
#include "process.h"
#include "python.h"

#include <tanner/design.h>

#include <iostream>

namespace tanner_command
{

status run_doctor(arguments &call)
{
    call.parse();
    std::cout << "tanner: " << tanner_version()
              << "\ninstruction set: " << tanner_cxx::checked(tanner_isa) << "; this processor has";
    for (size_t i = 0; const char *isa = tanner_isa_available(i); i++)
        std::cout << ' ' << isa;
    std::cout << "\ndesign tools: "
              << (tanner_design_task_at(0)
                      ? "built in"
                      : "left out\n    cure: install FFTW and GLPK, and build again")
              << '\n';
    flush_results();
    hand_over("doctor.py", {tanner_version()});
}

} // namespace tanner_command
