// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "cxx/design.h"

#include <gnuradio/tanner/code.h>

#include <chrono>
#include <cmath>

namespace bindings
{
namespace
{

using namespace tanner_cxx;

// Whatever Python raises meanwhile, Ctrl-C too, stops the run in good order and is raised after it.
struct watcher {
    py::object progress;
    std::exception_ptr raised;
    std::chrono::steady_clock::time_point next;

    static bool look(void *user, const char *stage, double done)
    {
        auto &self = *static_cast<watcher *>(user);
        const auto now = std::chrono::steady_clock::now();
        if (self.raised || now < self.next)
            return !self.raised;
        self.next = now + std::chrono::milliseconds(50);
        const py::gil_scoped_acquire lock;
        try {
            if (PyErr_CheckSignals() != 0)
                throw py::error_already_set();
            if (!self.progress.is_none())
                self.progress(stage, done);
        } catch (const py::error_already_set &) {
            self.raised = std::current_exception();
        }
        return !self.raised;
    }
};

py::dict results_of(const tanner_design *design)
{
    py::dict results;
    for (size_t i = 0; const char *key = tanner_design_key(design, i); i++) {
        size_t count = 0;
        const double number = tanner_design_number(design, key);
        if (const double *list = tanner_design_list(design, key, &count))
            results[key] = flat_array<double>(static_cast<py::ssize_t>(count), list);
        else if (std::isnan(number))
            results[key] = text(tanner_design_text(design, key));
        else
            results[key] = number;
    }
    return results;
}

// Gives the results, the code or None, a function that saves the rest, and the warning or None.
py::tuple run(const std::string &task, const gr::tanner::code *code, const settings &options,
              const py::object &progress)
{
    const std::shared_ptr<tanner_design> design = make_design(task, options);
    watcher watch{progress, {}, {}};
    tanner_error err{};
    tanner_outcome outcome = TANNER_FAILED;
    {
        const py::gil_scoped_release unlock;
        outcome = tanner_design_run(design.get(), code ? code->get() : nullptr, watcher::look,
                                    &watch, &err);
    }
    if (watch.raised)
        std::rethrow_exception(watch.raised);
    const py::object warning = caveat(outcome, err);
    tanner_code *made = tanner_design_take_code(design.get());
    const py::cpp_function save([design](const std::string &path) {
        tanner_error fault{};
        return caveat(tanner_design_save(design.get(), path.c_str(), &fault), fault);
    });
    return py::make_tuple(results_of(design.get()),
                          made ? py::cast(gr::tanner::code(made)) : py::none(), save, warning);
}

py::list list_task_options(const std::string &task)
{
    const design_ptr design = make_design(task);
    py::list rows;
    for (size_t i = 0; const tanner_option *option = tanner_design_option_at(design.get(), i); i++)
        rows.append(option_row(*option));
    return rows;
}

} // namespace

void bind_design(py::module_ &module)
{
    module.def("run_design", run);
    module.def("design_options", list_task_options);
}

} // namespace bindings
