// SPDX-License-Identifier: GPL-3.0-or-later
// tanner bench: what is timed, and the table.
#include "bench_modem.h"
#include "commands.h"
#include "process.h"
#include "timing.h"

#include "cxx/driver/text.h"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <random>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr int fixed_iterations = 10;
// IT++ decodes this code in place of a stream. gr-fec is slow to load, and decodes no other.
constexpr const char *reference_code = "wimax-2304-1/2";
constexpr const char *unstructured_code = "random (3,6) matrix of 8000 bits";

struct subject {
    std::string name;
    std::optional<double> ebn0_db, low_ebn0_db; // At the second, only early stop is timed.
    bool lone = false;
};

std::vector<subject> whole_table()
{
    return {
        {"cc-203-1/2", 2, {}},
        {"wifi-1944-1/2", 2, 1.6},
        {reference_code, 2, 1.6},
        {unstructured_code, 2, 1.6},
        {"dvbs2-normal-1/2", 1.3, 0.97, true},
        {"dvbs2-short-1/2", 1.1, {}, true},
        {"nr-bg1-z384", 1.2, 0.55, true},
        {"nr-bg2-z52", 1.2, {}, true},
    };
}

// Three bands of checks, each a shuffle of all the bits, much as Gallager built them.
code_ptr make_unstructured_code()
{
    constexpr size_t width = 8000, bands = 3, row_weight = 6;
    std::mt19937 random;
    std::vector<uint32_t> rows, columns, order(width);
    std::iota(order.begin(), order.end(), 0);
    for (size_t band = 0; band < bands; band++) {
        std::shuffle(order.begin(), order.end(), random);
        for (size_t i = 0; i < width; i++) {
            rows.push_back(band * (width / row_weight + 1) + i / row_weight);
            columns.push_back(order[i]);
        }
    }
    return code_ptr(checked(tanner_code_from_ones, rows.back() + 1, width, rows.data(),
                            columns.data(), rows.size()));
}

using baseline_maker = decltype(&tanner_make_baseline);

// The module stays loaded, since what it makes runs its code.
baseline_maker load_baseline(const char *name, const char *file, const char *package)
{
    const auto path = find_companion(file);
    if (!path) {
        std::cout << name << " is not timed: this build was made without it (" << package << ").\n";
        return nullptr;
    }
    void *module = dlopen(path->c_str(), RTLD_NOW);
    void *maker = module ? dlsym(module, "tanner_make_baseline") : nullptr;
    if (!maker)
        std::cout << name << " is not timed: " << dlerror() << '\n';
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

void print_plain(const std::string &what, const speed &found)
{
    print_row(what, "-", {with_decimals(found.bits_per_second / 1e6, 2)});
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
            if (early_stop == "off" && rule == "weighted-bit-flip" && !given.count("early_stop"))
                continue; // This rule has no fixed count of iterations.
            options["early_stop"] = early_stop;
            if (early_stop == "off")
                options.emplace("iterations", std::to_string(fixed_iterations));
            decoders.push_back(make_decoder(code, options));
        }
    }
    return decoders;
}

// The rows of one code.
class table
{
public:
    table(subject what, code_ptr code, const settings &options, bool with_float)
        : d_subject(std::move(what)), d_code(std::move(code)),
          d_decoders(make_decoders(d_code.get(), options))
    {
        if (d_subject.lone && (is_stream() || options.count("puncture")))
            refuse("--lone times single frames of a block code, without a puncture mask");
        if (!with_float)
            return;
        for (auto &decoder :
             make_decoders(d_code.get(), {{"precision", "float"}, {"rule", "sum-product"}}))
            d_decoders.push_back(std::move(decoder));
    }

    void print(const std::string &mask, double seconds, baseline_maker itpp, baseline_maker fec)
    {
        const workload load(d_code.get(), mask, d_subject.ebn0_db, seconds);
        print_head(load, seconds, itpp);
        if (const std::unique_ptr<baseline> theirs{fec ? fec(d_code.get(), fixed_iterations)
                                                       : nullptr})
            print_speed("gr-fec flooding sum-product", "early", load.time_baseline(*theirs));
        print_decoders(load, false);
        print_plain("encoder", load.time_encoder());
        if (!mask.empty()) {
            print_plain("puncturer", load.time_mask(false));
            print_plain("depuncturer", load.time_mask(true));
        }
        if (d_subject.low_ebn0_db) {
            std::cout << "and at " << *d_subject.low_ebn0_db << " dB\n";
            print_decoders(workload(d_code.get(), mask, d_subject.low_ebn0_db, seconds), true);
        }
    }

    const std::string &name() const { return d_subject.name; }

private:
    bool is_stream() const { return tanner_code_is_convolutional(d_code.get()); }

    // With IT++'s row, if there is one.
    void print_head(const workload &ours, double seconds, baseline_maker make_itpp)
    {
        const code_ptr stand_in = is_stream() && make_itpp ? open_code(reference_code) : nullptr;
        const tanner_code *block = stand_in ? stand_in.get() : d_code.get();
        const std::unique_ptr<baseline> itpp(make_itpp ? make_itpp(block, fixed_iterations)
                                                       : nullptr);
        std::cout << '\n' << name() << " at Eb/N0 " << ours.ebn0_db() << " dB";
        if (d_subject.lone)
            std::cout << ", one frame at a time";
        if (itpp && stand_in)
            std::cout << "; IT++ runs on the block code " << reference_code;
        else if (!itpp && make_itpp)
            std::cout << "; IT++ cannot hold this code";
        std::cout << '\n';
        print_row("coder", "stop", {"Mb/s", "G edges/s", "x IT++", "iterations", "BER"});
        if (!itpp)
            return;
        d_itpp = workload(block, "", ours.ebn0_db(), seconds).time_baseline(*itpp);
        print_speed("IT++ flooding sum-product", "fixed", *d_itpp);
    }

    void print_decoders(const workload &load, bool early_only) const
    {
        for (const auto &decoder : d_decoders) {
            const auto in_force = [&](const char *option) {
                return std::string(
                    tanner_options_get(tanner_decoder_options(decoder.get()), option));
            };
            const bool early = in_force("early_stop") == "on";
            if (early || !early_only)
                print_speed(
                    join(in_force("precision"), ' ', in_force("schedule"), ' ', in_force("rule")),
                    early ? "early" : "fixed", load.time_decoder(decoder.get(), d_subject.lone));
        }
    }

    void print_speed(const std::string &what, const std::string &stop, const speed &found) const
    {
        const double times = d_itpp ? found.edges_per_second / d_itpp->edges_per_second : 0;
        print_row(what, stop,
                  {with_decimals(found.bits_per_second / 1e6, 2),
                   with_decimals(found.edges_per_second / 1e9, 4),
                   d_itpp ? with_decimals(times, times < 0.95 ? 1 : 0) : "-",
                   with_decimals(found.iterations, 2),
                   std::isnan(found.ber) ? "-" : join(std::setprecision(2), found.ber)});
    }

    subject d_subject;
    code_ptr d_code;
    std::vector<decoder_ptr> d_decoders;
    std::optional<speed> d_itpp;
};

} // namespace

status run_bench(arguments &call)
{
    call.add_value("ebn0", "DB",
                   "Add noise at this Eb/N0 in dB. Default: for CODE, 1.8 dB above the capacity "
                   "limit of its rate, which is 2 dB at rate 1/2.");
    call.add_value("seconds", "S",
                   "Spend this time on each row of the table, which gives the best of three turns. "
                   "Default: 0.3.");
    call.add_switch(
        "lone",
        "Finish each frame of CODE before the next is given, as on a link with little traffic.");
    call.add_switch("modem", "Time only the modem.");
    call.add_switch("no-baselines",
                    "Leave out the comparisons with IT++, gr-fec and the PSK modem.");
    call.add_code_flags();
    call.add_options(for_decoders, {"crc", "ending", "padding", "invert"});
    call.parse();
    const auto ebn0_db = call.number("ebn0", -100, 100);
    const double seconds = call.number("seconds", 0.001, 3600).value_or(0.3);
    const auto options = call.options();
    const auto named = call.operand(0);

    const bool only_modem = call.has("modem");
    if (only_modem && (named || ebn0_db || call.has("lone") || !options.empty()))
        refuse("--modem has its own codes and settings; leave the others out");

    std::vector<table> tables;
    if (named) {
        auto code = call.code(*named);
        check_mask(code.get(), options);
        tables.emplace_back(subject{*named, ebn0_db, {}, call.has("lone")}, std::move(code),
                            options, false);
    } else {
        call.refuse_code_flags();
        if (ebn0_db || call.has("lone") || !options.empty())
            refuse("the whole table has its own settings; name a CODE to time with others");
        for (const auto &each : only_modem ? std::vector<subject>() : whole_table())
            tables.emplace_back(each,
                                each.name == unstructured_code ? make_unstructured_code()
                                                               : open_code(each.name),
                                options, each.name == reference_code);
    }

    const auto given = make_options(options);
    const std::string threads = tanner_options_get(given.get(), "threads");
    std::cout << "tanner " << tanner_version() << ", " << checked(tanner_isa) << ", "
              << (threads == "1" ? "one thread" : threads + " threads")
              << (only_modem ? ""
                             : join("; ", tanner_options_get(given.get(), "input"),
                                    " input and bit output are timed"))
              << ".\n";
    const bool beside = !call.has("no-baselines");
    const bool has_peers = beside && !only_modem;
    const auto itpp = has_peers ? load_baseline("IT++", "itpp.so", "libitpp-dev") : nullptr;
    const auto fec =
        has_peers && !named ? load_baseline("gr-fec", "fec.so", "gnuradio-dev") : nullptr;
    for (auto &each : tables)
        each.print(call.text("puncture").value_or(""), seconds, itpp,
                   each.name() == reference_code ? fec : nullptr);
    if (!named)
        bench_modem(seconds, beside);
    return success;
}

} // namespace tanner_command
