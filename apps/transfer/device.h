// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_DEVICE_H
#define TANNER_APPS_TRANSFER_DEVICE_H

#include "signal_flags.h"

#include "recording/descriptor.h"

#include <sys/types.h>

namespace tanner_command
{

// A radio. The Python package opens it in a process of its own, which a socket carries cf32 to or
// from.
class device
{
public:
    // Returns once the radio runs. `width` is the band that it must pass, in Hz. Call
    // catch_signals() first.
    device(const arguments &call, bool transmits, double sample_rate, double width);
    ~device();
    device(const device &) = delete;
    device &operator=(const device &) = delete;

    owned_descriptor samples() const;
    // Waits until all samples are on the air and the radio is closed. Throws if it has failed.
    void close();

private:
    bool end(double patience);

    std::string d_name;
    bool d_transmits;
    owned_descriptor d_socket;
    pid_t d_process = -1;
};

} // namespace tanner_command

#endif
