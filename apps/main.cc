// SPDX-License-Identifier: GPL-3.0-or-later
// Picks the command, and turns whatever it throws into a message and an exit status.
#include "commands.h"
#include "process.h"

#include "cxx/driver/text.h"

#include <csignal>
#include <iostream>

namespace
{

using namespace tanner_command;

// The overview shows the summary, and a command's own help adds the details and the example. Those
// that have no details print a help of their own.
struct command {
    const char *name, *operands;
    command_function *run;
    const char *summary, *details, *example;
};

constexpr command commands[] = {
    {"codes", "", run_codes, "List the names of the built-in codes.",
     "Any of them can stand for CODE in the other commands.", ""},
    {"info", "CODE", run_info, "Describe a code and the way it is decoded.",
     "It prints the code's length, rate, degrees and girth, and the decoder's options under the "
     "given flags.",
     "wifi-648-1/2"},
    {"export", "CODE FILE", run_export, "Write a code's parity-check matrix to a file.",
     "The ending of FILE gives the format, such as .alist, .qc or .mtx.",
     "wifi-648-1/2 wifi.alist"},
    {"send", "[IN]", run_send, "Send a file, a pipe or UDP datagrams to a radio or an IQ file.",
     "IN is a file or udp://HOST:PORT, or standard input if it is left out. Give -o for an IQ "
     "file, or --device and --frequency for a radio.",
     "data.bin -o signal.cs16"},
    {"receive", "[IQ]", run_receive, "Receive data from a radio or an IQ file.",
     "IQ is a file of complex samples, or - for standard input. For a radio, give --device and "
     "--frequency instead. The signal of 'tanner send' names its modulation and any built-in code, "
     "so only the sample rate and the symbol rate must be known. The exit status is 0 only if the "
     "data is whole.",
     "signal.cs16 -o copy.bin"},
    {"link", "tx|rx|loopback", run_link, "Test a radio link with known packets.", "", ""},
    {"encode", "CODE [IN [OUT]]", run_encode, "Encode message bits into codewords.",
     "Each byte of IN and OUT holds one bit, but with --packed, IN is any file. CODE may also be "
     "'nr-transport', for the transport blocks of 5G NR. IN and OUT are standard input and output "
     "if they are left out or given as -.",
     "wifi-648-1/2 data.bin coded.bits --packed"},
    {"decode", "CODE [IN [OUT]]", run_decode,
     "Decode log-likelihood ratios (LLRs) into message bits.",
     "By default IN holds an LLR as a float32 for each sent bit, where positive means 1, and each "
     "byte of OUT holds one bit. The exit status is 1 if any parity check still fails. CODE may "
     "also be 'nr-transport', for the transport blocks of 5G NR. IN and OUT are standard input and "
     "output if they are left out or given as -.",
     "wifi-648-1/2 coded.bits copy.bin --packed --input bits"},
    {"syndrome", "CODE [IN [OUT]]", run_syndrome, "Compute the syndrome of each word of bits.",
     "A syndrome has one bit for each parity check, and is all zeros for a codeword. Each byte of "
     "IN and OUT holds one bit. IN and OUT are standard input and output if they are left out or "
     "given as -.",
     "wifi-648-1/2 coded.bits syndromes.bits"},
    {"bch", "encode|decode CODE [IN [OUT]]", run_bch,
     "Encode or decode the outer BCH code of a DVB code.",
     "Each byte of IN and OUT holds one bit. IN and OUT are standard input and output if they are "
     "left out or given as -.",
     ""},
    {"frame", "CODE [IN [OUT]]", run_frame, "Turn CCSDS transfer frames into the bits to send.",
     "Telemetry is encoded, randomized and given sync markers. With a telecommand code, IN is one "
     "transfer frame, and OUT is its communications link transmission unit (CLTU). IN and OUT are "
     "standard input and output if they are left out or given as -.",
     "ccsds-tc-128 data.bin cltu.bits"},
    {"deframe", "CODE [IN [OUT]]", run_deframe,
     "Find and decode CCSDS transfer frames in soft symbols.",
     "It searches the output of a demodulator for sync markers, and writes the frames as bytes. IN "
     "and OUT are standard input and output if they are left out or given as -.",
     "ccsds-tc-128 cltu.bits frame.bin --input bits"},
    {"simulate", "CODE", run_simulate, "Measure bit and frame error rates by simulation.",
     "Give the channel's points with --ebn0, --esn0 or --probability. CODE may also be 'uncoded'.",
     "wifi-648-1/2 --ebn0 0.5:0.5:1.5 --save run.csv"},
    {"plot", "FILE... -o FILE", run_plot, "Draw the error-rate curves of simulations.", "", ""},
    {"bench", "[CODE]", run_bench, "Measure the speed of the decoders, the encoder and the modem.",
     "It uses one thread. Without CODE it times a choice of built-in codes, and then the modem.",
     "wifi-648-1/2 --seconds 0.01 --no-baselines"},
    {"threshold", "[CODE]", run_threshold, "Find the decoding threshold of a code or an ensemble.",
     "That is the worst channel on which belief propagation succeeds as the code grows very long. "
     "An ensemble is given by its degree distributions, with --lambda and --rho or with --degrees.",
     "--lambda 3 --rho 6 --method exit"},
    {"distance", "CODE", run_distance,
     "Find low-weight codewords, trapping sets and the error floor.",
     "The lowest weight that it finds is an upper bound on the minimum distance, and the floor is "
     "an estimate.",
     "ccsds-tc-128 --no-floor --effort 0.01"},
    {"design", "TASK [CODE]", run_design,
     "Design degree distributions, codes and puncture patterns.", "", ""},
    {"example", "[NAME]", run_example, "List the example flowgraphs, or copy one to this folder.",
     "NAME is a flowgraph for GNU Radio Companion, such as live_link.grc, or one of the C programs "
     "round_trip.c and modem.c. A file of that name is never overwritten.",
     ""},
    {"doctor", "", run_doctor, "Check the installation, and say how to fix it.",
     "The exit status is 1 if it finds a fault.", ""},
};

void print_overview(std::ostream &out)
{
    out << "Usage: tanner COMMAND [ARGUMENT...] [FLAG...]\n";
    print_paragraph(
        out, "tanner sends data by radio with low-density parity-check (LDPC) codes, both block "
             "and convolutional. It also encodes, decodes, simulates and designs them. CODE is the "
             "name of a built-in code, in any letter case, or the path of a code's file.");
    std::vector<help_row> rows;
    for (const command &each : commands)
        rows.push_back({tanner_cxx::join(each.name, ' ', each.operands), each.summary});
    print_rows(out, "Commands", rows);
    // Scripts take each indented line for a command, so the two flags get sentences.
    print_paragraph(out, "--help, or -h, lists the flags of the command that it follows.");
    print_paragraph(out, "--version prints the version.");
}

status dispatch(const char *program, std::vector<std::string> words)
{
    if (words.empty()) {
        print_overview(std::cerr);
        return bad_call;
    }
    if (words[0] == "help" && words.size() == 2)
        words = {words[1], "--help"};
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
        print_overview(std::cout);
        return success;
    }
    if (words[0] == "--version") {
        std::cout << "tanner " << tanner_version() << '\n';
        return success;
    }
    if (words[0] == "--complete" && words.size() == 2) // The shells call this.
        hand_over("completion.py", {program, words[1]});
    std::string names;
    for (const auto &[name, operands, run, summary, details, example] : commands) {
        names.append(names.empty() ? "" : ", ").append(name);
        if (words[0] != name)
            continue;
        arguments call(name, operands, tanner_cxx::join(summary, ' ', details), example,
                       {words.begin() + 1, words.end()});
        try {
            return run(call);
        } catch (const help_given &) {
            return success;
        }
    }
    tanner_cxx::refuse("'", words[0], "' is not a command; there are ", names);
}

} // namespace

int main(int argc, char **argv)
{
    // A closed pipe or a file size limit then fails the write, which gives a message.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const status result = dispatch(argv[0], {argv + 1, argv + argc});
        flush_results();
        return result;
    } catch (const interrupted &stop) {
        std::cerr << "tanner: interrupted; " << stop.consequence << '\n';
        // Dying of the signal lets a shell's loop stop too.
        std::signal(caught_signal(), SIG_DFL);
        std::raise(caught_signal());
    } catch (const already_reported &) {
        return bad_call;
    } catch (const std::bad_alloc &) {
        std::cerr << "tanner: out of memory\n";
    } catch (const std::exception &error) {
        std::cerr << "tanner: " << error.what() << '\n';
    }
    return bad_call;
}
