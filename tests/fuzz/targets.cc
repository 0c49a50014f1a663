// SPDX-License-Identifier: GPL-3.0-or-later
#include "fuzz/targets.h"

#include "cxx/design.h"
#include "cxx/driver/llr_text.h"
#include "cxx/driver/llr_types.h"
#include "cxx/driver/saved_run.h"
#include "cxx/modem.h"
#include "cxx/packets.h"
#include "support/link.h"

extern "C" {
#include "design/distribution.h"
#include "design/front_end/curve.h"
#include "link/packet/header.h"
}

#include <algorithm>
#include <cmath>
#include <cstring>
#include <sstream>

namespace fuzz
{

using namespace tanner_cxx;

namespace
{

const tanner_code *small_code(size_t index)
{
    static const code_ptr codes[] = {open_code("ccsds-tc-128"), open_code("nr-bg2-z2"),
                                     parse_code("1+D^5 D^2 D^9 1\nD D^7 1 D^3\n", "stream")};
    return codes[index % std::size(codes)].get();
}

// Returns whether clean LLRs were decoded to what was sent.
bool round_trip(const tanner_code *code, const settings &sending, const settings &receiving)
{
    std::mt19937 random(1);
    const auto message = support::random_bits(3 * tanner_code_k(code), random);
    const auto soft = support::clean(support::encode(code, message, sending), 8);
    const auto decoder = make_decoder(code, receiving);
    support::bits decoded;
    auto keep = [&](const tanner_report *report) {
        decoded.insert(decoded.end(), report->bits, report->bits + report->count);
    };
    tanner_decoder_push(decoder.get(), soft.data(), soft.size(), sink<decltype(keep)>, &keep);
    tanner_decoder_finish(decoder.get(), sink<decltype(keep)>, &keep, nullptr);
    return decoded == message;
}

void read_in_each_way(const std::string &input, std::initializer_list<tanner_reading> ways)
{
    for (const tanner_reading &how : ways) {
        code_ptr code;
        if (!succeeds([&] {
                code.reset(
                    checked(tanner_code_parse_as, input.data(), input.size(), "input", &how));
            }))
            continue;
        require(tanner_code_k(code.get()) > 0 && tanner_code_n(code.get()) > 0, "a code has bits");
        if (tanner_code_ones(code.get()) * (tanner_code_memory(code.get()) + 1) > 20000)
            continue;
        size_t girth = 0;
        uint64_t cycles = 0;
        tanner_code_girth(code.get(), &girth, &cycles, nullptr);
        succeeds([&] { round_trip(code.get(), {}, {{"iterations", "2"}}); });
    }
}

void code_file(const std::string &input)
{
    read_in_each_way(input, {{},
                             {TANNER_READ_TRANSPOSE, 0, nullptr, nullptr},
                             {TANNER_READ_CLEAR_DENOMINATORS, 0, nullptr, nullptr}});
}

void flagged_file(const std::string &input)
{
    read_in_each_way(input, {{0, 5, nullptr, nullptr},
                             {0, 0, "checks", nullptr},
                             {0, 0, "pairs", nullptr},
                             {0, 0, "generator", nullptr},
                             {0, 0, nullptr, "H"}});
    const std::string parts = input.substr(0, input.find('\n'));
    tanner_code_destroy(tanner_code_with_sent_parts(small_code(0), parts.c_str(), nullptr));
}

void pattern_file(const std::string &input)
{
    const scratch_file file(input);
    for (size_t i = 0; i < 3; i++)
        succeeds([&] {
            const auto order = open_puncture_order(small_code(i), file.path());
            const auto mask = mask_of(order.get(), count_for(order.get(), {}));
            require(succeeds([&] { make_pattern(mask); }), "an order gives a mask");
            count_for(order.get(), input.substr(input.size() - std::min<size_t>(4, input.size())));
        });
    succeeds([&] { round_trip(small_code(0), {{"puncture", input}}, {{"puncture", input}}); });
}

// A file of degrees, and a curve as a file and as pairs. Only the parsers run.
void degrees_or_curve([[maybe_unused]] const std::string &input)
{
#ifndef TANNER_DESIGN_ABSENT
    const scratch_file file(input);
    const auto design = make_design("threshold", {{"degrees", file.path()}});
    tanner_distribution degrees;
    if (succeeds([&] { checked(tanner_task_distribution, design.get(), &degrees); })) {
        const double rate = tanner_distribution_rate(&degrees);
        require(rate > 0 && rate < 1, "degrees have a rate");
    }

    const auto read_curve = [](const std::string &source) {
        tanner_exit_curve curve;
        if (!succeeds([&] { checked(tanner_curve_read, &curve, source.c_str()); }))
            return;
        for (const double value : {tanner_curve_area(&curve), tanner_curve_at(&curve, 0),
                                   tanner_curve_at(&curve, 0.5), tanner_curve_at(&curve, 1)})
            require(value > -1e-9 && value < 1 + 1e-9, "information lies between 0 and 1");
    };
    read_curve(file.path());
    if (input.find('/') == std::string::npos)
        read_curve("0:" + input);
#endif
}

void saved_run_file(const std::string &input)
{
    succeeds([&] {
        std::istringstream text(input);
        read_saved_run(text, "input");
    });
}

// As text, whole and byte by byte, and as each binary type.
void llr_file(const std::string &input)
{
    std::vector<float> whole, in_pieces;
    const auto read = [&](size_t piece, std::vector<float> &llrs) {
        return succeeds([&] {
            llr_text text("input");
            for (size_t at = 0; at < input.size(); at += piece)
                text.push(std::string_view(input).substr(at, piece), llrs);
            text.finish(llrs);
        });
    };
    require(read(input.size(), whole) == read(1, in_pieces) && whole.size() == in_pieces.size() &&
                2 * whole.size() <= input.size() + 1,
            "the pieces make no difference");
    for (const std::string type : {"float", "int8", "float64", "int16", "uint8"}) {
        require(llr_type_mismatch(type, input) != "", "a mismatch says why");
        if (type == "float" || type == "int8")
            continue;
        whole.clear();
        widen_llrs(type, input, whole);
        require(whole.size() == input.size() / llr_size(type), "each value comes out");
    }
    is_clipped_int16(input);
}

std::vector<std::pair<std::string, std::string>> lines_of(const std::string &input)
{
    std::vector<std::pair<std::string, std::string>> lines;
    std::istringstream text(input);
    for (std::string name, value; std::getline(text, name, '=') && std::getline(text, value);)
        lines.emplace_back(name, value);
    return lines;
}

// Lines of name=value, for a decoder and for each task of design, which stops once it has read
// them.
void options(const std::string &input)
{
    settings accepted;
    for (const auto &line : lines_of(input)) {
        succeeds([&] {
            const auto set = make_options({line});
            const std::string spelt = tanner_options_get(set.get(), line.first.c_str());
            const auto again = make_options({{line.first, spelt}});
            require(spelt == tanner_options_get(again.get(), line.first.c_str()), "one spelling");
            const bool is_costly =
                std::atof(spelt.c_str()) > 40 && line.first != "clamp" && line.first != "scale";
            if (!is_costly)
                accepted[line.first.c_str()] = spelt;
        });
    }
    accepted.emplace("iterations", "3");
    succeeds([&] { round_trip(small_code(input.size()), {}, accepted); });

    for (size_t i = 0; const tanner_design_task *task = tanner_design_task_at(i); i++) {
        const auto design = make_design(task->name);
        size_t taken = 0;
        for (const auto &[name, value] : lines_of(input))
            taken += value.find('/') != 0 &&
                     tanner_design_set(design.get(), name.c_str(), value.c_str(), nullptr);
        if (taken > 0 && taken == lines_of(input).size())
            tanner_design_run(
                design.get(), *task->operand == 'C' ? small_code(0) : nullptr,
                [](void *, const char *, double) { return false; }, nullptr, nullptr);
    }
}

// The input plans up to six transmissions, and what befalls each: its header is replaced by any
// other, any floats are laid over its LLRs, and it is cut or padded. A burst finder gets them
// with a false mark, and a HARQ sender gets any feedback.
void packets(const std::string &input)
{
    static const packet_format_ptr formats[] = {
        packet_format_ptr(checked(tanner_packet_format_create, small_code(0), "")),
        packet_format_ptr(
            checked(tanner_packet_format_create_nested, small_code(1), "2/3,1/3", nullptr)),
        packet_format_ptr(checked(tanner_packet_format_create, small_code(2), "1111110"))};
    static const std::unique_ptr<tanner_header_coder, deleter<tanner_header_coder_destroy>> headers(
        checked(tanner_header_coder_create, false));
    struct {
        uint8_t format, length, number, redundancy, harm, cut;
        uint16_t offset, other_length;
        uint8_t other_version, other_redundancy;
        float values[4];
    } plan{};
    if (input.size() < sizeof plan)
        return;
    const tanner_packet_format *format = formats[uint8_t(input[0]) % 3].get();
    const packet_encoder_ptr encoder(checked(tanner_packet_encoder_create, format));
    const auto decoder = make_packet_decoder(
        format, {{"iterations", "5"}, {"scale", input[0] & 4 ? "auto" : "1"}}, 20000);
    const burst_finder_ptr finder(checked(tanner_burst_finder_create, decoder.get()));
    const harq_sender_ptr sender(checked(tanner_harq_sender_create, 2, 2));
    uint64_t pushed = 0, next_burst = 0;
    auto on_burst = [&](uint64_t position, const float *, size_t count) {
        require(position >= next_burst && position + count <= pushed, "bursts lie in order");
        next_burst = position + 1;
    };

    for (size_t at = 0; at + sizeof plan <= std::min(input.size(), 6 * sizeof plan);
         at += sizeof plan) {
        std::memcpy(&plan, &input[at], sizeof plan);
        const support::bits payload(1 + plan.length, plan.number);
        support::bits sent(
            checked(tanner_packet_size, format, payload.size(), size_t{plan.redundancy % 16U}));
        checked(tanner_packet_encode, encoder.get(), payload.data(), payload.size(), plan.number,
                size_t{plan.redundancy % 16U}, sent.data());
        if (plan.harm & 1) {
            // The header's code is linear, so adding the difference of two leaves another.
            size_t size_index = 0;
            while (tanner_header_size(size_index) <
                   tanner_packet_header_size(format, payload.size()))
                size_index++;
            const tanner_header from = {1, uint32_t(size_index), 0, 0, 1, 0},
                                to = {plan.other_version % 4U,     uint32_t(size_index),
                                      plan.other_redundancy % 16U, 0,
                                      plan.other_length + 1U,      0};
            support::bits difference(TANNER_LONGEST_HEADER);
            for (const auto &header : {from, to}) {
                tanner_header_write(headers.get(), &header, difference.data());
                for (size_t i = 0; i < tanner_header_size(size_index); i++)
                    sent[i] ^= difference[i];
            }
        }
        auto soft = support::clean(sent, 4);
        for (size_t i = 0; plan.harm & 2 && i < size_t{plan.harm} * 4; i++)
            soft[(plan.offset + i) % soft.size()] = plan.values[i % 4];
        soft.resize(plan.harm & 4 ? soft.size() * plan.cut / 128 : soft.size(), plan.values[0]);

        const size_t false_mark = plan.offset % (soft.size() + 1);
        pushed += soft.size();
        for (const auto &[first, end] :
             {std::pair{size_t{0}, false_mark}, {false_mark, soft.size()}}) {
            checked(tanner_burst_finder_mark, finder.get());
            tanner_burst_finder_push(finder.get(), soft.data() + first, end - first,
                                     sink<decltype(on_burst)>, &on_burst);
        }
        if (plan.harm & 8)
            tanner_burst_finder_flush(finder.get(), sink<decltype(on_burst)>, &on_burst);
        tanner_harq_sender_add(sender.get());
        const auto step =
            tanner_harq_sender_feedback(sender.get(), plan.harm & 16, int8_t(plan.number));
        require(!step || (step->slot <= 2 && step->redundancy < 2), "a sender keeps its limits");

        const tanner_packet *packet = tanner_packet_decode(decoder.get(), soft.data(), soft.size());
        require(*tanner_packet_reason(packet->status), "each packet has a status");
        if (packet->status == TANNER_PACKET_OK)
            require(support::bits(packet->bytes, packet->bytes + packet->length) == payload,
                    "a good packet is the one that was sent");
    }
    tanner_burst_finder_finish(finder.get(), sink<decltype(on_burst)>, &on_burst);
}

// The input is any floats, which go through a level estimator, a demapper and a deframer. Its
// length picks the settings.
void symbols(const std::string &input)
{
    const char *const names[] = {"bpsk", "8psk", "16qam"};
    const auto points = open_constellation(names[input.size() % 3]);
    const auto demapper = make_demapper(points.get(), input.size() & 1 ? "exact" : "max-log");
    const auto deframer =
        make_deframer("0xEB90", input.size() & 6, input.size() & 8 ? TANNER_DEFRAME_QPSK : 0);
    const level_estimator_ptr estimator(checked(tanner_level_estimator_create, points.get(), 64));
    support::soft samples(input.size() / 8 * 2);
    std::copy_n(input.data(), 4 * samples.size(), reinterpret_cast<char *>(samples.data()));
    size_t given = 0;
    auto check = [](const tanner_found *found) {
        for (size_t i = 0; i < found->count; i++)
            require(std::abs(found->soft[i]) <= TANNER_LARGEST_LLR, "LLRs are finite");
    };
    auto demap = [&](const float *window, size_t count, tanner_level level) {
        support::soft llrs(count * tanner_constellation_bits(points.get()));
        tanner_demap(demapper.get(), window, count, level, nullptr, nullptr, llrs.data());
        const tanner_found all = {llrs.data(), llrs.size(), 0, false, false, 0};
        check(&all);
        tanner_deframer_push(deframer.get(), all.soft, all.count, sink<decltype(check)>, &check);
        given += count;
    };
    tanner_level_estimator_push(estimator.get(), samples.data(), samples.size() / 2,
                                sink<decltype(demap)>, &demap);
    tanner_level_estimator_finish(estimator.get(), sink<decltype(demap)>, &demap);
    tanner_deframer_finish(deframer.get(), sink<decltype(check)>, &check, nullptr);
    require(given == samples.size() / 2, "every symbol comes out");
}

} // namespace

const std::map<std::string, target> &targets()
{
    static const std::map<std::string, target> all = {{"matrices", code_file},
                                                      {"foreign", code_file},
                                                      {"flagged", flagged_file},
                                                      {"polynomials", code_file},
                                                      {"patterns", pattern_file},
                                                      {"runs", saved_run_file},
                                                      {"packets", packets},
                                                      {"options", options},
                                                      {"degrees", degrees_or_curve},
                                                      {"symbols", symbols},
                                                      {"bbframes", bbframes},
                                                      {"ccsds", ccsds},
                                                      {"llrs", llr_file},
#ifdef TANNER_HAS_RECORDINGS
                                                      {"recordings", recordings},
#endif
                                                      {"standard-receivers", standard_receivers},
                                                      {"radio", radio}};
    return all;
}

} // namespace fuzz
