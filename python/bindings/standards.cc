// SPDX-License-Identifier: GPL-3.0-or-later
#include "live.h"

#include "cxx/bch.h"
#include "cxx/ccsds.h"

#include <gnuradio/tanner/bch.h>
#include <gnuradio/tanner/ccsds.h>

namespace bindings
{
namespace
{

struct outer_code {
    explicit outer_code(const code &inner) : core(tanner_cxx::make_bch(inner.get())) {}
    const tanner_bch *get() const { return core.get(); }

    tanner_cxx::bch_ptr core;
};

// Both work in place, on whole words.
void fill_bch_parity(const outer_code &bch, flat_array<uint8_t> words)
{
    uint8_t *const bits = words.mutable_data();
    for (size_t i = 0; i < static_cast<size_t>(words.size()); i += tanner_bch_n(bch.get()))
        tanner_bch_encode(bch.get(), bits + i, bits + i + tanner_bch_k(bch.get()));
}

py::array_t<int> correct_bch_words(const outer_code &bch, flat_array<uint8_t> words)
{
    std::vector<int> corrected;
    for (size_t i = 0; i < static_cast<size_t>(words.size()); i += tanner_bch_n(bch.get())) {
        notice_ctrl_c();
        corrected.push_back(tanner_bch_decode(bch.get(), words.mutable_data() + i));
    }
    return to_array(std::move(corrected));
}

py::array_t<uint8_t> cltu_bits(const code &code, const std::string &data, const std::string &tail)
{
    return to_array(tanner_cxx::encode_cltu(
        code.get(), reinterpret_cast<const uint8_t *>(data.data()), data.size(), tail));
}

// Returns the fields of each tanner.TransferFrame, and a warning or None.
py::tuple decode_ccsds(const code &code, const floats &llrs, bool qpsk,
                       const std::string &randomizer, const tanner_cxx::settings &options)
{
    const auto core = tanner_cxx::make_ccsds_decoder(code.get(), qpsk, randomizer, options);
    const tanner_ccsds_counts &counts = *tanner_ccsds_decoder_counts(core.get());
    py::list frames;
    tanner_cxx::collector<const tanner_ccsds_frame *> keep{[&](auto frame) {
        const py::gil_scoped_acquire lock;
        frames.append(
            py::make_tuple(py::bytes(reinterpret_cast<const char *>(frame->bytes), frame->count),
                           frame->ok, frame->position, frame->correlation, frame->iterations,
                           frame->corrected, counts.randomizer));
    }};
    tanner_error err{};
    const float *const values = llrs.data();
    const tanner_outcome outcome = feed(
        llrs.size(), 1 << 18,
        [&](size_t first, size_t count) {
            keep.call(tanner_ccsds_decoder_push, core.get(), values + first, count);
        },
        [&] { return keep.call_with(&err, tanner_ccsds_decoder_finish, core.get()); });
    if (counts.frames > 0 && counts.failed_frames == counts.frames)
        return py::make_tuple(
            frames, text("no frame is good: " + tanner_cxx::why_frames_fail(code.get(), counts)));
    return py::make_tuple(frames, warning_of(outcome, err));
}

} // namespace

void bind_standards(py::module_ &module)
{
    using namespace gr::tanner;
    py::class_<outer_code>(module, "bch")
        .def(py::init<const code &>())
        .def_property_readonly("n", attribute<outer_code, tanner_bch_n>)
        .def_property_readonly("k", attribute<outer_code, tanner_bch_k>)
        .def_property_readonly("t", attribute<outer_code, tanner_bch_t>);
    module.def("fill_bch_parity", fill_bch_parity);
    module.def("correct_bch_words", correct_bch_words);
    module.def("encode_cltu", cltu_bits);
    module.def("decode_ccsds", decode_ccsds);
    bind_block<bch_encoder>(module, "bch_encoder");
    bind_block<bch_decoder>(module, "bch_decoder");
    bind_block<cltu_encoder>(module, "cltu_encoder");
    bind_block<ccsds_decoder>(module, "ccsds_decoder");
    bind_status<bch_decoder, ccsds_decoder>(module);
}

} // namespace bindings
