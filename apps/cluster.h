// SPDX-License-Identifier: GPL-3.0-or-later
// Spreads a simulation over the ranks of an MPI job.
#ifndef TANNER_APPS_CLUSTER_H
#define TANNER_APPS_CLUSTER_H

#include "cxx/driver/workers.h"

#include <functional>

namespace tanner_command
{

using leader = std::function<void(tanner_cxx::workers &)>;

// Every rank calls this. The first runs `lead` with the threads of all, and the others work until
// it has returned. Without `threads`, the ranks of a machine share out its cores. Fails if the
// ranks differ in `identity`, or if this build has no MPI.
void work_as_cluster(const tanner_cxx::experiment &setup, const tanner_cxx::settings &identity,
                     std::optional<size_t> threads, const leader &lead);

} // namespace tanner_command

#endif
