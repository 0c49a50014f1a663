// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "cxx/design.h"

#include <chrono>
#include <cmath>

namespace bindings
{
namespace
{

using namespace tanner_cxx;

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
    interruption stop;
    auto next = std::chrono::steady_clock::now();
    auto watch = [&](const char *stage, double done) {
        const auto now = std::chrono::steady_clock::now();
        if (now < next)
            return !stop.has_happened();
        next = now + std::chrono::milliseconds(50);
        return stop.attempt([&] {
            if (!progress.is_none())
                progress(stage, done);
        });
    };
    const auto call_watch = [](void *user, const char *stage, double done) {
        return (*static_cast<decltype(watch) *>(user))(stage, done);
    };
    tanner_error err{};
    tanner_outcome outcome = TANNER_FAILED;
    {
        const py::gil_scoped_release unlock;
        outcome =
            tanner_design_run(design.get(), code ? code->get() : nullptr, call_watch, &watch, &err);
    }
    stop.raise();
    const py::object warning = warning_of(outcome, err);
    tanner_code *made = tanner_design_take_code(design.get());
    const py::cpp_function save([design](const std::string &path) {
        tanner_error fault{};
        return warning_of(tanner_design_save(design.get(), path.c_str(), &fault), fault);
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
