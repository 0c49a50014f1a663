// SPDX-License-Identifier: GPL-3.0-or-later
#include "arguments.h"
#include "process.h"

#include "cxx/driver/text.h"

#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>

#include <unistd.h>

#include <algorithm>
#include <array>
#include <iostream>

namespace tanner_command
{

namespace po = boost::program_options;
using namespace tanner_cxx;

namespace
{

constexpr const char *code_heading = "Flags that say how to read CODE";

// The code flags that say how to read a file, and those that make another code of what was read.
constexpr std::array reading_flags = {"transpose", "lifting", "format", "variable",
                                      "clear-denominators"};
constexpr std::array changing_flags = {"info-columns", "message-order", "sent-parts", "terminated",
                                       "tail-biting"};

bool is_on_by_default(const tanner_option &option)
{
    return option.type == TANNER_OPTION_SWITCH && std::string(option.default_value) == "on";
}

std::string flag_name(const tanner_option &option)
{
    std::string name = option.name;
    std::replace(name.begin(), name.end(), '_', '-');
    return name;
}

std::string help_of(const tanner_option &option)
{
    std::string help = option.help;
    const char *const lead = option.type == TANNER_OPTION_CHOICE ? " One of: " : " Also takes: ";
    for (const char *const *choice = option.choices; choice && *choice; choice++)
        help.append(choice == option.choices ? lead : ", ").append(*choice);
    if (option.choices)
        help += '.';
    if (*option.default_value)
        help += join(" Default: ", option.default_value, '.');
    return help;
}

const char *placeholder_of(const tanner_option &option)
{
    if (option.type == TANNER_OPTION_CHOICE)
        return "NAME";
    if (option.type == TANNER_OPTION_TEXT)
        return "TEXT";
    return option.type == TANNER_OPTION_INTEGER ? "N" : "X";
}

// Reads a list such as "1,3,10-19", or "1 3 10-19" as the core's messages have it.
std::vector<uint32_t> parse_columns(const char *flag, const std::string &list, size_t columns)
{
    const char separator = list.find(',') == std::string::npos ? ' ' : ',';
    std::vector<uint32_t> chosen;
    for (const auto &item : split(list, separator)) {
        const auto ends = split(item, '-');
        const auto first = to_whole(ends.front()), last = to_whole(ends.back());
        if (ends.size() > 2 || !first || !last || *first > *last || *last >= columns)
            refuse("--", flag, ": found '", item, "'; use columns from 0 to ", columns - 1,
                   ", as in 1,3,10-19");
        if (chosen.size() > columns)
            refuse("--", flag, ": the list is longer than the code's ", columns,
                   " columns; name each once");
        for (uint64_t column = *first; column <= *last; column++)
            chosen.push_back(static_cast<uint32_t>(column));
    }
    return chosen;
}

// Anything else is a mask, or a mistyped one.
bool names_file(const std::string &text)
{
    return text.find_first_not_of("01") != std::string::npos &&
           (text.find_first_of("01") != 0 || text.find_first_of("./") != std::string::npos ||
            access(text.c_str(), F_OK) == 0);
}

} // namespace

arguments::arguments(std::string command, std::string operands, std::string description,
                     std::string example, std::vector<std::string> words)
    : d_command(std::move(command)), d_operand_names(std::move(operands)),
      d_description(std::move(description)), d_example(std::move(example)),
      d_words(std::move(words))
{
    add_switch("help,h", "Print this help.");
}

void arguments::describe(const std::string &name, const std::string &placeholder,
                         const std::string &help)
{
    const auto names = split(name, ',');
    const std::string letter = names.size() > 1 ? join('-', names[1], ", ") : "";
    d_groups[d_open_group].second.push_back({join(letter, "--", names[0], placeholder), help});
}

void arguments::add_switch(const char *name, const std::string &help)
{
    d_flags.add_options()(name, "");
    describe(name, "", help);
}

void arguments::add_value(const char *name, const char *placeholder, const std::string &help)
{
    d_flags.add_options()(name, po::value<std::string>());
    describe(name, join(' ', placeholder), help);
}

void arguments::add_group(const char *heading, const std::function<void()> &add)
{
    d_open_group = d_groups.size();
    d_groups.push_back({heading, {}});
    add();
    d_open_group = 0;
}

void arguments::add_code_flags()
{
    add_group(code_heading, [this] {
        add_switch("transpose", "Take the transpose of the matrix in the file CODE.");
        add_value("lifting", "Z",
                  "Read CODE as the table of shifts of a quasi-cyclic code, with the lifting size "
                  "(the size of the circulants) Z.");
        add_value(
            "format", "NAME",
            "Say what the file CODE holds, where its content does not show that. With checks, each "
            "row lists the columns of one parity check. With pairs, each row gives the row and the "
            "column of a 1. One of: checks, pairs, generator, parity-check.");
        add_value("variable", "NAME",
                  "Take the matrix from the variable of this name in the file CODE.");
        add_value("info-columns", "LIST",
                  "Put the message in these k columns, which are counted from 0, as in 1,3,10-19.");
        add_value("message-order", "LIST",
                  "Put the message bits in these k columns in the order given, as in 3,1,10-19.");
        add_value("sent-parts", "LIST",
                  "Divide each codeword into equal parts, and puncture those with a 0 in the list, "
                  "as in ldpc-toolbox's 1,1,1,1,0.");
        add_switch("clear-denominators", "Where a convolutional code's H(D) has fractions, "
                                         "multiply them out instead of adding dummy columns.");
        add_value("terminated", "INSTANTS",
                  "Make a block code of a convolutional code, by terminating it after this many "
                  "time instants.");
        add_value(
            "tail-biting", "INSTANTS",
            "Make a tail-biting block code of this many time instants of a convolutional code.");
    });
}

void arguments::add_option(const tanner_option &option)
{
    d_options.push_back(&option);
    const std::string name = flag_name(option);
    if (option.type != TANNER_OPTION_SWITCH)
        return add_value(name.c_str(), placeholder_of(option), help_of(option));
    add_switch(name.c_str(), help_of(option));
    if (is_on_by_default(option))
        add_switch(("no-" + name).c_str(), "Turn --" + name + " off.");
}

void arguments::add_options(unsigned users, const std::set<std::string> &except)
{
    add_group("Options of the encoder and the decoder", [&] {
        for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
            if (option->applies_to & users && !except.count(option->name))
                add_option(*option);
    });
}

void arguments::add_rate_flag()
{
    add_value("rate", "RATE",
              "With --puncture FILE, take this code rate from the pattern file, such as 3/4. "
              "Default: its highest.");
}

std::string arguments::usage() const
{
    return join("tanner ", d_command, d_operand_names.empty() ? "" : " ", d_operand_names,
                " [FLAG...]");
}

void arguments::print_help() const
{
    std::cout << "Usage: " << usage() << '\n';
    print_paragraph(std::cout, d_description);
    if (!d_example.empty())
        std::cout << "\nExample: tanner " << d_command << ' ' << d_example << '\n';
    // The code flags are needed least often, so they come last.
    for (const bool last : {false, true})
        for (const auto &[heading, rows] : d_groups)
            if ((heading == code_heading) == last)
                print_rows(std::cout, heading, rows);
}

void arguments::read_words()
{
    // An abbreviation that works today would be ambiguous once a flag is added.
    constexpr int style =
        po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    try {
        const auto parsed = po::command_line_parser(d_words).options(d_flags).style(style).run();
        for (const auto &word : parsed.options) {
            const std::string value = word.value.empty() ? "" : word.value.front();
            if (word.position_key >= 0)
                d_operands.push_back(value);
            else if (!d_given.emplace(word.string_key, value).second)
                refuse("--", word.string_key, " is given twice; keep one");
        }
    } catch (const po::error &error) {
        refuse(error.what(), "; 'tanner ", d_command, " --help' lists the flags");
    }
}

void arguments::parse()
{
    read_words();
    if (has("help")) {
        print_help();
        throw help_given{};
    }
    const auto names =
        d_operand_names.empty() ? std::vector<std::string>{} : split(d_operand_names, ' ');
    const size_t count = d_operands.size();
    if (count > names.size())
        refuse("'", d_operands[names.size()], "' is one argument too many; use ", usage());
    if (count < names.size() && names[count].front() != '[')
        refuse(names[count], " is missing; use ", usage());
}

std::optional<std::string> arguments::operand(size_t index) const
{
    return index < d_operands.size() ? std::optional(d_operands[index]) : std::nullopt;
}

std::optional<std::string> arguments::text(const std::string &name) const
{
    return has(name) ? std::optional(d_given.at(name)) : std::nullopt;
}

std::optional<double> arguments::number(const std::string &name, double least, double most) const
{
    if (!has(name))
        return std::nullopt;
    const auto value = to_number(d_given.at(name));
    if (!value || *value < least || *value > most)
        refuse("--", name, ": found '", d_given.at(name), "'; use a number from ", least, " to ",
               most);
    return value;
}

std::optional<uint64_t> arguments::whole(const std::string &name, uint64_t least,
                                         uint64_t most) const
{
    if (!has(name))
        return std::nullopt;
    const auto value = to_whole(d_given.at(name));
    if (!value || *value < least || *value > most)
        refuse("--", name, ": found '", d_given.at(name), "'; use a whole number from ", least,
               " to ", most);
    return value;
}

tanner_reading arguments::reading() const
{
    const auto value_of = [&](const char *name) {
        return has(name) ? d_given.at(name).c_str() : nullptr;
    };
    const unsigned flags = (has("transpose") ? TANNER_READ_TRANSPOSE : 0) |
                           (has("clear-denominators") ? TANNER_READ_CLEAR_DENOMINATORS : 0);
    return {flags, count("lifting", TANNER_MAX_COLUMNS), value_of("format"), value_of("variable")};
}

bool arguments::changes_code() const
{
    return std::any_of(changing_flags.begin(), changing_flags.end(),
                       [&](const char *flag) { return has(flag); });
}

code_ptr arguments::code(const std::string &name_or_path) const
{
    code_ptr code;
    const auto take = [&](tanner_code *made) {
        code.reset(made);
        if (const char *warning = tanner_code_warning(made))
            warn(warning);
    };
    tanner_reading how = reading();
    tanner_error err{};
    if (tanner_code *opened = tanner_code_open_as(name_or_path.c_str(), &how, &err)) {
        take(opened);
    } else if (tanner_file_needs_python(name_or_path.c_str())) {
        const std::string content = read_array_file(name_or_path, text("variable"));
        how.variable = nullptr;
        take(checked(tanner_code_parse_as, content.data(), content.size(), name_or_path.c_str(),
                     &how));
    } else {
        raise(err);
    }
    if (has("info-columns") && has("message-order"))
        refuse("--message-order names the information columns too; leave --info-columns out");
    const char *const list_flag = has("message-order") ? "message-order" : "info-columns";
    if (const auto list = text(list_flag)) {
        const auto columns = parse_columns(list_flag, *list, tanner_code_columns(code.get()));
        take(checked(has("message-order") ? tanner_code_with_message_order : tanner_code_with_info,
                     code.get(), columns.data(), columns.size()));
    }
    if (const auto parts = text("sent-parts"))
        take(checked(tanner_code_with_sent_parts, code.get(), parts->c_str()));
    if (has("terminated") && has("tail-biting"))
        refuse("a block is either --terminated or --tail-biting; leave one out");
    if (const auto instants = whole("terminated", 1, TANNER_MAX_COLUMNS))
        code.reset(checked(tanner_code_terminated, code.get(), *instants));
    if (const auto instants = whole("tail-biting", 1, TANNER_MAX_COLUMNS))
        code.reset(checked(tanner_code_tail_biting, code.get(), *instants));
    return code;
}

void arguments::refuse_code_flags() const
{
    for (const auto &flags : {reading_flags, changing_flags})
        for (const char *flag : flags)
            if (has(flag))
                refuse("--", flag, " says how to read a code; name one, or leave it out");
}

settings arguments::options() const
{
    settings chosen;
    for (const tanner_option *option : d_options) {
        const std::string name = flag_name(*option);
        if (has(name) && has("no-" + name))
            refuse("--", name, " and --no-", name, " contradict each other; keep one");
        if (has(name))
            chosen[option->name] = option->type == TANNER_OPTION_SWITCH ? "on" : d_given.at(name);
        else if (has("no-" + name))
            chosen[option->name] = "off";
    }
    return chosen;
}

settings arguments::options(const tanner_code *code) const
{
    settings chosen = options();
    const std::string path = text("puncture").value_or("");
    if (!names_file(path)) {
        if (has("rate"))
            refuse("--rate chooses from a pattern file; name one with --puncture FILE");
        return chosen;
    }
    if (!code)
        refuse("--puncture ", path, " is a pattern file, which needs a code");
    const auto order = open_puncture_order(code, path);
    chosen["puncture"] = mask_of(order.get(), count_for(order.get(), text("rate")));
    return chosen;
}

void warn(const std::string &message)
{
    std::cerr << "tanner: warning: " << message << '\n';
}

void check_mask(const tanner_code *code, const settings &options)
{
    tanner_error err{};
    if (code && options.count("puncture"))
        settle(tanner_mask_check(code, options.at("puncture").c_str(), &err), err);
}

void settle(tanner_outcome outcome, const tanner_error &err)
{
    if (outcome == TANNER_FAILED)
        raise(err);
    if (outcome == TANNER_WARNING)
        warn(err.message);
}

} // namespace tanner_command
