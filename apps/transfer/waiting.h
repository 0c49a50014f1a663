// SPDX-License-Identifier: GPL-3.0-or-later
// Time, in seconds, and waiting for descriptors.
#ifndef TANNER_APPS_TRANSFER_WAITING_H
#define TANNER_APPS_TRANSFER_WAITING_H

#include <poll.h>

#include <algorithm>
#include <chrono>
#include <cmath>

namespace tanner_command
{

// The longest that a loop waits before it looks for signals and shows its progress.
constexpr double longest_wait = 0.1;

inline double seconds_now()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

// Returns whether the event came. A signal cuts the wait short. A descriptor of -1 only sleeps.
inline bool wait_for(int descriptor, short event, double seconds)
{
    pollfd wanted{descriptor, event, 0};
    return poll(&wanted, 1, static_cast<int>(std::ceil(1e3 * std::max(seconds, 0.0)))) > 0;
}

} // namespace tanner_command

#endif
