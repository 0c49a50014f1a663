// SPDX-License-Identifier: GPL-3.0-or-later
// Drives a simulation from point to point, for the command and for Python.
//
// Batches are added up in the order of their frames, and a point ends at the first sum that meets a
// limit. Whatever was done beyond it is dropped, so the counts do not depend on who did the work.
#ifndef TANNER_CXX_DRIVER_SIMULATION_H
#define TANNER_CXX_DRIVER_SIMULATION_H

#include "cxx/driver/saved_run.h"
#include "cxx/driver/workers.h"

#include <functional>

namespace tanner_cxx
{

// A point ends at the first limit that it reaches, or with no limit set at 100 errors or 1e9 bits.
struct limits {
    std::optional<uint64_t> frame_errors; // On a stream, this counts bursts.
    std::optional<uint64_t> max_bits;
    std::optional<double> max_seconds;
};

// "ebn0", "esn0" and "probability", by tanner_axis.
extern const std::vector<std::string> axis_names;

// Reads numbers and ranges with commas between them: "0,1:0.25:2". `label` stands in messages.
std::vector<double> parse_points(const std::string &text, const std::string &label);

// With picks=auto, a run that is saved in the file goes on with the picks that it began with.
experiment with_saved_picks(experiment setup, const std::optional<std::string> &path);

class simulation
{
public:
    // Is told of the present point several times a second, and stops the run by returning false.
    using watcher = std::function<bool(const point_result &)>;
    // Is told of each point with at least one frame, once its work has ended.
    using point_sink = std::function<void(const point_result &)>;

    // Refuses whatever a run would fail on. The experiment's code must outlive the simulation.
    simulation(const experiment &setup, const std::vector<double> &values, const limits &stop);

    // Takes up the run in the file, if there is one, and keeps the file up to date from now on.
    void save_in(const std::string &path);

    // Returns false if the watcher stopped it.
    bool run(workers &pool, const watcher &watch, const point_sink &report);

    const curve_facts &facts() const { return d_facts; }
    const settings &identity() const { return d_state.identity; }

private:
    void adopt(const saved_run &saved);
    void save();
    bool is_done(const point_result &point) const;
    bool run_point(point_result &point, workers &pool, const watcher &watch);

    simulator_ptr d_planner;
    limits d_stop;
    curve_facts d_facts;
    saved_run d_state;
    std::optional<std::string> d_path;
    std::chrono::steady_clock::time_point d_last_save;
};

} // namespace tanner_cxx

#endif
