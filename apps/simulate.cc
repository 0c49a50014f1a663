// SPDX-License-Identifier: GPL-3.0-or-later
// tanner simulate.
#include "cluster.h"
#include "commands.h"
#include "curve_table.h"
#include "process.h"

#include "cxx/driver/simulation.h"
#include "cxx/driver/text.h"
#include "cxx/driver/thread_pool.h"

#include <strings.h>

#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

void add_flags(arguments &call)
{
    call.add_value(
        "ebn0", "POINTS",
        "Simulate at these values of Eb/N0 in dB, counted at the rate that is really sent. Give a "
        "number, a range START:STEP:STOP, or several of these with commas between them.");
    call.add_value("esn0", "POINTS", "Give the points as Es/N0 in dB, in place of --ebn0.");
    call.add_value("probability", "POINTS",
                   "Give the points as the crossover probability of the channel bsc, or the "
                   "erasure probability of the channel erasure, in place of --ebn0.");
    call.add_value(
        "channel", "NAME",
        join("The channel model. One of: ", list_of(tanner_channel_name), ". Default: awgn."));
    call.add_value("outer", "NAME",
                   "With bch, add the outer code of a DVB code, and count the errors that remain "
                   "after it. One of: none, bch. Default: none.");
    call.add_value("modulation", "NAME",
                   join("The constellation. One of: ", list_of(tanner_constellation_name),
                        ". Default: bpsk."));
    call.add_value("demapping", "NAME",
                   "How the demapper computes its LLRs. One of: exact, max-log. Default: exact.");
    call.add_value("interleaver", "NAME",
                   join("The bit interleaver between the encoder and the mapper. Auto is none up "
                        "to QPSK, the standard's with the constellations and frame lengths of "
                        "DVB-S2, and otherwise random. One of: auto, none, ",
                        list_of(tanner_interleaver_name), ". Default: auto."));
    call.add_value("rounds", "N",
                   "Iterate between the decoder and the demapper or the multi-user detector for at "
                   "most N rounds. --iterations then applies to each round. Default: no such loop, "
                   "or 100 with --users.");
    call.add_value("users", "K",
                   "Let K users send at once on a multi-user channel, in real chips. Their "
                   "codewords count as one frame, and Eb/N0 is that of each user.");
    call.add_value("spreading", "L", "Spread each bit of a user over L chips. Default: 1.");
    call.add_value("passes", "N",
                   "Let the multi-user detector make N passes in each round. Default: 2.");
    call.add_value("frame-errors", "N",
                   "End a point after N frame errors, or for a convolutional code after N bursts "
                   "of errors. Without this flag, --max-bits and --max-seconds, a point ends after "
                   "100 errors or 1e9 bits.");
    call.add_value("max-bits", "N", "End a point after N message bits.");
    call.add_value("max-seconds", "S", "End a point after S seconds.");
    call.add_value("seed", "N",
                   "The seed of the messages and the noise. A seed gives the same counts on any "
                   "number of threads or MPI ranks. Default: 0.");
    call.add_value(
        "threads", "N",
        "Simulate on N threads; under MPI, on N in each rank. Default: one for each core.");
    call.add_value(
        "save", "FILE",
        "Keep the counts in FILE. If FILE exists, the simulation resumes from the counts in it.");
    call.add_switch("csv", "Print CSV in place of a table.");
    call.add_code_flags();
    call.add_options(for_decoders, {"ending", "padding", "threads", "output", "span", "sync",
                                    "known_bits", "invert"});
    call.add_rate_flag();
}

tanner_axis chosen_axis(const arguments &call)
{
    std::vector<tanner_axis> given;
    for (size_t axis = 0; axis < axis_names.size(); axis++)
        if (call.has(axis_names[axis]))
            given.push_back(static_cast<tanner_axis>(axis));
    if (given.size() != 1)
        refuse("give the points with one of --ebn0, --esn0 and --probability, as in --ebn0 "
               "1:0.25:2");
    return given.front();
}

code_ptr chosen_code(const arguments &call)
{
    if (strcasecmp(call.operand(0).value_or("").c_str(), "uncoded") != 0)
        return call.code();
    call.refuse_code_flags();
    return nullptr;
}

// mpirun and srun say so in the environment. Starting MPI without them would cost a second.
bool is_one_of_several_ranks()
{
    for (const char *name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"})
        if (const char *ranks = std::getenv(name))
            return to_whole(ranks).value_or(1) > 1;
    const char *tasks = std::getenv("SLURM_STEP_NUM_TASKS");
    return std::getenv("PMIX_RANK") && (!tasks || to_whole(tasks) != 1U);
}

bool run_and_print(simulation &run, const experiment &setup, workers &pool, bool as_csv)
{
    const bool is_stream = setup.code && tanner_code_is_convolutional(setup.code);
    const curve_table table(setup.axis, is_stream);
    progress_line progress(is_stream);
    std::cout << (as_csv ? csv_header(blank_row()) + '\n'
                         : table.head(run.facts(), setup.seed, pool.threads()));
    flush_results();
    const auto watch = [&](const point_result &point) {
        progress.show(point);
        return !caught_signal();
    };
    return run.run(pool, watch, [&](const point_result &point) {
        progress.clear();
        std::cout << (as_csv ? csv_line(make_row(run.facts(), point)) + '\n' : table.line(point));
        flush_results();
    });
}

} // namespace

status run_simulate(arguments &call)
{
    add_flags(call);
    call.parse();
    const tanner_axis axis = chosen_axis(call);
    const auto values =
        parse_points(call.text(axis_names[axis]).value_or(""), "--" + axis_names[axis]);
    const limits stop{call.whole("frame-errors", 1), call.whole("max-bits", 1),
                      call.number("max-seconds", 0.001, 1e9)};
    const std::optional<size_t> threads = call.whole("threads", 1, most_threads);
    const auto path = call.text("save");
    const auto code = chosen_code(call);
    const experiment asked{
        code.get(),
        call.text("channel").value_or("awgn"),
        call.options(code.get()),
        axis,
        call.whole("seed", 0).value_or(0),
        call.text("modulation").value_or("bpsk"),
        call.text("demapping").value_or("exact"),
        call.text("interleaver").value_or("auto"),
        {call.count("rounds", TANNER_MAX_ROUNDS), call.count("users", TANNER_MAX_USERS),
         call.count("spreading", TANNER_MAX_SPREADING), call.count("passes", TANNER_MAX_PASSES)},
        call.text("outer").value_or("none")};
    const experiment setup = with_saved_picks(asked, path);
    simulation run(setup, values, stop);

    catch_signals();
    bool finished = true;
    const auto lead = [&](workers &pool) {
        check_mask(code.get(), call.options(code.get()));
        if (path)
            run.save_in(*path);
        finished = run_and_print(run, setup, pool, call.has("csv"));
    };
    if (is_one_of_several_ranks()) {
        work_as_cluster(setup, run.identity(), threads, lead);
    } else {
        thread_pool pool(setup, threads.value_or(usable_cores()));
        lead(pool);
    }
    if (!finished)
        throw interrupted{path ? "the same command goes on from " + *path
                               : "with --save FILE a run can go on later"};
    return success;
}

} // namespace tanner_command
