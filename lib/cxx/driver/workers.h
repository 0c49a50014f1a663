// SPDX-License-Identifier: GPL-3.0-or-later
// Whoever works on the batches of a simulation: threads here, or the ranks of a cluster.
#ifndef TANNER_CXX_DRIVER_WORKERS_H
#define TANNER_CXX_DRIVER_WORKERS_H

#include "cxx/core.h"

#include <chrono>
#include <optional>

namespace tanner_cxx
{

// All that decides the counts of a batch, but for the batch itself.
struct experiment {
    const tanner_code *code = nullptr; // Null for uncoded bits.
    std::string channel = "awgn";
    settings options;
    tanner_axis axis = TANNER_AXIS_EBN0;
    uint64_t seed = 0;
    std::string modulation = "bpsk", demapping = "exact", interleaver = "auto";
    tanner_looping loop{}; // All 0 for none.
    std::string outer = "none";
    // With a channel of the caller's own, `channel` is only its name.
    tanner_custom_channel *custom = nullptr;
    void *custom_user = nullptr;
};

inline simulator_ptr make_simulator(const experiment &setup)
{
    // A built-in channel holds the points. That of erasures goes up to 1, but refuses hard input.
    const bool is_hard = setup.options.count("input") && setup.options.at("input") == "bits";
    const char *const stand_in = setup.axis != TANNER_AXIS_PROBABILITY ? "awgn"
                                 : is_hard                             ? "bsc"
                                                                       : "erasure";
    simulator_ptr simulator(checked(tanner_simulator_create, setup.code,
                                    setup.custom ? stand_in : setup.channel.c_str(),
                                    make_options(setup.options).get()));
    checked(tanner_simulator_add_outer, simulator.get(), setup.outer.c_str());
    const tanner_modulation modulation{setup.modulation.c_str(), setup.demapping.c_str(),
                                       setup.interleaver.c_str()};
    checked(tanner_simulator_modulate, simulator.get(), &modulation);
    if (setup.loop.rounds || setup.loop.users || setup.loop.spreading || setup.loop.passes)
        checked(tanner_simulator_loop, simulator.get(), &setup.loop);
    if (setup.custom)
        checked(tanner_simulator_use_channel, simulator.get(), setup.custom, setup.custom_user);
    return simulator;
}

struct batch {
    double value; // On the experiment's axis, which must allow it.
    uint64_t first, frames;
};

struct batch_result {
    uint64_t first;
    tanner_counts counts; // Zeros if the batch was cancelled.
};

// Every batch that is submitted gives one result, in any order. One thread makes all the calls.
class workers
{
public:
    virtual ~workers() = default;
    virtual size_t threads() const = 0;
    virtual void submit(const batch &work) = 0;
    virtual std::optional<batch_result> wait(std::chrono::milliseconds patience) = 0;
    // Hurries the batches submitted so far to their end.
    virtual void cancel() = 0;
};

} // namespace tanner_cxx

#endif
