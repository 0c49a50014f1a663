// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/simulation.h"

#include "cxx/driver/output_file.h"
#include "cxx/driver/text.h"

#include <boost/crc.hpp>

#include <strings.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iomanip>

namespace tanner_cxx
{

using namespace std::chrono_literals;
using steady = std::chrono::steady_clock;

const std::vector<std::string> axis_names = {"ebn0", "esn0", "probability"};

namespace
{

constexpr auto between_saves = 2s;
constexpr auto between_looks = 50ms;
constexpr size_t most_points = 10000;
constexpr size_t largest_run_mb = 32;

// Removes the rounding error that adding up steps leaves.
double tidy(double value)
{
    const double rounded = to_number(join(std::setprecision(9), value)).value_or(value);
    return std::abs(rounded) < 1e-14 ? 0 : rounded;
}

// The options that are not at their defaults, but for those that the simulator sets.
settings changed_options(const tanner_options *options)
{
    settings changed;
    for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
        if (const std::string value = tanner_options_get(options, option->name);
            value != option->default_value)
            changed[option->name] = value;
    changed.erase("ending");
    changed.erase("sync");
    return changed;
}

std::string checksum(const uint32_t *columns, size_t count)
{
    boost::crc_32_type sum;
    sum.process_block(columns, columns + count);
    return join(count, " with CRC ", std::hex, sum.checksum());
}

std::string modulation_of(const tanner_simulator *simulator)
{
    const tanner_modulation used = tanner_simulator_modulation(simulator);
    const std::string demapping = used.demapping, interleaver = used.interleaver;
    const tanner_looping loop = tanner_simulator_looping(simulator);
    const auto count = [](const char *name, size_t value) {
        return value ? join(' ', name, '=', value) : "";
    };
    return join(used.constellation, demapping == "exact" ? "" : " demapping=" + demapping,
                interleaver == "none" ? "" : " interleaver=" + interleaver,
                count("users", loop.users), count("spreading", loop.spreading),
                count("passes", loop.passes), count("rounds", loop.rounds));
}

// The simulator has accepted the name, in any letter case.
bool has_outer_code(const experiment &setup)
{
    return strcasecmp(setup.outer.c_str(), "none") != 0;
}

std::string channel_of(const experiment &setup, const tanner_simulator *simulator)
{
    return setup.custom ? setup.channel : tanner_channel_kind(tanner_simulator_channel(simulator));
}

settings identify(const experiment &setup, const tanner_simulator *simulator)
{
    settings identity = changed_options(tanner_simulator_options(simulator));
    identity["channel"] = channel_of(setup, simulator);
    if (modulation_of(simulator) != "bpsk")
        identity["modulation"] = modulation_of(simulator);
    if (has_outer_code(setup))
        identity["outer"] = "bch";
    identity["axis"] = axis_names[setup.axis];
    identity["seed"] = std::to_string(setup.seed);
    identity["code"] = "uncoded";
    if (const tanner_code *code = setup.code) {
        char fingerprint[65];
        tanner_code_fingerprint(code, fingerprint);
        identity["code"] = fingerprint;
        identity["info_columns"] = checksum(tanner_code_info_columns(code), tanner_code_k(code));
        identity["sent_columns"] = checksum(tanner_code_sent_columns(code), tanner_code_n(code));
    }
    return identity;
}

// The checksum keeps two long masks apart in a plot.
std::string shown_mask(const std::string &mask)
{
    constexpr size_t longest = 32;
    if (mask.size() <= longest)
        return mask;
    boost::crc_16_type sum;
    sum.process_bytes(mask.data(), mask.size());
    return join(std::count(mask.begin(), mask.end(), '0'), "-of-", mask.size(), '/', std::hex,
                sum.checksum());
}

curve_facts describe(const experiment &setup, const tanner_simulator *simulator)
{
    std::string decoder = has_outer_code(setup) ? "outer=bch" : "";
    for (const auto &[name, value] : changed_options(make_options(setup.options).get()))
        decoder += join(decoder.empty() ? "" : " ", name, '=',
                        name == "puncture" ? shown_mask(value) : value);
    tanner_channel *channel = tanner_simulator_channel(simulator);
    // The channel knows the limits of one user without spreading, and only its own.
    const bool has_theory = !setup.custom && tanner_simulator_looping(simulator).users == 0;
    const bool is_block = setup.code && !tanner_code_is_convolutional(setup.code);
    const double rate = tanner_simulator_rate(simulator);
    return {setup.code ? tanner_code_name(setup.code) : "uncoded",
            channel_of(setup, simulator),
            decoder,
            rate,
            has_theory ? tanner_channel_limit(channel, TANNER_AXIS_EBN0) : NAN,
            has_theory ? tanner_channel_limit(channel, TANNER_AXIS_PROBABILITY) : NAN,
            modulation_of(simulator),
            has_theory && is_block ? channel : nullptr,
            static_cast<double>(tanner_simulator_frame_bits(simulator)) / rate};
}

limits complete(const limits &stop)
{
    if (stop.frame_errors == 0U || stop.max_bits == 0U || !(stop.max_seconds.value_or(1) > 0))
        refuse("frame_errors, max_bits and max_seconds must be above 0 where they are given");
    if (stop.frame_errors || stop.max_bits || stop.max_seconds)
        return stop;
    return {100, 1000000000, std::nullopt};
}

auto find_point(std::vector<point_result> &points, double value)
{
    return std::find_if(points.begin(), points.end(),
                        [&](const point_result &point) { return point.value == value; });
}

// Gives nothing if the file is absent or empty.
std::optional<saved_run> load_run(const std::string &path)
{
    namespace fs = std::filesystem;
    if (std::error_code absent; !fs::exists(path, absent))
        return std::nullopt;
    if (!fs::is_regular_file(path))
        refuse(path, " is not a plain file, so a run cannot be saved in it");
    std::ifstream text(path);
    if (!text)
        raise_errno("read", path);
    if (fs::file_size(path) > largest_run_mb << 20)
        refuse(path, " is not a saved run, which has at most ", largest_run_mb, " MB");
    return fs::file_size(path) > 0 ? std::optional(read_saved_run(text, path)) : std::nullopt;
}

// Release 1.0 had no option `picks`, and its serial schedules took one pick at a time.
void imply_picks(settings &saved, const settings &present)
{
    if (present.count("picks") && saved.count("schedule") &&
        saved.at("schedule") == present.at("schedule"))
        saved.emplace("picks", "one");
}

} // namespace

experiment with_saved_picks(experiment setup, const std::optional<std::string> &path)
{
    std::optional<saved_run> saved = path ? load_run(*path) : std::nullopt;
    if (!saved || changed_options(make_options(setup.options).get()).count("picks"))
        return setup;
    const settings present = identify(setup, make_simulator(setup).get());
    settings &former = saved->identity;
    imply_picks(former, present);
    if (present.count("picks") && former.count("picks") && former["picks"] != present.at("picks"))
        setup.options["picks"] = former["picks"];
    return setup;
}

std::vector<double> parse_points(const std::string &text, const std::string &label)
{
    std::vector<double> values;
    for (const auto &item : split(text, ',')) {
        std::vector<double> numbers;
        for (const auto &part : split(item, ':'))
            numbers.push_back(to_number(part).value_or(NAN));
        const bool is_range = numbers.size() == 3;
        const double steps = is_range ? (numbers[2] - numbers[0]) / numbers[1] + 1e-9 : 0;
        if ((numbers.size() != 1 && !is_range) || std::isnan(numbers[0]) || !(steps >= 0))
            refuse(label, ": found '", item, "'; use a number, START:STEP:STOP with a step that ",
                   "leads to the stop, or several with commas between");
        if (steps + static_cast<double>(values.size()) > most_points)
            refuse(label, ": '", item, "' goes past ", most_points, " points; use a larger step");
        for (int i = 0; i <= steps; i++)
            values.push_back(is_range ? numbers[0] + i * numbers[1] : numbers[0]);
    }
    return values;
}

simulation::simulation(const experiment &setup, const std::vector<double> &values,
                       const limits &stop)
    : d_planner(make_simulator(setup)), d_stop(complete(stop)),
      d_facts(describe(setup, d_planner.get())), d_state{identify(setup, d_planner.get()), {}}
{
    const std::string &axis = axis_names[setup.axis];
    if (values.empty())
        refuse(axis, ": there are no points; give at least one");
    if (values.size() > most_points)
        refuse(axis, ": found ", values.size(), " points; give at most ", most_points);
    tanner_channel *channel = tanner_simulator_channel(d_planner.get());
    for (const double untidy : values) {
        const double value = tidy(untidy);
        if (find_point(d_state.points, value) != d_state.points.end())
            refuse(axis, ": ", value, " comes twice, and would give the same counts; keep one");
        const tanner_point *point = checked(tanner_channel_set, channel, setup.axis, value);
        d_state.points.push_back({value, *point, {}, 0});
        if (tanner_point &kept = d_state.points.back().channel; setup.custom)
            kept.channel_ber = kept.uncoded_ber = NAN;
    }
}

void simulation::adopt(const saved_run &saved)
{
    const std::string path = d_path.value_or("");
    constexpr const char *advice = "; repeat its settings, or name another file";
    const auto value_in = [](const settings &identity, const std::string &name) {
        return identity.count(name) ? identity.at(name).substr(0, 64) : "the default";
    };
    for (const settings *side : {&saved.identity, &identity()})
        for (const auto &[name, value] : *side)
            if (!saved.identity.count(name) || !identity().count(name) ||
                saved.identity.at(name) != identity().at(name))
                refuse(path, " holds another run: its ", name, " is ",
                       value_in(saved.identity, name), ", not ", value_in(identity(), name),
                       advice);

    const size_t frame_bits = tanner_simulator_frame_bits(d_planner.get());
    for (const point_result &old : saved.points) {
        const auto point = find_point(d_state.points, old.value);
        if (point == d_state.points.end())
            refuse(path, " holds another run: it has the point ", old.value,
                   ", which this one would lose", advice);
        if (old.counts.bits % frame_bits || old.counts.bits / frame_bits != old.counts.frames)
            refuse(path, ": at the point ", old.value, ", ", old.counts.bits, " bits are not ",
                   old.counts.frames, " frames of ", frame_bits, "; name another file");
        point->counts = old.counts;
        point->seconds = old.seconds;
    }
}

void simulation::save_in(const std::string &path)
{
    d_path = path;
    if (path == "-")
        refuse("a run cannot be saved to standard output; name a file");
    if (std::optional<saved_run> saved = load_run(path)) {
        imply_picks(saved->identity, identity());
        adopt(*saved);
    }
    save(); // A path that cannot be written shows now, not after an hour.
}

void simulation::save()
{
    d_last_save = steady::now();
    if (!d_path)
        return;
    const std::string text = format_saved_run(d_state, d_facts);
    output_file file(*d_path);
    for (size_t done = 0; done < text.size();)
        done += file.write_some(&text[done], text.size() - done);
    file.commit();
}

bool simulation::is_done(const point_result &point) const
{
    return point.counts.bursts >= d_stop.frame_errors.value_or(UINT64_MAX) ||
           point.counts.bits >= d_stop.max_bits.value_or(UINT64_MAX) ||
           (point.counts.frames > 0 && point.seconds >= d_stop.max_seconds.value_or(INFINITY));
}

bool simulation::run_point(point_result &point, workers &pool, const watcher &watch)
{
    const size_t frame_bits = tanner_simulator_frame_bits(d_planner.get());
    const uint64_t last_frame = (d_stop.max_bits.value_or(UINT64_MAX) - 1) / frame_bits;
    const auto start = steady::now();
    const double seconds_before = point.seconds;
    std::map<uint64_t, tanner_counts> ahead; // Finished before an earlier batch, by first frame.
    uint64_t next = point.counts.frames;
    size_t at_work = 0;
    bool wanted = true;

    while (!is_done(point) && (wanted = watch(point))) {
        // With a second batch in hand, no thread waits for this one.
        for (; at_work < 2 * pool.threads() && next <= last_frame; at_work++) {
            const uint64_t frames =
                std::min(tanner_simulator_batch(d_planner.get(), next) - 1, last_frame - next) + 1;
            pool.submit({point.value, next, frames});
            next += frames;
        }
        if (const auto result = pool.wait(between_looks)) {
            ahead[result->first] = result->counts;
            at_work--;
        }
        while (!is_done(point) && ahead.count(point.counts.frames))
            point.counts += ahead.extract(point.counts.frames).mapped();
        point.seconds =
            seconds_before + std::chrono::duration<double>(steady::now() - start).count();
        if (steady::now() - d_last_save >= between_saves)
            save();
    }

    pool.cancel();
    if (point.seconds > seconds_before)
        save();
    while (at_work > 0)
        at_work -= pool.wait(between_looks).has_value();
    return wanted;
}

bool simulation::run(workers &pool, const watcher &watch, const point_sink &report)
{
    bool wanted = true;
    for (point_result &point : d_state.points) {
        wanted = wanted && run_point(point, pool, watch);
        if (point.counts.frames > 0)
            report(point);
    }
    return wanted;
}

} // namespace tanner_cxx
