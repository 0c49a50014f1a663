// SPDX-License-Identifier: GPL-3.0-or-later
// Ctrl-C in calls that the core cannot break off.
#ifndef TANNER_PYTHON_INTERRUPTIBLE_H
#define TANNER_PYTHON_INTERRUPTIBLE_H

#include "bindings.h"

#include <future>
#include <thread>

namespace bindings
{

// Returns what `work` does, and is called with the GIL. The work runs on a thread of its own, which
// Ctrl-C leaves to end by itself. So it must own all that it uses, and that must not be Python's.
template <class Work>
auto interruptible(Work work)
{
    std::packaged_task<decltype(work())()> task(std::move(work));
    auto result = task.get_future();
    std::thread(std::move(task)).detach();
    for (;; notice_ctrl_c()) {
        const py::gil_scoped_release released;
        if (result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready)
            return result.get();
    }
}

// Decoding more LLRs than this may take long enough to be worth that thread. The vector paths take
// a fraction of a second for a million, even of noise.
inline size_t most_quick_llrs(const tanner_options *in_force)
{
    const auto option = [&](const char *name) {
        const char *const value = tanner_options_get(in_force, name);
        return std::string(value ? value : "off");
    };
    const size_t iterations = std::strtoul(option("iterations").c_str(), nullptr, 10);
    const bool is_vector_path = option("precision") == "int8" && iterations <= 200 &&
                                option("picks") != "many" && option("perturb") == "off" &&
                                option("osd") == "off" &&
                                option("rule").find("flip") == std::string::npos;
    return is_vector_path || iterations == 0 ? SIZE_MAX : (1 << 16) / iterations;
}

} // namespace bindings

#endif
