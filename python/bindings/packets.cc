// SPDX-License-Identifier: GPL-3.0-or-later
// Packets and rate matching, as blocks and on arrays.
#include "interruptible.h"
#include "live.h"

#include "blocks/packet/format.h"

#include <gnuradio/tanner/matching.h>

namespace bindings
{
namespace
{

using namespace gr::tanner;

// The GIL stays held, since the coders belong to one thread at a time.
class codec
{
public:
    codec(const code &made, option_map options, const packet_settings &settings)
        : d_code(made), d_options(std::move(options)), d_memory(settings.memory),
          d_format(make_format(made, settings, true))
    {
        if (!d_options.empty())
            decoder();
    }

    size_t size(size_t length, size_t redundancy) const
    {
        return checked(tanner_packet_size, d_format.get(), length, redundancy);
    }

    size_t header_size(size_t length) const
    {
        size(length, 0);
        return tanner_packet_header_size(d_format.get(), length);
    }

    flat_array<uint8_t> encode(const std::string &bytes, uint16_t number, size_t redundancy)
    {
        flat_array<uint8_t> bits(static_cast<py::ssize_t>(size(bytes.size(), redundancy)));
        if (!d_encoder)
            d_encoder.reset(checked(tanner_packet_encoder_create, d_format.get()));
        checked(tanner_packet_encode, d_encoder.get(),
                reinterpret_cast<const uint8_t *>(bytes.data()), bytes.size(), number, redundancy,
                bits.mutable_data());
        return bits;
    }

    py::tuple decode(const floats &llrs)
    {
        const tanner_packet &p = *receive(llrs);
        return py::make_tuple(py::bytes(reinterpret_cast<const char *>(p.bytes), p.length),
                              p.status == TANNER_PACKET_OK, tanner_packet_reason(p.status),
                              tanner_packet_explanation(p.status),
                              p.format ? py::cast(p.number) : py::none(), p.redundancy, p.size,
                              p.iterations, p.corrected);
    }

private:
    const tanner_packet *receive(const floats &llrs)
    {
        if (static_cast<size_t>(llrs.size()) <=
            most_quick_llrs(tanner_packet_decoder_options(decoder())))
            return tanner_packet_decode(decoder(), llrs.data(), llrs.size());
        // The decoder is away meanwhile. After Ctrl-C, or on another thread, a new one is made.
        const auto away = std::exchange(d_decoder, nullptr);
        const tanner_packet *const packet =
            interruptible([away, values = std::vector(llrs.data(), llrs.data() + llrs.size())] {
                return tanner_packet_decode(away.get(), values.data(), values.size());
            });
        d_decoder = away;
        return packet;
    }

    tanner_packet_decoder *decoder()
    {
        if (!d_decoder)
            d_decoder.reset(
                tanner_cxx::make_packet_decoder(d_format.get(), d_options, d_memory).release(),
                [format = d_format, kept = d_code](tanner_packet_decoder *old) {
                    tanner_packet_decoder_destroy(old);
                });
        return d_decoder.get();
    }

    const code d_code;
    const option_map d_options;
    const size_t d_memory;
    const std::shared_ptr<tanner_packet_format> d_format;
    tanner_cxx::packet_encoder_ptr d_encoder;
    std::shared_ptr<tanner_packet_decoder> d_decoder; // It keeps the format and the code alive.
};

matching make_nr(const code &made, size_t message_bits, size_t sent_bits, size_t blocks,
                 size_t bits_per_symbol, size_t layers, size_t buffer,
                 const std::vector<uint32_t> &versions)
{
    return matching::nr(made, {message_bits, sent_bits, blocks, bits_per_symbol, layers, buffer,
                               versions.data(), versions.size()});
}

matching make_transport(size_t bits, double rate, size_t sent_bits, size_t bits_per_symbol,
                        size_t layers, size_t buffer, const std::vector<uint32_t> &versions,
                        std::optional<size_t> rnti, size_t n_id, size_t codeword)
{
    return matching::nr_transport({bits, rate, sent_bits, bits_per_symbol, layers, buffer,
                                   versions.data(), versions.size(), rnti.has_value(),
                                   rnti.value_or(0), n_id, codeword});
}

py::tuple segment(size_t bits, double rate)
{
    tanner_nr_segments found{};
    checked(tanner_nr_segment, bits, rate, &found);
    return py::make_tuple(std::string(found.code), found.blocks, found.message_bits);
}

size_t frames_in(const char *name, size_t count, size_t size)
{
    if (count % size != 0)
        throw std::invalid_argument(fmt::format(
            "{:s}: found {:d} values; this matching takes a multiple of {:d}", name, count, size));
    return count / size;
}

flat_array<uint8_t> encode_matched(const matching &scheme, const flat_array<uint8_t> &bits)
{
    const size_t k = tanner_matching_k(scheme.get()), n = tanner_matching_n(scheme.get());
    const size_t frames = frames_in("bits", bits.size(), k);
    const tanner_cxx::matched_encoder_ptr encoder(
        checked(tanner_matched_encoder_create, scheme.get()));
    flat_array<uint8_t> sent(static_cast<py::ssize_t>(frames * n));
    for (size_t f = 0; f < frames; f++)
        checked(tanner_matched_encoder_run, encoder.get(), bits.data() + f * k,
                sent.mutable_data() + f * n);
    return sent;
}

using transmission = std::pair<matching, floats>;

py::tuple decode_matched(const std::vector<transmission> &all, const option_map &options)
{
    const tanner_matching *const first = all.at(0).first.get();
    const size_t k = tanner_matching_k(first);
    const size_t frames = frames_in("llrs", all[0].second.size(), tanner_matching_n(first));
    for (const auto &[scheme, llrs] : all)
        if (frames_in("llrs", llrs.size(), tanner_matching_n(scheme.get())) != frames)
            throw std::invalid_argument("earlier: each transmission must have as many frames");
    const auto decoder = tanner_cxx::make_matched_decoder(first, options);
    flat_array<uint8_t> bits(static_cast<py::ssize_t>(frames * k));
    std::vector<int64_t> reports;
    for (size_t f = 0; f < frames; f++) {
        notice_ctrl_c();
        tanner_matched_decoder_clear(decoder.get());
        for (const auto &[scheme, llrs] : all)
            checked(tanner_matched_decoder_add, decoder.get(), scheme.get(),
                    llrs.data() + f * tanner_matching_n(scheme.get()));
        const tanner_report &report = *tanner_matched_decoder_run(decoder.get());
        std::copy_n(report.bits, k, bits.mutable_data() + f * k);
        reports.insert(reports.end(), {report.ok, report.iterations, report.corrected,
                                       static_cast<int64_t>(k), true});
    }
    give_warnings(tanner_matched_decoder_warning, decoder.get());
    return py::make_tuple(bits, to_array(std::move(reports)));
}

void bind_matching(py::module_ &module)
{
    py::class_<matching>(module, "matching")
        .def(py::init(&make_nr))
        .def(py::init(&make_transport))
        .def(py::init(&matching::wifi))
        .def_property_readonly("k", attribute<matching, tanner_matching_k>,
                               "The number of message bits in a frame.")
        .def_property_readonly("n", attribute<matching, tanner_matching_n>,
                               "The number of transmitted bits for each frame.")
        .def_property_readonly("words", attribute<matching, tanner_matching_words>,
                               "The number of codewords that a frame is divided among.")
        .def_property_readonly(
            "code_name",
            [](const matching &self) {
                return text(tanner_code_name(tanner_matching_code(self.get())));
            },
            "The name of the block code.")
        .def_property_readonly(
            "positions",
            [](const matching &self) {
                return flat_array<uint32_t>(static_cast<py::ssize_t>(tanner_matching_n(self.get())),
                                            tanner_matching_positions(self.get()));
            },
            "For each transmitted bit, its index in the code's output before rate matching. That "
            "index runs on from one codeword to the next.");
    module.def("segment", segment);
    module.def("encode_matched", encode_matched);
    module.def("decode_matched", decode_matched);
    py::class_<matched_encoder, gr::block, gr::basic_block, matched_encoder::sptr>(
        module, "matched_encoder")
        .def(py::init(py::overload_cast<const matching &, const std::string &, bool>(
            &matched_encoder::make)));
    bind_made<matched_decoder, tunable>(module, "matched_decoder");
}

} // namespace

void bind_packets(py::module_ &module)
{
    py::class_<packet_settings>(module, "packet_settings")
        .def(py::init())
        .def_readwrite("puncture", &packet_settings::puncture)
        .def_readwrite("rates", &packet_settings::rates)
        .def_readwrite("order", &packet_settings::order)
        .def_readwrite("order_length", &packet_settings::order_length)
        .def_readwrite("history", &packet_settings::history)
        .def_readwrite("transmissions", &packet_settings::transmissions)
        .def_readwrite("memory", &packet_settings::memory)
        .def_readwrite("codes", &packet_settings::codes)
        .def_readwrite("code_key", &packet_settings::code_key)
        .def_readwrite("length_key", &packet_settings::length_key)
        .def_readwrite("frame_start_key", &packet_settings::frame_start_key);
    py::class_<codec>(module, "packet_codec")
        .def(py::init<const code &, option_map, const packet_settings &>())
        .def("size", &codec::size)
        .def("header_size", &codec::header_size)
        .def("encode", &codec::encode)
        .def("decode", &codec::decode);

    const char *const backlog_help =
        "Sets the most bytes of PDUs that may wait on the port `in`, or 0 for no limit.";
    bind_block<packet_encoder>(module, "packet_encoder")
        .def("set_backlog", &packet_encoder::set_backlog, backlog_help);
    bind_block<tagged_packet_encoder>(module, "tagged_packet_encoder");
    bind_made<packet_decoder, tunable>(module, "packet_decoder")
        .def("set_backlog", &packet_decoder::set_backlog, backlog_help);
    bind_made<tagged_packet_decoder, tunable>(module, "tagged_packet_decoder");
    bind_made<burst_packet_decoder, tunable>(module, "burst_packet_decoder");
    bind_matching(module);
    bind_status<packet_decoder, tagged_packet_decoder, burst_packet_decoder, matched_decoder>(
        module);
    bind_setters<packet_encoder, tagged_packet_encoder, packet_decoder, tagged_packet_decoder,
                 burst_packet_decoder>(module);
}

} // namespace bindings
