// SPDX-License-Identifier: GPL-3.0-or-later
// The compiled half of the Python package. It trusts python/tanner to have checked the types.
#ifndef TANNER_PYTHON_BINDINGS_H
#define TANNER_PYTHON_BINDINGS_H

#include "cxx/collector.h"
#include "cxx/core.h"

#include <gnuradio/block.h>
#include <gnuradio/tanner/code.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace bindings
{

namespace py = pybind11;

template <class T>
using flat_array = py::array_t<T, py::array::c_style>;
using floats = flat_array<float>;
using gr::tanner::code;
using tanner_cxx::checked;

// The core quotes paths and the lines of files, which need not be UTF-8.
inline py::str text(const std::string &bytes)
{
    return py::bytes(bytes).attr("decode")("utf-8", "backslashreplace");
}

// Throws on a failure. Returns the message of a warning, else None.
inline py::object warning_of(tanner_outcome outcome, const tanner_error &err)
{
    if (outcome == TANNER_FAILED)
        tanner_cxx::raise(err);
    return outcome == TANNER_WARNING ? py::object(text(err.message)) : py::none();
}

// Passes on all that `next_warning` has to say, in the name of whoever called the public function.
template <class Decoder>
void give_warnings(bool (*next_warning)(Decoder *, tanner_error *), Decoder *decoder)
{
    for (tanner_error warning; next_warning(decoder, &warning);)
        py::module_::import("warnings")
            .attr("warn")(text(warning.message), py::arg("stacklevel") = 2);
}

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

inline void notice_ctrl_c()
{
    if (PyErr_CheckSignals() != 0)
        throw py::error_already_set();
}

// Calls `push(first, count)` on `total` items and then `finish()`, without the GIL. The items go
// in pieces, so that Ctrl-C is noticed.
template <class Push, class Finish>
tanner_outcome feed(size_t total, size_t piece, Push push, Finish finish)
{
    for (size_t done = 0; done < total; done += piece) {
        notice_ctrl_c();
        const py::gil_scoped_release released;
        push(done, std::min(piece, total - done));
    }
    const py::gil_scoped_release released;
    return finish();
}

// A property that a function of the core gives of a handle.
template <class Handle, auto get>
auto attribute(const Handle &self)
{
    return get(self.get());
}

// Whatever Python raises in a long run, Ctrl-C too, stops the run in good order and is raised after
// it.
class interruption
{
public:
    // Runs `action` with the GIL, and returns whether the run may go on.
    template <class Action>
    bool attempt(Action action) noexcept
    {
        try {
            if (!d_raised) {
                const py::gil_scoped_acquire lock;
                notice_ctrl_c();
                action();
            }
        } catch (...) {
            d_raised = std::current_exception();
        }
        return !d_raised;
    }

    bool has_happened() const { return d_raised != nullptr; }
    void raise() const
    {
        if (d_raised)
            std::rethrow_exception(d_raised);
    }

private:
    std::exception_ptr d_raised;
};

// The names that `name_at` gives from index 0 on, until NULL.
template <auto name_at>
std::vector<std::string> list_names()
{
    std::vector<std::string> names;
    while (const char *name = name_at(names.size()))
        names.emplace_back(name);
    return names;
}

// A class whose constructor in Python is its make().
template <class Class, class... Bases>
auto bind_made(py::module_ &module, const char *name)
{
    return py::class_<Class, Bases..., std::shared_ptr<Class>>(module, name)
        .def(py::init(&Class::make));
}

template <class Block, class Base = gr::block>
auto bind_block(py::module_ &module, const char *name)
{
    return bind_made<Block, Base, gr::basic_block>(module, name);
}

// For calls that take long, or wait for a block's thread while a Python block needs the GIL.
inline const py::call_guard<py::gil_scoped_release> unlocked;

// The fields of tanner.Option.
py::tuple option_row(const tanner_option &option);

void bind_code(py::module_ &module);
void bind_arrays(py::module_ &module);
void bind_blocks(py::module_ &module);
void bind_packets(py::module_ &module);
void bind_modem(py::module_ &module);
void bind_standards(py::module_ &module);
void bind_psk(py::module_ &module);
void bind_radio(py::module_ &module);
void bind_iterative(py::module_ &module);
void bind_simulate(py::module_ &module);
void bind_design(py::module_ &module);

} // namespace bindings

#endif
