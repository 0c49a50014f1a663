// SPDX-License-Identifier: GPL-3.0-or-later
// Picks the command, and turns whatever it throws into a message and an exit status.
#include "commands.h"
#include "process.h"

#include "cxx/driver/text.h"

#include <csignal>
#include <iomanip>
#include <iostream>

namespace
{

using namespace tanner_command;

struct command {
    const char *name, *operands, *summary;
    command_function *run;
};

constexpr command commands[] = {
    {"codes", "", "List the built-in codes.", run_codes},
    {"info", "CODE", "Describe a code and the way it is decoded.", run_info},
    {"export", "CODE FILE", "Write a code in the format of the file's ending.", run_export},
    {"encode", "CODE [IN [OUT]]", "Encode bits, one to a byte.", run_encode},
    {"decode", "CODE [IN [OUT]]", "Decode float32 LLRs (soft values); positive means 1.",
     run_decode},
    {"syndrome", "CODE [IN [OUT]]", "Give the syndromes of words of bits.", run_syndrome},
    {"bch", "TASK CODE [IN [OUT]]", "Encode or decode the outer BCH code of a DVB code.", run_bch},
    {"frame", "CODE [IN [OUT]]", "Turn CCSDS transfer frames into the bits to send.", run_frame},
    {"deframe", "CODE [IN [OUT]]", "Turn soft symbols into CCSDS transfer frames.", run_deframe},
    {"simulate", "CODE", "Measure error rates. CODE may also be 'uncoded'.", run_simulate},
    {"plot", "FILE... -o FILE", "Draw the curves of simulations.", run_plot},
    {"send", "[IN]", "Send a file, a pipe or udp://HOST:PORT to a radio or an IQ file.", run_send},
    {"receive", "[IQ]", "Receive data from a radio or an IQ file.", run_receive},
    {"link", "tx|rx|loopback", "Test a radio link with known packets.", run_link},
    {"bench", "[CODE]", "Time the decoders and the encoder on one thread.", run_bench},
    {"doctor", "", "Check the installation, and say how to fix it.", run_doctor},
    {"threshold", "[CODE]", "Find the threshold of a code or of degrees.", run_threshold},
    {"distance", "CODE", "Find low-weight codewords, trapping sets and the floor.", run_distance},
    {"design", "TASK [CODE]", "Design degrees, codes and puncture patterns.", run_design},
};

void print_overview(std::ostream &out)
{
    out << "Usage: tanner COMMAND [ARGUMENT...] [FLAG...]\n\n"
           "LDPC block and convolutional codes. CODE is a built-in name or a file.\n\n";
    for (const auto &[name, operands, summary, run] : commands)
        out << "  " << std::left << std::setw(26) << tanner_cxx::join(name, ' ', operands)
            << summary << '\n';
    out << "\n'tanner COMMAND --help' lists a command's flags, and 'tanner --version' the "
           "version.\n";
}

status dispatch(std::vector<std::string> words)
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
    std::string names;
    for (const auto &[name, operands, summary, run] : commands) {
        names.append(names.empty() ? "" : ", ").append(name);
        if (words[0] != name)
            continue;
        arguments call(name, operands, summary, {words.begin() + 1, words.end()});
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
        const status result = dispatch({argv + 1, argv + argc});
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
