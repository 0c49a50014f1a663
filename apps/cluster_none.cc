// SPDX-License-Identifier: GPL-3.0-or-later
#include "cluster.h"

void tanner_command::work_as_cluster(const tanner_cxx::experiment &, const tanner_cxx::settings &,
                                     std::optional<size_t>, const leader &)
{
    throw std::runtime_error("this build has no MPI, so every rank would repeat the same run; "
                             "install libopenmpi-dev and build again, or start one process");
}
