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

// Outputs up to this size are copied, so that their buffers serve the next call too.
constexpr size_t short_output = 1 << 14;

template <class T>
py::array take_array(std::vector<T> &values)
{
    if (values.capacity() > short_output)
        return to_array(std::exchange(values, {}));
    py::array_t<T> array(static_cast<py::ssize_t>(values.size()));
    std::copy(values.begin(), values.end(), array.mutable_data());
    values.clear();
    return std::move(array);
}

tanner_cxx::encoder_ptr new_encoder(const code &code, const tanner_cxx::settings &options)
{
    const auto make = [code, options] { return tanner_cxx::make_encoder(code.get(), options); };
    return tanner_code_columns(code.get()) > quick_columns ? interruptible(make) : make();
}

py::tuple encode_all(const code &code, const tanner_cxx::encoder_ptr &encoder,
                     const flat_array<uint8_t> &bits)
{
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

struct frame_facts {
    bool ok, locked;
    int64_t iterations, corrected, length;
};

template <class T>
py::array_t<T> column_of(const std::vector<frame_facts> &reports, T frame_facts::*member)
{
    py::array_t<T> array(static_cast<py::ssize_t>(reports.size()));
    std::transform(reports.begin(), reports.end(), array.mutable_data(), std::mem_fn(member));
    return array;
}

// A decoder with all that it needs and gives, so that Ctrl-C can leave it behind.
struct decoding {
    decoding(const code &made, bool takes_syndromes, const tanner_cxx::settings &options)
        : kept(made), decoder(takes_syndromes ? tanner_cxx::decoder_ptr(checked(
                                                    tanner_decoder_create_for_syndromes, made.get(),
                                                    tanner_cxx::make_options(options).get(),
                                                    syndrome_array::next, &syndromes))
                                              : tanner_cxx::make_decoder(made.get(), options))
    {
        for (tanner_error warning; tanner_decoder_warning(decoder.get(), &warning);)
            standing_warnings.emplace_back(warning.message);
    }

    std::string option(const char *name) const
    {
        return tanner_options_get(tanner_decoder_options(decoder.get()), name);
    }

    void push(const void *llrs, size_t count)
    {
        sink.call(tanner_decoder_push, decoder.get(), llrs, count);
    }

    tanner_outcome finish() { return sink.call_with(&err, tanner_decoder_finish, decoder.get()); }

    const code kept;
    syndrome_array syndromes{{}, tanner_code_checks(kept.get())};
    const tanner_cxx::decoder_ptr decoder;
    const bool gives_words = option("output") == "word";
    const size_t most_quick = most_quick_llrs(tanner_decoder_options(decoder.get()));
    std::vector<std::string> standing_warnings; // Those about the code and the options.
    std::vector<float> soft_output;
    std::vector<uint8_t> bits, words;
    std::vector<frame_facts> reports;
    tanner_error err{};
    tanner_cxx::collector<const tanner_report *> sink{[this](const tanner_report *report) {
        bits.insert(bits.end(), report->bits, report->bits + report->count);
        if (report->word)
            words.insert(words.end(), report->word, report->word + tanner_code_columns(kept.get()));
        soft_output.insert(soft_output.end(), report->soft, report->soft + report->soft_count);
        reports.push_back({report->ok, report->locked, report->iterations, report->corrected,
                           static_cast<int64_t>(report->count)});
    }};
};

template <class Llr>
tanner_outcome decode_all(const std::shared_ptr<decoding> &run, const Llr *llrs, size_t total)
{
    if (total <= run->most_quick)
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

// Takes float32 or int8, and float64 too, which NumPy is slow to round for a short frame.
tanner_outcome decode_array(const std::shared_ptr<decoding> &run, const py::array &llrs)
{
    const auto total = static_cast<size_t>(llrs.size());
    const bool is_bytes = llrs.itemsize() == 1;
    // An empty array is of any type.
    if ((tanner_decoder_input_size(run->decoder.get()) == 1) != is_bytes && total > 0)
        throw py::type_error(is_bytes
                                 ? "llrs: for int8 values, 4 steps to the unit, say input=\"int8\""
                                 : "llrs: input=\"int8\" takes an array of numpy.int8");
    const size_t outputs = tanner_decoder_output_index(run->decoder.get(), total);
    const size_t k = tanner_code_k(run->kept.get()), columns = tanner_code_columns(run->kept.get());
    run->bits.reserve((run->gives_words ? outputs / columns * k : outputs) + k);
    run->words.reserve(run->gives_words ? outputs + columns : 0);
    if (is_bytes)
        return decode_all(run, static_cast<const int8_t *>(llrs.data()), total);
    if (llrs.itemsize() == sizeof(float))
        return decode_all(run, static_cast<const float *>(llrs.data()), total);
    const auto *const wide = static_cast<const double *>(llrs.data());
    return decode_all(run, std::vector<float>(wide, wide + total).data(), total);
}

// Keeps encoders and decoders between calls. A call takes one for itself, or makes one, and gives
// it back only if all went well. The GIL guards the lists, so there is no lock that a fork could
// copy.
class array_codec
{
public:
    // With `independent`, each call is warned as if it were the first.
    array_codec(code made, tanner_cxx::settings encoding, tanner_cxx::settings decoding,
                bool independent)
        : d_code(std::move(made)), d_encoding(std::move(encoding)), d_decoding(std::move(decoding)),
          d_independent(independent)
    {
    }

    py::tuple encode(const flat_array<uint8_t> &bits)
    {
        tanner_cxx::encoder_ptr encoder = take(d_encoders);
        if (!encoder)
            encoder = new_encoder(d_code, d_encoding);
        py::tuple result = encode_all(d_code, encoder, bits);
        d_encoders.push_back(std::move(encoder));
        return result;
    }

    // Makes a decoder ready, and returns its options.
    tanner_cxx::settings prepare()
    {
        const auto run = take_decoder(false);
        d_decoders[0].push_back(run);
        tanner_cxx::settings in_force;
        for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
            in_force.emplace(option->name, run->option(option->name));
        return in_force;
    }

    // `llrs` is contiguous and aligned. Returns the fields of a DecodeResult.
    py::tuple decode(const py::array &llrs, const std::optional<flat_array<uint8_t>> &syndromes)
    {
        const auto run = take_decoder(syndromes.has_value());
        tanner_decoder *const decoder = run->decoder.get();
        auto &[given, checks, asked] = run->syndromes;
        asked = 0;
        if (syndromes)
            given.assign(syndromes->data(), syndromes->data() + syndromes->size());
        if (!std::exchange(d_has_warned, !d_independent))
            for (const std::string &warning : run->standing_warnings)
                warn(text(warning));
        const tanner_outcome outcome = decode_array(run, llrs);
        for (tanner_error warning; tanner_decoder_warning(decoder, &warning);)
            warn(text(warning.message));
        if (outcome != TANNER_FAILED && asked != given.size())
            throw std::invalid_argument(
                fmt::format("syndrome: found {:d} bits; {:d} frames of {:d} checks take {:d}",
                            given.size(), asked / checks, checks, asked));
        if (const py::object warning = warning_of(outcome, run->err); !warning.is_none())
            warn(warning);
        py::tuple result = take_result(*run);
        if (d_independent)
            tanner_decoder_forget_input(decoder);
        d_decoders[syndromes.has_value()].push_back(run);
        return result;
    }

private:
    template <class Pointer>
    static Pointer take(std::vector<Pointer> &idle)
    {
        if (idle.empty())
            return {};
        Pointer last = std::move(idle.back());
        idle.pop_back();
        return last;
    }

    std::shared_ptr<decoding> take_decoder(bool for_syndromes)
    {
        auto run = take(d_decoders[for_syndromes]);
        return run ? run : std::make_shared<decoding>(d_code, for_syndromes, d_decoding);
    }

    // In the name of the user, whose call has passed through two functions in Python.
    static void warn(const py::object &message)
    {
        py::module_::import("warnings").attr("warn")(message, py::arg("stacklevel") = 3);
    }

    static py::tuple take_result(decoding &run)
    {
        const bool is_soft = tanner_decoder_output_size(run.decoder.get()) == sizeof(float);
        const bool is_stream = tanner_code_is_convolutional(run.kept.get());
        py::tuple result =
            py::make_tuple(take_array(run.bits), column_of(run.reports, &frame_facts::ok),
                           column_of(run.reports, &frame_facts::iterations),
                           column_of(run.reports, &frame_facts::corrected),
                           column_of(run.reports, &frame_facts::length),
                           column_of(run.reports, &frame_facts::locked),
                           is_soft ? py::object(take_array(run.soft_output)) : py::none(),
                           is_stream ? py::none() : py::object(take_array(run.words)));
        run.reports.clear();
        return result;
    }

    const code d_code;
    const tanner_cxx::settings d_encoding, d_decoding;
    const bool d_independent;
    bool d_has_warned = false;
    std::vector<tanner_cxx::encoder_ptr> d_encoders;
    std::array<std::vector<std::shared_ptr<decoding>>, 2> d_decoders; // Without and with syndromes.
};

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
    module.def("syndromes", syndromes_of);
    py::class_<array_codec>(module, "array_codec")
        .def(py::init<code, tanner_cxx::settings, tanner_cxx::settings, bool>())
        .def("prepare", &array_codec::prepare)
        .def("encode", &array_codec::encode)
        .def("decode", &array_codec::decode);
}

} // namespace bindings
