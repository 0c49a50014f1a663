// SPDX-License-Identifier: GPL-3.0-or-later
// tanner codes, info and export.
#include "commands.h"
#include "process.h"

#include "cxx/driver/text.h"

#include <iostream>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

template <class Value>
void print(const char *key, const Value &value)
{
    std::cout << key << ": " << value << '\n';
}

// Columns, in the form that --info-columns takes.
std::string as_ranges(const uint32_t *columns, size_t count)
{
    std::string text;
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        while (last + 1 < count && columns[last + 1] == columns[last] + 1)
            last++;
        text.append(first ? "," : "").append(std::to_string(columns[first]));
        if (last > first)
            text.append("-").append(std::to_string(columns[last]));
    }
    return text;
}

// "degree:nodes" for each degree, given the node that each one of H belongs to.
std::string tally_degrees(const std::vector<uint32_t> &owners, size_t nodes)
{
    std::vector<uint32_t> degrees(nodes);
    for (const uint32_t node : owners)
        degrees[node]++;
    std::map<uint32_t, size_t> tally;
    for (const uint32_t degree : degrees)
        tally[degree]++;
    std::string text;
    for (const auto &[degree, count] : tally)
        text += join(text.empty() ? "" : ",", degree, ':', count);
    return text;
}

std::string structure_of(const tanner_code *code)
{
    if (tanner_code_period(code) > 1)
        return join("time-varying, with a period of ", tanner_code_period(code), " instants");
    if (tanner_code_dummies(code) > 0)
        return join("time-invariant H(D), expanded with dummy columns from ",
                    tanner_code_columns(code) - tanner_code_dummies(code), " on");
    if (tanner_code_is_convolutional(code))
        return "time-invariant H(D)";
    const size_t circulant = tanner_code_circulant(code);
    return circulant > 1 ? join("circulants of ", circulant) : "none found";
}

std::string decoding_of(const tanner_code *code)
{
    std::vector<char> text(tanner_decoder_describe(code, nullptr, 0) + 1);
    tanner_decoder_describe(code, text.data(), text.size());
    return text.data();
}

void print_sizes(const tanner_code *code)
{
    const size_t n = tanner_code_n(code), k = tanner_code_k(code);
    print("name", tanner_code_name(code));
    print("kind", tanner_code_is_convolutional(code) ? "convolutional" : "block");
    print("n", n);
    print("k", k);
    print("rate", static_cast<double>(k) / static_cast<double>(n));
    print("columns", tanner_code_columns(code));
    print("checks", tanner_code_checks(code));
    print("rank", tanner_code_rank(code));
    print("ones", tanner_code_ones(code));
    print("memory", tanner_code_memory(code));
    print("period", tanner_code_period(code));
    print("tail", tanner_code_tail(code));
    print("info_columns", as_ranges(tanner_code_info_columns(code), k));
    print("sent_columns", as_ranges(tanner_code_sent_columns(code), n));
}

void print_matrix(const tanner_code *code)
{
    std::vector<uint32_t> rows(tanner_code_ones(code)), columns(rows.size()), delays(rows.size());
    tanner_code_list_ones(code, rows.data(), columns.data(), delays.data());
    // Each phase of a column counts by itself.
    const size_t period = tanner_code_period(code), each = tanner_code_checks(code) / period;
    for (size_t i = 0; i < columns.size(); i++)
        columns[i] = columns[i] * period + (rows[i] / each + period - delays[i] % period) % period;
    print("column_degrees", tally_degrees(columns, tanner_code_columns(code) * period));
    print("check_degrees", tally_degrees(rows, tanner_code_checks(code)));
    print("structure", structure_of(code));
    char fingerprint[65];
    tanner_code_fingerprint(code, fingerprint);
    print("fingerprint", fingerprint);
}

// "(row,column)" for each one on the cycle, and in H(D) its term too.
std::string as_path(const tanner_code *code, const std::vector<tanner_one> &cycle, size_t girth)
{
    std::string text;
    for (size_t i = 0; i < std::min(girth, cycle.size()); i++) {
        text += join(i ? " " : "", '(', cycle[i].row, ',', cycle[i].column, ')');
        if (tanner_code_is_convolutional(code))
            text += join("D^", cycle[i].delay);
    }
    return girth > cycle.size() ? text + " ..." : text;
}

void print_cycles(const tanner_code *code)
{
    constexpr size_t longest_shown = 100;
    std::vector<tanner_one> cycle(longest_shown);
    size_t girth = 0;
    uint64_t cycles = 0;
    checked(tanner_code_shortest_cycle, code, &girth, &cycles, cycle.data(), cycle.size());
    print("girth", girth ? std::to_string(girth) : "none");
    print("shortest_cycles", cycles);
    print("cycle", girth ? as_path(code, cycle, girth) : "none");
}

void print_inversion(const tanner_code *code, const std::string &mask)
{
    bool notices = false;
    checked(tanner_code_notices_inversion, code, mask.c_str(), &notices);
    print("inversion", notices ? "noticed"
                               : "not noticed; input of the wrong sign decodes as ok, to inverted "
                                 "bits, so check whether it needs --invert");
}

void print_decoder(const tanner_code *code, const tanner_decoder *decoder)
{
    const unsigned user =
        tanner_code_is_convolutional(code) ? TANNER_FOR_STREAM_DECODER : TANNER_FOR_BLOCK_DECODER;
    std::string in_force;
    for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++) {
        const std::string value = tanner_options_get(tanner_decoder_options(decoder), option->name);
        if ((option->applies_to & user) && !value.empty() && value != "auto")
            in_force += join(in_force.empty() ? "" : " ", option->name, '=', value);
    }
    print("options", in_force);
    print("latency", tanner_decoder_latency(decoder));
}

} // namespace

status run_codes(arguments &call)
{
    call.parse();
    for (size_t i = 0; const char *name = tanner_builtin_name(i); i++)
        std::cout << name << '\n';
    return success;
}

status run_info(arguments &call)
{
    call.add_code_flags();
    call.add_options(for_decoders);
    call.parse();
    const auto code = call.code();
    const auto options = call.options();

    // A code that the default decoder refuses is still worth describing.
    tanner_error err{};
    const decoder_ptr decoder(tanner_decoder_create(code.get(), make_options(options).get(), &err));
    if (!decoder && !options.empty())
        raise(err);

    print_sizes(code.get());
    print_matrix(code.get());
    check_mask(code.get(), options);
    print_inversion(code.get(), options.count("puncture") ? options.at("puncture") : "");
    print("decoding", decoding_of(code.get()));
    print("instruction_set", checked(tanner_isa));
    if (decoder)
        print_decoder(code.get(), decoder.get());
    else
        warn(err.message);

    flush_results(); // The search for cycles may take a while.
    print_cycles(code.get());
    return success;
}

status run_export(arguments &call)
{
    call.add_code_flags();
    call.parse();
    const std::string source = call.operand(0).value_or(""), path = call.operand(1).value_or("");
    const tanner_reading how = call.reading();
    const bool needs_code = call.changes_code() || tanner_file_needs_python(source.c_str());
    const auto code = needs_code ? call.code() : nullptr;
    catch_signals(); // Dying in the middle would leave the draft behind.
    tanner_error err{};
    const tanner_outcome outcome =
        code ? tanner_code_export(code.get(), path.c_str(), &err)
             : tanner_code_convert(source.c_str(), &how, path.c_str(), &err);
    if (caught_signal())
        throw interrupted{outcome == TANNER_FAILED ? "no file was replaced"
                                                   : path + " is whole all the same"};
    settle(outcome, err);
    return success;
}

} // namespace tanner_command
