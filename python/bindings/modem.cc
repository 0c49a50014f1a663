// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "cxx/modem.h"

#include <gnuradio/tanner/deframer.h>
#include <gnuradio/tanner/deinterleaver.h>
#include <gnuradio/tanner/demapper.h>
#include <gnuradio/tanner/framer.h>
#include <gnuradio/tanner/interleaver.h>
#include <gnuradio/tanner/mapper.h>

#include <pybind11/complex.h>

namespace bindings
{
namespace
{

using gr::tanner::constellation;
using samples = flat_array<gr_complex>;

size_t count_symbols(const constellation &c, const samples &symbols)
{
    return symbols.size() / tanner_constellation_samples(c.get());
}

samples list_points(const constellation &c)
{
    const size_t count = tanner_constellation_samples(c.get())
                         << tanner_constellation_bits(c.get());
    return samples(static_cast<py::ssize_t>(count),
                   reinterpret_cast<const gr_complex *>(tanner_constellation_points(c.get())));
}

samples map(const constellation &c, const flat_array<uint8_t> &bits)
{
    const size_t count = bits.size() / tanner_constellation_bits(c.get());
    samples symbols(static_cast<py::ssize_t>(count * tanner_constellation_samples(c.get())));
    checked(tanner_map, c.get(), bits.data(), count,
            reinterpret_cast<float *>(symbols.mutable_data()));
    return symbols;
}

floats demap(const constellation &c, const std::string &demapping, const samples &symbols,
             double gain, double noise_power, const std::optional<floats> &fading,
             const std::optional<floats> &priors)
{
    const auto core = tanner_cxx::make_demapper(c.get(), demapping);
    const size_t count = count_symbols(c, symbols);
    floats llrs(static_cast<py::ssize_t>(count * tanner_constellation_bits(c.get())));
    float *const values = llrs.mutable_data();
    {
        const py::gil_scoped_release unlock;
        tanner_demap(core.get(), reinterpret_cast<const float *>(symbols.data()), count,
                     {gain, noise_power}, fading ? fading->data() : nullptr,
                     priors ? priors->data() : nullptr, values);
    }
    return llrs;
}

py::tuple estimate(const constellation &c, const samples &symbols)
{
    const tanner_level level = tanner_demapper_estimate(
        tanner_cxx::make_demapper(c.get(), "exact").get(),
        reinterpret_cast<const float *>(symbols.data()), count_symbols(c, symbols));
    return py::make_tuple(level.gain, level.noise_power);
}

flat_array<uint32_t> list_order(const std::string &kind, size_t length, size_t columns,
                                uint64_t seed)
{
    const auto made = tanner_cxx::make_interleaver(kind, length, columns, seed);
    return flat_array<uint32_t>(static_cast<py::ssize_t>(length),
                                tanner_interleaver_order(made.get()));
}

} // namespace

void bind_modem(py::module_ &module)
{
    using namespace gr::tanner;
    py::class_<constellation>(module, "constellation")
        .def(py::init<const std::string &>())
        .def(py::init<const constellation &>())
        .def(py::init<const std::vector<gr_complex> &, const std::vector<int> &, size_t>());
    module.def("constellation_names", list_names<tanner_constellation_name>);
    module.def("describe", [](const constellation &c) {
        return py::make_tuple(tanner_constellation_kind(c.get()),
                              tanner_constellation_bits(c.get()),
                              tanner_constellation_samples(c.get()), list_points(c));
    });
    module.def("map", map);
    module.def("demap", demap);
    module.def("estimate", estimate);
    module.def("interleaver_order", list_order);
    module.def("marker_bits", tanner_cxx::marker_bits);

    bind_block<mapper>(module, "mapper")
        .def("set_constellation", &mapper::set_constellation, unlocked);
    bind_made<demapper, tunable>(module, "demapper")
        .def("set_constellation", &demapper::set_constellation, unlocked)
        .def("snr_db", &demapper::snr_db, unlocked, "Returns Es/N0 in dB at the present level.");
    module.def(
        "demapper_level",
        [](const demapper &block) {
            const tanner_level level = block.level();
            return std::pair{level.gain, level.noise_power};
        },
        unlocked);
    bind_block<interleaver>(module, "interleaver");
    bind_block<deinterleaver>(module, "deinterleaver");
    bind_block<framer>(module, "framer");
    bind_block<deframer>(module, "deframer");
}

} // namespace bindings
