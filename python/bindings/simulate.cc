// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "cxx/driver/simulation.h"
#include "cxx/driver/thread_pool.h"

#include <algorithm>

namespace bindings
{
namespace
{

using namespace tanner_cxx;

py::dict to_dict(const row &cells)
{
    py::dict values;
    for (const auto &[column, value] : cells) {
        const auto *string = std::get_if<std::string>(&value);
        values[column] = string ? py::object(text(*string)) : py::cast(value);
    }
    return values;
}

// `link` holds the channel, modulation, demapping, interleaver and outer code, and `loop` the
// rounds, users, spreading and passes.
py::list simulate(const gr::tanner::code *code, const std::vector<std::string> &link,
                  const std::array<size_t, 4> &loop, const settings &options,
                  const std::string &axis, const std::vector<double> &values,
                  std::optional<uint64_t> frame_errors, std::optional<uint64_t> max_bits,
                  std::optional<double> max_seconds, uint64_t seed, std::optional<size_t> threads,
                  const std::optional<std::string> &path, const py::object &progress)
{
    const auto index = std::find(axis_names.begin(), axis_names.end(), axis) - axis_names.begin();
    const experiment setup{code ? code->get() : nullptr,
                           link.at(0),
                           options,
                           static_cast<tanner_axis>(index),
                           seed,
                           link.at(1),
                           link.at(2),
                           link.at(3),
                           {loop[0], loop[1], loop[2], loop[3]},
                           link.at(4)};
    simulation run(setup, values, {frame_errors, max_bits, max_seconds});
    thread_pool pool(setup, threads.value_or(usable_cores()));
    if (path)
        run.save_in(*path);

    std::vector<point_result> points;
    interruption stop;
    const auto watch = [&](const point_result &point) {
        return stop.attempt([&] {
            if (!progress.is_none() && point.counts.frames > 0)
                progress(to_dict(make_row(run.facts(), point)));
        });
    };
    {
        const py::gil_scoped_release unlock;
        run.run(pool, watch, [&](const point_result &point) { points.push_back(point); });
    }
    stop.raise();
    py::list rows;
    for (const point_result &point : points)
        rows.append(to_dict(make_row(run.facts(), point)));
    return rows;
}

} // namespace

void bind_simulate(py::module_ &module)
{
    module.def("parse_points", parse_points);
    module.def("simulate", simulate);
}

} // namespace bindings
