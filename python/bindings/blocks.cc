// SPDX-License-Identifier: GPL-3.0-or-later
#include "live.h"

#include <gnuradio/tanner/block_decoder.h>
#include <gnuradio/tanner/depuncturer.h>
#include <gnuradio/tanner/encoder.h>
#include <gnuradio/tanner/error_rate.h>
#include <gnuradio/tanner/fec_decoder.h>
#include <gnuradio/tanner/fec_encoder.h>
#include <gnuradio/tanner/puncturer.h>
#include <gnuradio/tanner/stream_decoder.h>
#include <gnuradio/tanner/syndrome.h>

namespace bindings
{
void bind_blocks(py::module_ &module)
{
    using namespace gr::tanner;
    // These register the base classes.
    py::module_::import("gnuradio.gr");
    py::module_::import("gnuradio.fec");

    bind_block<encoder>(module, "encoder");
    bind_block<puncturer>(module, "puncturer")
        .def("set_pattern", &puncturer::set_pattern, unlocked);
    bind_block<depuncturer>(module, "depuncturer")
        .def("set_pattern", &depuncturer::set_pattern, unlocked);

    py::class_<decoder_status> status(module, "status");
    status.def_readonly("locked", &decoder_status::locked);
    for (const auto &[name, rate] : {std::pair{"fer", &decoder_status::fer},
                                     {"mean_iterations", &decoder_status::mean_iterations},
                                     {"channel_ber", &decoder_status::channel_ber},
                                     {"mbps", &decoder_status::mbps}})
        status.def_readonly(name, rate);
    for (const auto &[name, total] : {std::pair{"frames", &decoder_status::frames},
                                      {"failures", &decoder_status::failures},
                                      {"samples", &decoder_status::samples},
                                      {"bits", &decoder_status::bits},
                                      {"iterations", &decoder_status::iterations},
                                      {"channel_bits", &decoder_status::channel_bits},
                                      {"corrected_bits", &decoder_status::corrected_bits}})
        status.def_readonly(name, total);

    const py::class_<tunable, gr::block, gr::basic_block, std::shared_ptr<tunable>> base(module,
                                                                                         "tunable");
    module.def("options_of", &tunable::options, unlocked);
    module.def("set_options", &tunable::set_options, unlocked);

    py::class_<decoder, tunable, std::shared_ptr<decoder>>(module, "decoder")
        .def("latency", &decoder::latency, unlocked,
             "Returns the largest number of message bits by which the output can lag the input.");
    bind_made<block_decoder, decoder>(module, "block_decoder");
    bind_made<stream_decoder, decoder>(module, "stream_decoder");

    bind_block<syndrome_encoder>(module, "syndrome_encoder");
    bind_made<syndrome_decoder, tunable>(module, "syndrome_decoder");
    bind_status<decoder, syndrome_decoder>(module);
    bind_setters<encoder, decoder>(module);

    bind_made<fec_encoder, gr::fec::generic_encoder>(module, "fec_encoder");
    bind_made<fec_decoder, gr::fec::generic_decoder>(module, "fec_decoder");

    bind_block<error_rate>(module, "error_rate")
        .def("reset", &error_rate::reset, unlocked, "Clears the totals.");
    module.def(
        "error_counts",
        [](const error_rate &block) {
            const error_counts counts = block.counts();
            return std::tuple{counts.bits, counts.bit_errors, counts.frames, counts.frame_errors};
        },
        unlocked);
}

} // namespace bindings
