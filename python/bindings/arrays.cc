// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding and decoding of whole arrays.
#include "bindings.h"

#include "blocks/base/with_sink.h"

#include <gnuradio/tanner/code.h>

namespace bindings
{
namespace
{

using gr::tanner::code;
using gr::tanner::with_sink;

// Hands the vector's memory to NumPy without copying it.
template <class T>
py::array_t<T> to_array(std::vector<T> &&values)
{
    auto owned = std::make_unique<std::vector<T>>(std::move(values));
    const py::capsule owner(owned.get(),
                            [](void *vector) { delete static_cast<std::vector<T> *>(vector); });
    const std::vector<T> *kept = owned.release();
    return py::array_t<T>(static_cast<py::ssize_t>(kept->size()), kept->data(), owner);
}

// Pushes without the GIL, in pieces so that Ctrl-C is noticed, and then finishes likewise.
template <class T, class Receiver, class Push, class Finish>
py::object feed(const flat_array<T> &input, Receiver receiver, Push push, Finish finish)
{
    constexpr size_t piece = 1 << 20;
    const size_t size = input.size();
    for (size_t done = 0; done < size; done += piece) {
        if (PyErr_CheckSignals() != 0)
            throw py::error_already_set();
        const T *items = input.data() + done;
        const py::gil_scoped_release released;
        with_sink(receiver, [&](auto sink, void *user) {
            push(items, std::min(piece, size - done), sink, user);
        });
    }
    tanner_error err{};
    tanner_outcome outcome = TANNER_DONE;
    {
        const py::gil_scoped_release released;
        with_sink(receiver, [&](auto sink, void *user) { outcome = finish(sink, user, &err); });
    }
    return caveat(outcome, err);
}

py::tuple encode(const code &code, const flat_array<uint8_t> &bits,
                 const tanner_cxx::settings &options)
{
    const auto encoder = tanner_cxx::make_encoder(code.get(), options);
    const size_t ending = (tanner_code_tail(code.get()) + 2) * tanner_code_n(code.get());
    std::vector<uint8_t> sent;
    sent.reserve(tanner_encoder_output_index(encoder.get(), bits.size()) + ending);
    const py::object warning = feed(
        bits,
        [&](const uint8_t *more, size_t count) { sent.insert(sent.end(), more, more + count); },
        [&](auto... arguments) {
            tanner_cxx::checked(tanner_encoder_push, encoder.get(), arguments...);
        },
        [&](auto... arguments) { return tanner_encoder_finish(encoder.get(), arguments...); });
    return py::make_tuple(to_array(std::move(sent)), warning);
}

template <class Soft>
py::tuple decode(const code &code, const flat_array<Soft> &soft,
                 const tanner_cxx::settings &options)
{
    const auto decoder = tanner_cxx::make_decoder(code.get(), options);
    if (tanner_decoder_input_size(decoder.get()) != sizeof(Soft))
        throw py::type_error(sizeof(Soft) == 1
                                 ? "llrs: for int8 values, 4 steps to the unit, say input=\"int8\""
                                 : "llrs: input=\"int8\" takes an array of numpy.int8");
    std::vector<float> soft_output;
    std::vector<uint8_t> bits;
    std::vector<int64_t> reports;
    bits.reserve(tanner_decoder_output_index(decoder.get(), soft.size()) +
                 tanner_code_k(code.get()));
    const py::object warning = feed(
        soft,
        [&](const tanner_report *report) {
            bits.insert(bits.end(), report->bits, report->bits + report->count);
            soft_output.insert(soft_output.end(), report->soft, report->soft + report->soft_count);
            reports.insert(reports.end(), {report->ok, report->iterations, report->corrected,
                                           static_cast<int64_t>(report->count), report->locked});
        },
        [&](auto... arguments) { tanner_decoder_push(decoder.get(), arguments...); },
        [&](auto... arguments) { return tanner_decoder_finish(decoder.get(), arguments...); });
    const bool is_soft = tanner_decoder_output_size(decoder.get()) == sizeof(float);
    return py::make_tuple(to_array(std::move(bits)),
                          is_soft ? py::object(to_array(std::move(soft_output))) : py::none(),
                          to_array(std::move(reports)), warning);
}

py::tuple read_pattern(const code &code, const std::string &path,
                       const std::optional<std::string> &rate)
{
    const auto order = tanner_cxx::open_puncture_order(code.get(), path);
    const size_t count = tanner_cxx::count_for(order.get(), rate);
    const uint32_t *const first = tanner_puncture_order_positions(order.get());
    return py::make_tuple(
        tanner_cxx::mask_of(order.get(), count), tanner_puncture_order_rate(order.get(), count),
        to_array(std::vector(first, first + tanner_puncture_order_count(order.get()))));
}

} // namespace

void bind_arrays(py::module_ &module)
{
    module.def("read_pattern", read_pattern);
    module.def("encode", encode);
    module.def("decode", decode<float>);
    module.def("decode", decode<int8_t>);
}

} // namespace bindings
