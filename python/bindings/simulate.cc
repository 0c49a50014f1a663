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

// Calls a channel that is written in Python, from any thread. Its state is guarded by the GIL.
struct python_channel {
    static bool send(void *user, const tanner_channel_input *input, float *llrs)
    {
        auto &self = *static_cast<python_channel *>(user);
        const py::gil_scoped_acquire lock;
        return self.failure.attempt([&] {
            const size_t count = input->rows * input->row_bits;
            const tanner_point &point = *input->point;
            const auto made =
                self.function(
                        flat_array<uint8_t>(static_cast<py::ssize_t>(count), input->bits),
                        input->rows,
                        py::make_tuple(point.ebn0_db, point.esn0_db, point.probability),
                        py::make_tuple(input->key[0], input->key[1], input->key[2], input->key[3]))
                    .cast<flat_array<float>>();
            if (static_cast<size_t>(made.size()) != count)
                throw std::invalid_argument("channel: it must give an LLR for each bit");
            std::copy_n(made.data(), count, llrs);
        });
    }

    const py::object &function;
    interruption failure;
};

// `link` holds the channel, modulation, demapping, interleaver and outer code, and `loop` the
// rounds, users, spreading and passes.
py::list simulate(const gr::tanner::code *code, const std::vector<std::string> &link,
                  const std::array<size_t, 4> &loop, const settings &options,
                  const std::string &axis, const std::vector<double> &values,
                  std::optional<uint64_t> frame_errors, std::optional<uint64_t> max_bits,
                  std::optional<double> max_seconds, uint64_t seed, std::optional<size_t> threads,
                  const std::optional<std::string> &path, const py::object &progress,
                  const py::object &channel)
{
    const auto index = std::find(axis_names.begin(), axis_names.end(), axis) - axis_names.begin();
    python_channel own{channel, {}};
    const experiment asked{code ? code->get() : nullptr,
                           link.at(0),
                           options,
                           static_cast<tanner_axis>(index),
                           seed,
                           link.at(1),
                           link.at(2),
                           link.at(3),
                           {loop[0], loop[1], loop[2], loop[3]},
                           link.at(4),
                           channel.is_none() ? nullptr : python_channel::send,
                           &own};
    const experiment setup = with_saved_picks(asked, path);
    simulation run(setup, values, {frame_errors, max_bits, max_seconds});

    std::vector<point_result> points;
    interruption stop;
    const auto watch = [&](const point_result &point) {
        return stop.attempt([&] {
            own.failure.raise();
            if (!progress.is_none() && point.counts.frames > 0)
                progress(to_dict(make_row(run.facts(), point)));
        });
    };
    {
        // The pool ends without the GIL, for which its threads may be waiting.
        const py::gil_scoped_release unlock;
        thread_pool pool(setup, threads.value_or(usable_cores()));
        if (path)
            run.save_in(*path);
        run.run(pool, watch, [&](const point_result &point) { points.push_back(point); });
    }
    stop.raise();
    own.failure.raise();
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
