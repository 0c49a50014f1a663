// SPDX-License-Identifier: GPL-3.0-or-later
#include "help.h"

#include "cxx/driver/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ostream>

namespace tanner_command
{

namespace
{

size_t help_width()
{
    constexpr size_t least = 50, most_readable = 100;
    const char *const columns = std::getenv("COLUMNS");
    if (const auto asked = tanner_cxx::to_whole(columns ? columns : ""))
        return std::clamp<uint64_t>(*asked, least, UINT16_MAX);
    winsize terminal{};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &terminal) != 0 || terminal.ws_col == 0)
        return most_readable;
    return std::clamp<size_t>(terminal.ws_col, least, most_readable);
}

// Continues `line` with `text`, and indents each further line as far as `line` reached.
void print_wrapped(std::ostream &out, std::string line, const std::string &text)
{
    const size_t indent = line.size(), width = help_width();
    for (const auto &word : tanner_cxx::split(text, ' ')) {
        if (line.size() > indent && line.size() + 1 + word.size() >= width) {
            out << line << '\n';
            line.assign(indent, ' ');
        }
        line.append(line.size() > indent ? " " : "").append(word);
    }
    out << line << '\n';
}

} // namespace

void print_paragraph(std::ostream &out, const std::string &text)
{
    out << '\n';
    print_wrapped(out, "", text);
}

void print_rows(std::ostream &out, const std::string &heading, const std::vector<help_row> &rows)
{
    size_t longest = 0;
    for (const auto &row : rows)
        longest = std::max(longest, row.label.size());
    out << '\n' << heading << ":\n";
    for (const auto &[label, text] : rows)
        print_wrapped(out, "  " + label + std::string(longest + 2 - label.size(), ' '), text);
}

std::string list_of(const char *(*name_at)(size_t index))
{
    std::string list;
    for (size_t i = 0; const char *name = name_at(i); i++)
        list.append(i ? ", " : "").append(name);
    return list;
}

} // namespace tanner_command
