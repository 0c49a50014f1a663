// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding and decoding of whole arrays.
#include "bindings.h"

namespace bindings
{
namespace
{

// Values between two looks for Ctrl-C.
constexpr size_t piece = 1 << 20;

py::tuple encode(const code &code, const flat_array<uint8_t> &bits,
                 const tanner_cxx::settings &options)
{
    const auto encoder = tanner_cxx::make_encoder(code.get(), options);
    const size_t ending = (tanner_code_tail(code.get()) + 2) * tanner_code_n(code.get());
    std::vector<uint8_t> sent;
    sent.reserve(tanner_encoder_output_index(encoder.get(), bits.size()) + ending);
    tanner_cxx::collector<const uint8_t *, size_t> sink(
        [&](auto more, size_t count) { sent.insert(sent.end(), more, more + count); });
    tanner_error err{};
    const tanner_outcome outcome = feed(
        bits.size(), piece,
        [&](size_t first, size_t count) {
            if (!sink.call_with(&err, tanner_encoder_push, encoder.get(), bits.data() + first,
                                count))
                tanner_cxx::raise(err);
        },
        [&] { return sink.call_with(&err, tanner_encoder_finish, encoder.get()); });
    return py::make_tuple(to_array(std::move(sent)), warning_of(outcome, err));
}

template <class Llr>
py::tuple decode(const code &code, const flat_array<Llr> &llrs, const tanner_cxx::settings &options)
{
    const auto decoder = tanner_cxx::make_decoder(code.get(), options);
    if (tanner_decoder_input_size(decoder.get()) != sizeof(Llr))
        throw py::type_error(sizeof(Llr) == 1
                                 ? "llrs: for int8 values, 4 steps to the unit, say input=\"int8\""
                                 : "llrs: input=\"int8\" takes an array of numpy.int8");
    std::vector<float> soft_output;
    std::vector<uint8_t> bits;
    std::vector<int64_t> reports;
    bits.reserve(tanner_decoder_output_index(decoder.get(), llrs.size()) +
                 tanner_code_k(code.get()));
    tanner_cxx::collector<const tanner_report *> sink([&](const tanner_report *report) {
        bits.insert(bits.end(), report->bits, report->bits + report->count);
        soft_output.insert(soft_output.end(), report->soft, report->soft + report->soft_count);
        reports.insert(reports.end(), {report->ok, report->iterations, report->corrected,
                                       static_cast<int64_t>(report->count), report->locked});
    });
    tanner_error err{};
    const tanner_outcome outcome = feed(
        llrs.size(), piece,
        [&](size_t first, size_t count) {
            sink.call(tanner_decoder_push, decoder.get(), llrs.data() + first, count);
        },
        [&] { return sink.call_with(&err, tanner_decoder_finish, decoder.get()); });
    const bool is_soft = tanner_decoder_output_size(decoder.get()) == sizeof(float);
    return py::make_tuple(to_array(std::move(bits)),
                          is_soft ? py::object(to_array(std::move(soft_output))) : py::none(),
                          to_array(std::move(reports)), warning_of(outcome, err));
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
