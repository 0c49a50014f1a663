// SPDX-License-Identifier: GPL-3.0-or-later
#include "live.h"

#include "cxx/iterative.h"

#include <gnuradio/tanner/iterative_receiver.h>
#include <gnuradio/tanner/multiuser.h>

#include <cmath>

namespace bindings
{
namespace
{

using namespace tanner_cxx;
using maybe_floats = std::optional<floats>;

// Symbols or chips between two looks for Ctrl-C.
constexpr size_t samples_per_push = 16384;

// Codeword after codeword: the bits, and ok, rounds, iterations and corrected.
struct codewords {
    py::tuple result()
    {
        return py::make_tuple(to_array(std::move(bits)), to_array(std::move(reports)));
    }

    std::vector<uint8_t> bits;
    std::vector<int64_t> reports;
    collector<const tanner_loop_report *> sink{[this](const tanner_loop_report *report) {
        bits.insert(bits.end(), report->bits, report->bits + report->count);
        reports.insert(reports.end(),
                       {report->ok, report->rounds, report->iterations, report->corrected});
    }};
};

// A symbol or a chip is `width` floats, and its channel `users`.
py::tuple receive(tanner_receiver *receiver, const floats &samples, size_t width,
                  const maybe_floats &channel, size_t users)
{
    codewords found;
    feed(
        samples.size() / width, samples_per_push,
        [&](size_t first, size_t count) {
            found.sink.call(tanner_receiver_push, receiver, samples.data() + first * width,
                            channel ? channel->data() + first * users : nullptr, count);
        },
        [&] { return found.sink.call_with(nullptr, tanner_receiver_finish, receiver); });
    return found.result();
}

py::tuple decode_symbols(const code &made, const gr::tanner::constellation &points,
                         const std::tuple<std::string, size_t, uint64_t> &interleaver,
                         const std::string &demapping, size_t rounds, const settings &options,
                         const floats &samples, std::optional<double> noise_power,
                         const maybe_floats &fading)
{
    const auto &[kind, columns, seed] = interleaver;
    const auto order = interleaver_for(made.get(), kind, columns, seed);
    const auto core =
        make_iterative_receiver(made.get(), order.get(), points.get(), demapping, rounds, options);
    checked(tanner_receiver_set_noise_power, core.get(), noise_power.value_or(NAN));
    return receive(core.get(), samples, 2 * tanner_constellation_samples(points.get()), fading, 1);
}

py::tuple decode_chips(const code &made, size_t users, size_t spreading, size_t passes,
                       uint32_t seed, size_t rounds, const settings &options, const floats &chips,
                       double noise_power, const floats &gains)
{
    const auto core =
        make_multiuser_receiver(made.get(), {users, spreading, passes, seed}, rounds, options);
    checked(tanner_receiver_set_noise_power, core.get(), noise_power);
    if (gains.ndim() == 1)
        checked(tanner_receiver_set_gains, core.get(), gains.data(), gains.size());
    return receive(core.get(), chips, 1, gains.ndim() == 1 ? maybe_floats() : gains, users);
}

// `front_end` takes the priors, or None, and returns as many floats. After it has raised, the loop
// is given the all-zero codeword with certainty, and so ends at once.
py::tuple decode_loop(const code &made, size_t users, size_t rounds, const settings &options,
                      const py::function &front_end)
{
    const auto loop = make_loop(made.get(), users, rounds, options);
    const size_t count = users * tanner_code_n(made.get());
    interruption stop;
    auto answer = [&](size_t, const float *priors, float *llrs) {
        std::fill_n(llrs, count, -TANNER_LARGEST_LLR);
        stop.attempt([&] {
            const py::object given =
                priors ? py::object(floats(static_cast<py::ssize_t>(count), priors)) : py::none();
            std::copy_n(front_end(given).cast<floats>().data(), count, llrs);
        });
    };
    codewords found;
    found.sink.call(tanner_loop_run, loop.get(), 1,
                    sink<decltype(answer), size_t, const float *, float *>, &answer);
    stop.raise();
    return found.result();
}

floats spread(size_t length, size_t spreading, size_t user, uint32_t seed,
              const flat_array<uint8_t> &bits)
{
    const auto core = make_spreader(length, spreading, user, seed);
    floats chips(static_cast<py::ssize_t>(bits.size() * spreading));
    for (size_t done = 0; done + length <= static_cast<size_t>(bits.size()); done += length)
        checked(tanner_spread, core.get(), bits.data() + done,
                chips.mutable_data() + done * spreading);
    return chips;
}

floats detect(size_t users, size_t spreading, size_t passes, uint32_t seed, const floats &chips,
              double noise_power, const floats &gains, const maybe_floats &priors)
{
    const size_t length = chips.size() / spreading;
    const auto core = make_detector(length, spreading, users, seed);
    floats llrs(static_cast<py::ssize_t>(users * length));
    float *const values = llrs.mutable_data();
    {
        const py::gil_scoped_release unlock;
        tanner_detector_load(core.get(), chips.data(), gains.data(), noise_power);
        tanner_detect(core.get(), passes, priors ? priors->data() : nullptr, values);
    }
    return llrs;
}

} // namespace

void bind_iterative(py::module_ &module)
{
    using namespace gr::tanner;
    module.attr("ROUNDS") = TANNER_USUAL_ROUNDS;
    module.attr("PASSES") = TANNER_USUAL_PASSES;
    module.attr("MOST_PASSES") = TANNER_MAX_PASSES;
    module.attr("MOST_USERS") = TANNER_MAX_USERS;
    module.def("decode_symbols", decode_symbols);
    module.def("decode_chips", decode_chips);
    module.def("decode_loop", decode_loop);
    module.def("spread", spread);
    module.def("detect", detect);

    bind_block<iterative_receiver, tunable>(module, "iterative_receiver");
    bind_block<multiuser_spreader>(module, "multiuser_spreader");
    bind_block<multiuser_receiver, gr::hier_block2>(module, "multiuser_receiver");
    bind_status<iterative_receiver, multiuser_receiver>(module);
    module.def("options_of", &multiuser_receiver::options, unlocked);
    module.def("set_options", &multiuser_receiver::set_options, unlocked);
}

} // namespace bindings
