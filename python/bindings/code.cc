// SPDX-License-Identifier: GPL-3.0-or-later
#include "interruptible.h"

namespace bindings
{
namespace
{

using indices = flat_array<uint32_t>;

// Transpose, clear denominators, lifting size, format and variable.
using reading =
    std::tuple<bool, bool, size_t, std::optional<std::string>, std::optional<std::string>>;

// The result points into `given`.
tanner_reading as_reading(const reading &given)
{
    const auto &[transpose, clear_denominators, lifting, format, variable] = given;
    const unsigned flags = (transpose ? TANNER_READ_TRANSPOSE : 0) |
                           (clear_denominators ? TANNER_READ_CLEAR_DENOMINATORS : 0);
    return {flags, lifting, format ? format->c_str() : nullptr,
            variable ? variable->c_str() : nullptr};
}

template <auto get, auto count>
indices columns(const code &self)
{
    return indices(static_cast<py::ssize_t>(count(self.get())), get(self.get()));
}

py::tuple list_ones(const code &self)
{
    const auto ones = static_cast<py::ssize_t>(tanner_code_ones(self.get()));
    indices row(ones), column(ones), delay(ones);
    tanner_code_list_ones(self.get(), row.mutable_data(), column.mutable_data(),
                          delay.mutable_data());
    return py::make_tuple(row, column, delay);
}

std::pair<size_t, uint64_t> girth(const code &self)
{
    return interruptible([self] {
        std::pair<size_t, uint64_t> found;
        checked(tanner_code_girth, self.get(), &found.first, &found.second);
        return found;
    });
}

std::vector<std::tuple<uint32_t, uint32_t, uint32_t>> shortest_cycle(const code &self)
{
    constexpr size_t usual_room = 100;
    std::vector<tanner_one> cycle;
    size_t length = usual_room;
    uint64_t cycles = 0;
    while (length > cycle.size()) {
        cycle.resize(length);
        checked(tanner_code_shortest_cycle, self.get(), &length, &cycles, cycle.data(),
                cycle.size());
    }
    std::vector<std::tuple<uint32_t, uint32_t, uint32_t>> ones(length);
    for (size_t i = 0; i < length; i++)
        ones[i] = {cycle[i].row, cycle[i].column, cycle[i].delay};
    return ones;
}

template <auto make>
code with_columns(const code &old, const indices &list)
{
    const py::gil_scoped_release released;
    return code(checked(make, old.get(), list.data(), list.size()));
}

template <auto make>
code as_block(const code &old, size_t instants)
{
    return interruptible([old, instants] { return code(checked(make, old.get(), instants)); });
}

std::string fingerprint(const code &self)
{
    char digits[65];
    tanner_code_fingerprint(self.get(), digits);
    return digits;
}

py::object warning(const code &self)
{
    const char *message = tanner_code_warning(self.get());
    return message ? py::object(text(message)) : py::none();
}

py::object export_code(const code &self, const std::string &path)
{
    tanner_error err{};
    return warning_of(tanner_code_export(self.get(), path.c_str(), &err), err);
}

void bind_sources(py::module_ &module)
{
    module.def("open_code", [](const std::string &name, const reading &given) {
        return interruptible([=] {
            const tanner_reading how = as_reading(given);
            return code(checked(tanner_code_open_as, name.c_str(), &how));
        });
    });
    module.def("parse_code",
               [](const std::string &content, const std::string &label, const reading &given) {
                   return interruptible([=] {
                       const tanner_reading how = as_reading(given);
                       return code(checked(tanner_code_parse_as, content.data(), content.size(),
                                           label.c_str(), &how));
                   });
               });
    module.def(
        "file_needs_python",
        [](const std::string &path) { return tanner_file_needs_python(path.c_str()); }, unlocked);
    module.def("code_from_ones",
               [](size_t rows, size_t columns, const indices &row, const indices &column) {
                   const py::gil_scoped_release released;
                   return code(checked(tanner_code_from_ones, rows, columns, row.data(),
                                       column.data(), std::min(row.size(), column.size())));
               });
    module.def("code_with_info", with_columns<tanner_code_with_info>);
    module.def("code_with_message_order", with_columns<tanner_code_with_message_order>);
    module.def(
        "code_with_sent_parts",
        [](const code &old, const std::string &parts) {
            return code(checked(tanner_code_with_sent_parts, old.get(), parts.c_str()));
        },
        unlocked);
    module.def("code_with_punctured", with_columns<tanner_code_with_punctured>);
    module.def("code_terminated", as_block<tanner_code_terminated>);
    module.def("code_tail_biting", as_block<tanner_code_tail_biting>);
}

} // namespace

void bind_code(py::module_ &module)
{
    py::class_<code>(module, "code")
        .def(py::init<const code &>())
        .def_property_readonly(
            "name", [](const code &self) { return text(tanner_code_name(self.get())); },
            "The built-in name, or a name that tells where the matrix came from.")
        .def_property_readonly(
            "is_convolutional", attribute<code, tanner_code_is_convolutional>,
            "True for a convolutional (spatially coupled) code, and False for a block code.")
        .def_property_readonly("n", attribute<code, tanner_code_n>,
                               "The number of bits that are transmitted for each frame or instant.")
        .def_property_readonly("k", attribute<code, tanner_code_k>,
                               "The number of message bits in each frame or instant.")
        .def_property_readonly(
            "columns", attribute<code, tanner_code_columns>,
            "The number of columns of H (variable nodes), including the punctured ones.")
        .def_property_readonly("checks", attribute<code, tanner_code_checks>,
                               "The number of rows of H (check nodes), including redundant ones.")
        .def_property_readonly("rank", attribute<code, tanner_code_rank>,
                               "The rank of the parity-check matrix H.")
        .def_property_readonly(
            "ones", attribute<code, tanner_code_ones>,
            "The number of ones in H, or of terms in H(D): the edges of the Tanner graph.")
        .def_property_readonly("memory", attribute<code, tanner_code_memory>,
                               "The highest power of D in H(D), or 0 for a block code.")
        .def_property_readonly("period", attribute<code, tanner_code_period>,
                               "The number of instants after which a time-varying code repeats, or "
                               "1 for any other code. `checks` and `ones` count a whole period.")
        .def_property_readonly("dummies", attribute<code, tanner_code_dummies>,
                               "The number of dummy columns, which were added at the end of H(D) "
                               "to replace its fractions and its entries with many terms.")
        .def_property_readonly(
            "tail", attribute<code, tanner_code_tail>,
            "The number of instants in the tail of a terminated stream, or 0 for a block code.")
        .def_property_readonly(
            "circulant", attribute<code, tanner_code_circulant>,
            "The lifting size (circulant size) of a quasi-cyclic block code, or 1 for any other.")
        .def_property_readonly("info", columns<tanner_code_info_columns, tanner_code_k>,
                               "The column of each of the k message bits.")
        .def_property_readonly("sent", columns<tanner_code_sent_columns, tanner_code_n>,
                               "The n columns that are transmitted, in ascending order.")
        .def_property_readonly("fingerprint", fingerprint,
                               "A SHA-256 hash that identifies the matrix, as hexadecimal text.")
        .def("girth", girth,
             "Returns the length of the shortest cycles in the Tanner graph and their number, or "
             "(0, 0) if it has no cycles.")
        .def(
            "shortest_cycle",
            [](const code &self) { return interruptible([self] { return shortest_cycle(self); }); },
            "Returns the row, column and delay of each edge on one shortest cycle, in order.")
        .def("list_ones", list_ones,
             "Returns three arrays: the row, column and delay of each one in H, or term of H(D).");
    module.def("code_warning", warning);
    module.def("export_code", export_code);
    bind_sources(module);
}

} // namespace bindings
