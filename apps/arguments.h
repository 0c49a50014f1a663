// SPDX-License-Identifier: GPL-3.0-or-later
// The command line of one command, with the flags that several commands share.
#ifndef TANNER_APPS_ARGUMENTS_H
#define TANNER_APPS_ARGUMENTS_H

#include "manual/help.h"

#include "cxx/core.h"

#include <boost/program_options/options_description.hpp>

#include <functional>
#include <optional>
#include <set>
#include <vector>

namespace tanner_command
{

constexpr unsigned for_decoders = TANNER_FOR_BLOCK_DECODER | TANNER_FOR_STREAM_DECODER;

// Thrown once the help is printed, to end the command with success.
struct help_given {
};

class arguments
{
public:
    // `operands` is as in the usage line, such as "CODE [IN [OUT]]". `example` follows the
    // command's name in the help, unless it is empty.
    arguments(std::string command, std::string operands, std::string description,
              std::string example, std::vector<std::string> words);

    // Completion offers the words behind "One of:" or "Also takes:" in `help`, codes for the
    // placeholder CODE, and files for FILE, IQ and OUT.
    void add_switch(const char *name, const std::string &help);
    void add_value(const char *name, const char *placeholder, const std::string &help);
    // The help lists the flags that `add` adds under this heading.
    void add_group(const char *heading, const std::function<void()> &add);
    // The flags that say how to read CODE.
    void add_code_flags();
    // The flag of one row, which must outlive the call.
    void add_option(const tanner_option &option);
    // A flag for each row of the option table that applies to `users`.
    void add_options(unsigned users, const std::set<std::string> &except = {});
    // --rate, which lets --puncture name a pattern file.
    void add_rate_flag();

    // Reads the words, and then everything below may be asked.
    void parse();

    const std::vector<std::string> &words() const { return d_words; }
    std::optional<std::string> operand(size_t index) const;
    bool has(const std::string &name) const { return d_given.count(name) != 0; }
    std::optional<std::string> text(const std::string &name) const;
    std::optional<double> number(const std::string &name, double least, double most) const;
    // Also takes forms such as 2e8.
    std::optional<uint64_t> whole(const std::string &name, uint64_t least,
                                  uint64_t most = UINT64_MAX) const;
    // A whole number from 1 that fits a size_t, or 0 if the flag is absent.
    size_t count(const std::string &name, size_t most) const
    {
        return static_cast<size_t>(whole(name, 1, most).value_or(0));
    }

    // Opens a code as the code flags say, and prints its warning.
    tanner_cxx::code_ptr code(const std::string &name_or_path) const;
    tanner_cxx::code_ptr code() const { return code(d_operands.at(0)); }
    // How to read CODE, and whether the code flags then make another code of it.
    tanner_reading reading() const;
    bool changes_code() const;
    // For a call that reads no code.
    void refuse_code_flags() const;
    // The options that were given, by their names in the table.
    tanner_cxx::settings options() const;
    // The options, with a pattern file turned into its mask, after add_rate_flag(). `code` may be
    // null.
    tanner_cxx::settings options(const tanner_code *code) const;

private:
    std::string usage() const;
    void describe(const std::string &name, const std::string &placeholder, const std::string &help);
    void print_help() const;
    void read_words();

    std::string d_command, d_operand_names, d_description, d_example;
    std::vector<std::string> d_words, d_operands;
    boost::program_options::options_description d_flags;
    std::vector<std::pair<std::string, std::vector<help_row>>> d_groups{{"Flags", {}}};
    size_t d_open_group = 0;
    std::vector<const tanner_option *> d_options;
    std::map<std::string, std::string> d_given;
};

void warn(const std::string &message);

// Warns if the options hold a puncture mask that the code cannot recover from.
void check_mask(const tanner_code *code, const tanner_cxx::settings &options);

// Prints the warning of an outcome, or throws its error.
void settle(tanner_outcome outcome, const tanner_error &err);

} // namespace tanner_command

#endif
