// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

namespace bindings
{
namespace
{

py::list list_options()
{
    py::list rows;
    for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
        rows.append(option_row(*option));
    return rows;
}

void translate(std::exception_ptr thrown)
{
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const tanner_cxx::file_error &error) {
        PyErr_SetObject(PyExc_OSError, text(error.what()).ptr());
    } catch (const std::invalid_argument &error) {
        PyErr_SetObject(PyExc_ValueError, text(error.what()).ptr());
    }
}

} // namespace

py::tuple option_row(const tanner_option &option)
{
    py::list choices;
    for (const char *const *choice = option.choices; choice && *choice; choice++)
        choices.append(*choice);
    py::list users;
    for (const auto &[bit, user] : {std::pair{TANNER_FOR_ENCODER, "encoder"},
                                    std::pair{TANNER_FOR_BLOCK_DECODER, "block_decoder"},
                                    std::pair{TANNER_FOR_STREAM_DECODER, "stream_decoder"}})
        if (option.applies_to & bit)
            users.append(user);
    const char *const types[] = {"choice", "switch", "integer", "number", "text", "numbers"};
    return py::make_tuple(option.name, types[option.type], option.default_value, py::tuple(choices),
                          option.least, option.most, py::tuple(users), option.help);
}

} // namespace bindings

PYBIND11_MODULE(_bindings, module)
{
    using namespace bindings;
    py::register_local_exception_translator(translate);
    module.def("version", tanner_version);
    module.def("isa", [] { return checked(tanner_isa); });
    module.def("builtin_names", list_names<tanner_builtin_name>);
    module.def("option_table", list_options);
    bind_code(module);
    bind_arrays(module);
    bind_blocks(module);
    bind_packets(module);
    bind_modem(module);
    bind_standards(module);
    bind_psk(module);
    bind_radio(module);
    bind_iterative(module);
    bind_simulate(module);
    bind_design(module);
}
