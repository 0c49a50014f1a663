// SPDX-License-Identifier: GPL-3.0-or-later
// tanner bench: what is timed, and the table.
#include "commands.h"
#include "process.h"
#include "timing.h"

#include "cxx/driver/text.h"

#include <dlfcn.h>

#include <iomanip>
#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr int fixed_iterations = 10;
constexpr const char *baseline_for_streams = "wimax-2304-1/2";

using baseline_maker = decltype(&tanner_make_baseline);

// The module stays loaded, since what it makes runs its code.
baseline_maker load_baseline()
{
    const auto path = find_companion("itpp.so");
    if (!path) {
        std::cout << "IT++ is not timed: this build was made without it (libitpp-dev).\n";
        return nullptr;
    }
    void *module = dlopen(path->c_str(), RTLD_NOW);
    void *maker = module ? dlsym(module, "tanner_make_baseline") : nullptr;
    if (!maker)
        std::cout << "IT++ is not timed: " << dlerror() << '\n';
    return reinterpret_cast<baseline_maker>(maker);
}

void print_row(const std::string &what, const std::string &stop,
               const std::vector<std::string> &figures)
{
    std::cout << std::left << std::setw(34) << what << ' ' << std::setw(5) << stop << std::right;
    for (const auto &figure : figures)
        std::cout << ' ' << std::setw(10) << figure;
    std::cout << '\n';
    flush_results();
}

void print_speed(const std::string &what, const std::string &stop, const speed &found,
                 const std::optional<speed> &itpp)
{
    print_row(what, stop,
              {with_decimals(found.bits_per_second / 1e6, 2),
               with_decimals(found.edges_per_second / 1e9, 4),
               itpp ? with_decimals(found.edges_per_second / itpp->edges_per_second, 0) : "-",
               with_decimals(found.iterations, 2), join(std::setprecision(2), found.ber)});
}

// Offset min-sum and the default rule, each with a fixed count of iterations and with early stop,
// as far as the given options leave those open.
std::vector<decoder_ptr> make_decoders(const tanner_code *code, const settings &given)
{
    const auto open = [&](const char *name, const std::vector<std::string> &values) {
        return given.count(name) ? std::vector{given.at(name)} : values;
    };
    std::vector<std::string> rules = {"offset-min-sum", "sum-product"};
    if (given.count("offset"))
        rules = {"offset-min-sum"};
    if (given.count("factor"))
        rules = {"normalized-min-sum"};

    std::vector<decoder_ptr> decoders;
    for (const auto &rule : open("rule", rules)) {
        for (const auto &early_stop : open("early_stop", {"off", "on"})) {
            settings options = given;
            options["rule"] = rule;
            options["early_stop"] = early_stop;
            if (early_stop == "off")
                options.emplace("iterations", std::to_string(fixed_iterations));
            decoders.push_back(make_decoder(code, options));
        }
    }
    return decoders;
}

// Prints the head of the table, and in it IT++'s row if there is one.
std::optional<speed> begin_table(const tanner_code *code, baseline_maker make_baseline,
                                 const workload &ours, double seconds)
{
    const bool is_stream = tanner_code_is_convolutional(code);
    const code_ptr stand_in =
        is_stream && make_baseline ? open_code(baseline_for_streams) : nullptr;
    const tanner_code *block = stand_in ? stand_in.get() : code;
    const std::unique_ptr<baseline> itpp(make_baseline ? make_baseline(block, fixed_iterations)
                                                       : nullptr);
    std::cout << '\n' << tanner_code_name(code) << " at Eb/N0 " << ours.ebn0_db() << " dB";
    if (itpp)
        std::cout << "; IT++ runs bp_decode on " << (is_stream ? "the block code " : "")
                  << tanner_code_name(block);
    else if (make_baseline)
        std::cout << "; IT++ cannot hold this code";
    std::cout << '\n';
    print_row("coder", "stop", {"Mb/s", "G edges/s", "x IT++", "iterations", "BER"});
    if (!itpp)
        return std::nullopt;
    const speed found = workload(block, "", ours.ebn0_db(), seconds).time_baseline(*itpp);
    print_speed("IT++ flooding sum-product", "fixed", found, found);
    return found;
}

} // namespace

status run_bench(arguments &call)
{
    call.add_value("ebn0", "DB",
                   "The noise level. Default: 1.8 dB above the capacity limit, "
                   "which is 2 dB at rate 1/2.");
    call.add_value("seconds", "S", "The time for each row, spent in three turns. Default: 0.6.");
    call.add_code_flags();
    call.add_options(for_decoders, {"ending", "padding"});
    call.parse();
    const auto ebn0_db = call.number("ebn0", -100, 100);
    const double seconds = call.number("seconds", 0.001, 3600).value_or(0.6);
    const auto options = call.options();
    const auto named = call.operand(0);
    if (!named)
        call.refuse_code_flags();

    std::vector<std::pair<code_ptr, std::vector<decoder_ptr>>> subjects;
    for (const auto &name :
         named ? std::vector{*named} : std::vector<std::string>{"cc-203-1/2", "wifi-1944-1/2"}) {
        auto code = call.code(name);
        auto decoders = make_decoders(code.get(), options);
        subjects.emplace_back(std::move(code), std::move(decoders));
    }

    std::cout << "tanner " << tanner_version() << ", " << checked(tanner_isa)
              << ", one thread; float input and bit output are timed.\n";
    const baseline_maker make_baseline = load_baseline();
    for (const auto &[code, decoders] : subjects) {
        const workload load(code.get(), call.text("puncture").value_or(""), ebn0_db, seconds);
        const auto itpp = begin_table(code.get(), make_baseline, load, seconds);
        for (const auto &decoder : decoders) {
            const auto in_force = [options =
                                       tanner_decoder_options(decoder.get())](const char *name) {
                return std::string(tanner_options_get(options, name));
            };
            print_speed(
                join(in_force("precision"), ' ', in_force("schedule"), ' ', in_force("rule")),
                in_force("early_stop") == "on" ? "early" : "fixed",
                load.time_decoder(decoder.get()), itpp);
        }
        print_row("encoder", "-", {with_decimals(load.time_encoder().bits_per_second / 1e6, 2)});
    }
    return success;
}

} // namespace tanner_command
