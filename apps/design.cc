// SPDX-License-Identifier: GPL-3.0-or-later
// tanner threshold, distance and design. The flags and results of each task come from the library.
#include "commands.h"
#include "process.h"

#include "cxx/design.h"
#include "cxx/driver/output_file.h"
#include "cxx/driver/text.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <iomanip>
#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;
using namespace std::chrono_literals;

namespace
{

// One line that is rewritten on a terminal, and a new line now and then in a log.
struct design_progress {
    static bool show(void *user, const char *stage, double done)
    {
        auto &self = *static_cast<design_progress *>(user);
        if (!self.quiet && std::chrono::steady_clock::now() >= self.next) {
            const std::string line = join(stage, ": ", static_cast<int>(100 * done), '%');
            std::cerr << (self.terminal ? '\r' + line + "\033[K" : line + '\n');
            self.next = std::chrono::steady_clock::now() + (self.terminal ? 200ms : 10s);
            self.shown = true;
        }
        self.lacks_circulants =
            self.needs_circulants && tanner_design_number(self.needs_circulants, "circulant") == 1;
        return !caught_signal() && !self.lacks_circulants;
    }

    void wipe() const { std::cerr << (terminal && shown ? "\r\033[K" : ""); }

    bool quiet = false, lacks_circulants = false, terminal = isatty(STDERR_FILENO), shown = false;
    const tanner_design *needs_circulants = nullptr;
    std::chrono::steady_clock::time_point next =
        std::chrono::steady_clock::now() + (terminal ? 1s : 5s);
};

std::string ending_of(const std::string &path)
{
    std::string ending = std::filesystem::path(path).extension();
    std::transform(ending.begin(), ending.end(), ending.begin(),
                   [](unsigned char letter) { return std::tolower(letter); });
    return ending;
}

std::string one_of(const std::string &words)
{
    return words.find(' ') == std::string::npos ? words : "one of " + words;
}

// A file of degrees is easily taken for a code.
code_ptr code_of(const arguments &call, bool takes_degrees)
{
    try {
        return call.operand(0) ? call.code() : nullptr;
    } catch (const std::invalid_argument &error) {
        if (takes_degrees && std::filesystem::is_regular_file(*call.operand(0)))
            refuse(error.what(), ". A file of degrees goes behind --degrees");
        throw;
    }
}

// Finds out before a long run, and not after it.
void check_output(const tanner_design_task &task, const std::string &path)
{
    const auto endings = split(task.endings ? task.endings : "", ' ');
    if (task.endings && !std::count(endings.begin(), endings.end(), ending_of(path)))
        refuse(path, ": the ending gives the format; use ", one_of(task.endings));
    const auto kind = std::filesystem::status(path);
    if (path == "-" || (exists(kind) && !is_regular_file(kind)))
        refuse("-o: found '", path, "'; name a plain file");
    const output_file trial(path);
}

// Reads the call, does the work and prints the results.
design_ptr run_task(const std::string &name, arguments &call)
{
    design_ptr design = make_design(name);
    const tanner_design_task &task = *tanner_design_task_of(design.get());
    call.add_value("output,o", "FILE", task.product);
    for (size_t i = 0; const tanner_option *option = tanner_design_option_at(design.get(), i); i++)
        call.add_option(*option);
    if (*task.operand)
        call.add_code_flags();
    const bool threshold = name == "threshold";
    if (threshold)
        call.add_rate_flag();
    call.add_switch("quiet,q", "Do not show the progress.");
    call.parse();

    const code_ptr code = code_of(call, threshold);
    if (!code)
        call.refuse_code_flags();
    set_options(design.get(), threshold ? call.options(code.get()) : call.options());
    if (threshold && call.has("output") && !call.has("ber-after"))
        set_options(design.get(), {{"chart", "on"}});
    if (call.has("output"))
        check_output(task, *call.text("output"));
    else if (task.endings)
        refuse("-o FILE is missing; name the code's file, ending in ", one_of(task.endings));

    if (name == "block" && call.has("unsent") && ending_of(*call.text("output")) != ".qc")
        refuse(*call.text("output"), ": only .qc can say which columns are not sent; use that "
                                     "ending, or leave --unsent out");

    design_progress progress;
    progress.quiet = call.has("quiet");
    if (ending_of(call.text("output").value_or("")) == ".qc")
        progress.needs_circulants = design.get();
    catch_signals();
    tanner_error err{};
    const auto outcome =
        tanner_design_run(design.get(), code.get(), design_progress::show, &progress, &err);
    progress.wipe();
    if (caught_signal())
        throw interrupted{"nothing is written"};
    if (progress.lacks_circulants)
        refuse(*call.text("output"),
               ": this code has no circulants, so .qc cannot hold it; use .alist, or a length and "
               "a number of message bits with a large common divisor");
    settle(outcome, err);

    for (size_t i = 0; const char *key = tanner_design_key(design.get(), i); i++)
        if (const char *text = tanner_design_text(design.get(), key))
            std::cout << key << ": " << text << '\n';
    flush_results();
    return design;
}

void save(const tanner_design *design, const std::string &path)
{
    tanner_error err{};
    settle(tanner_design_save(design, path.c_str(), &err), err);
}

const char *axis_of(const tanner_design *design)
{
    return tanner_design_text(design, "threshold_db") ? "ebn0_db" : "probability";
}

void print_error_rates(const tanner_design *design)
{
    size_t count = 0;
    const double *rows = tanner_design_list(design, "error_rates", &count);
    if (rows)
        std::cout << '\n' << axis_of(design) << ",iterations,ber\n";
    for (size_t i = 0; i < count; i += 3)
        std::cout << join(rows[i], ',', rows[i + 1], ',', std::setprecision(4), rows[i + 2], '\n');
}

[[noreturn]] void draw_chart(const tanner_design *design, const std::string &path)
{
    const char *const title = tanner_design_text(design, "chart");
    std::vector<std::string> words = {path, title ? title : axis_of(design)};
    for (size_t i = 0, count = 0; const char *key = tanner_design_key(design, i); i++) {
        const double *list = tanner_design_list(design, key, &count);
        if (list)
            words.emplace_back(key);
        for (size_t index = 0; index < count; index++)
            words.back() += join(' ', list[index]);
    }
    hand_over("chart.py", words);
}

bool is_command(const std::string &task)
{
    return task == "threshold" || task == "distance";
}

void print_tasks(std::ostream &out)
{
    out << "Usage: tanner design TASK [CODE] [FLAG...] -o FILE\n";
    print_paragraph(out, "Each task prints its results, and writes what it made to FILE. 'tanner "
                         "design TASK --help' lists a task's flags.");
    std::vector<help_row> rows;
    for (size_t i = 0; const tanner_design_task *task = tanner_design_task_at(i); i++)
        if (!is_command(task->name))
            rows.push_back({join(task->name, ' ', task->operand), task->summary});
    print_rows(out, "Tasks", rows);
}

} // namespace

status run_threshold(arguments &call)
{
    const design_ptr design = run_task("threshold", call);
    const auto path = call.text("output");
    const std::string ending = ending_of(path.value_or(""));
    if (ending == ".png" || ending == ".svg" || ending == ".pdf")
        draw_chart(design.get(), *path);
    if (path)
        save(design.get(), *path);
    else
        print_error_rates(design.get());
    return success;
}

status run_distance(arguments &call)
{
    const design_ptr design = run_task("distance", call);
    if (const auto path = call.text("output"))
        save(design.get(), *path);
    return success;
}

status run_design(arguments &call)
{
    const auto &words = call.words();
    if (tanner_design_task_at(0) && (words.empty() || words[0] == "--help" || words[0] == "-h")) {
        print_tasks(words.empty() ? std::cerr : std::cout);
        return words.empty() ? bad_call : success;
    }
    const std::string name = words.empty() ? "" : words[0];
    if (is_command(name))
        refuse("'", name, "' is a command of its own; use 'tanner ", name, "'");
    const tanner_design_task &task = *tanner_design_task_of(make_design(name).get());
    arguments inner("design " + name, task.operand, task.summary, "",
                    {words.begin() + 1, words.end()});
    const design_ptr design = run_task(name, inner);
    if (const auto path = inner.text("output"))
        save(design.get(), *path);
    return success;
}

} // namespace tanner_command
