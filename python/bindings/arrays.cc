// SPDX-License-Identifier: GPL-3.0-or-later
// Encoding and decoding of whole arrays.
#include "interruptible.h"

namespace bindings
{
namespace
{

// Values between two looks for Ctrl-C.
constexpr size_t piece = 1 << 20, slow_piece = 1 << 16;
// The encoder of a code with no more columns is made in a moment.
constexpr size_t quick_columns = 20000;

py::tuple encode(const code &code, const flat_array<uint8_t> &bits,
                 const tanner_cxx::settings &options)
{
    const auto make = [code, options] { return tanner_cxx::make_encoder(code.get(), options); };
    const auto encoder =
        tanner_code_columns(code.get()) > quick_columns ? interruptible(make) : make();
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

struct syndrome_array {
    std::vector<uint8_t> bits;
    size_t checks, asked = 0;

    static const uint8_t *next(void *array)
    {
        auto &self = *static_cast<syndrome_array *>(array);
        self.asked += self.checks;
        return self.asked <= self.bits.size() ? &self.bits[self.asked - self.checks] : nullptr;
    }
};

flat_array<uint8_t> syndromes_of(const code &code, const flat_array<uint8_t> &words)
{
    tanner_cxx::require_frames(code.get());
    const size_t columns = tanner_code_columns(code.get()), checks = tanner_code_checks(code.get());
    const size_t frames = words.size() / columns;
    flat_array<uint8_t> syndromes(static_cast<py::ssize_t>(frames * checks));
    for (size_t f = 0; f < frames; f++)
        tanner_code_syndrome(code.get(), words.data() + f * columns,
                             syndromes.mutable_data() + f * checks);
    return syndromes;
}

// A decoder with all that it needs and gives, so that Ctrl-C can leave it behind.
struct decoding {
    decoding(const code &made, const std::optional<flat_array<uint8_t>> &given,
             const tanner_cxx::settings &options)
        : kept(made), decoder(given ? tanner_cxx::decoder_ptr(
                                          checked(tanner_decoder_create_for_syndromes, made.get(),
                                                  tanner_cxx::make_options(options).get(),
                                                  syndrome_array::next, &syndromes))
                                    : tanner_cxx::make_decoder(made.get(), options))
    {
        if (given)
            syndromes.bits.assign(given->data(), given->data() + given->size());
    }

    void push(const void *llrs, size_t count)
    {
        sink.call(tanner_decoder_push, decoder.get(), llrs, count);
    }

    tanner_outcome finish() { return sink.call_with(&err, tanner_decoder_finish, decoder.get()); }

    const code kept;
    syndrome_array syndromes{{}, tanner_code_checks(kept.get())};
    const tanner_cxx::decoder_ptr decoder;
    std::vector<float> soft_output;
    std::vector<uint8_t> bits, words;
    std::vector<int64_t> reports;
    tanner_error err{};
    tanner_cxx::collector<const tanner_report *> sink{[this](const tanner_report *report) {
        bits.insert(bits.end(), report->bits, report->bits + report->count);
        if (report->word)
            words.insert(words.end(), report->word, report->word + tanner_code_columns(kept.get()));
        soft_output.insert(soft_output.end(), report->soft, report->soft + report->soft_count);
        reports.insert(reports.end(), {report->ok, report->iterations, report->corrected,
                                       static_cast<int64_t>(report->count), report->locked});
    }};
};

template <class Llr>
tanner_outcome decode_all(const std::shared_ptr<decoding> &run, const Llr *llrs, size_t total)
{
    if (!may_decode_slowly(tanner_decoder_options(run->decoder.get()), total))
        return feed(
            total, piece, [&](size_t first, size_t count) { run->push(llrs + first, count); },
            [&] { return run->finish(); });
    for (size_t done = 0; done < total; done += slow_piece) {
        std::vector<Llr> values(llrs + done, llrs + std::min(total, done + slow_piece));
        interruptible(
            [run, values = std::move(values)] { run->push(values.data(), values.size()); });
        notice_ctrl_c();
    }
    return interruptible([run] { return run->finish(); });
}

template <class Llr>
py::tuple decode(const code &code, const flat_array<Llr> &llrs,
                 const std::optional<flat_array<uint8_t>> &syndromes,
                 const tanner_cxx::settings &options)
{
    const auto run = std::make_shared<decoding>(code, syndromes, options);
    tanner_decoder *const decoder = run->decoder.get();
    // An empty array is of any type.
    if (tanner_decoder_input_size(decoder) != sizeof(Llr) && llrs.size() > 0)
        throw py::type_error(sizeof(Llr) == 1
                                 ? "llrs: for int8 values, 4 steps to the unit, say input=\"int8\""
                                 : "llrs: input=\"int8\" takes an array of numpy.int8");
    give_warnings(tanner_decoder_warning, decoder);
    const size_t outputs = tanner_decoder_output_index(decoder, llrs.size());
    const bool gives_words =
        std::string(tanner_options_get(tanner_decoder_options(decoder), "output")) == "word";
    const size_t k = tanner_code_k(code.get()), columns = tanner_code_columns(code.get());
    run->bits.reserve((gives_words ? outputs / columns * k : outputs) + k);
    run->words.reserve(gives_words ? outputs + columns : 0);
    const tanner_outcome outcome = decode_all(run, llrs.data(), llrs.size());
    give_warnings(tanner_decoder_warning, decoder);
    if (const auto &[bits, checks, asked] = run->syndromes;
        outcome != TANNER_FAILED && asked != bits.size())
        throw std::invalid_argument(
            fmt::format("syndrome: found {:d} bits; {:d} frames of {:d} checks take {:d}",
                        bits.size(), asked / checks, checks, asked));
    const bool is_soft = tanner_decoder_output_size(decoder) == sizeof(float);
    return py::make_tuple(to_array(std::move(run->bits)),
                          is_soft ? py::object(to_array(std::move(run->soft_output))) : py::none(),
                          to_array(std::move(run->words)), to_array(std::move(run->reports)),
                          warning_of(outcome, run->err));
}

py::object mask_warning(const code &code, const std::string &mask)
{
    tanner_error err{};
    return warning_of(tanner_mask_check(code.get(), mask.c_str(), &err), err);
}

bool notices_inversion(const code &code, const std::string &mask)
{
    bool notices = false;
    checked(tanner_code_notices_inversion, code.get(), mask.c_str(), &notices);
    return notices;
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
    module.def("mask_warning", mask_warning);
    module.def("notices_inversion", notices_inversion);
    module.def("encode", encode);
    module.def("syndromes", syndromes_of);
    module.def("decode", decode<float>);
    module.def("decode", decode<int8_t>);
}

} // namespace bindings
