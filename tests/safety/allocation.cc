// SPDX-License-Identifier: GPL-3.0-or-later
// Makes each allocation fail in turn. The linker sends the core's calls through the two wrappers.
#include "code/matrices.h"
#include "cxx/ccsds.h"
#include "cxx/modem.h"
#include "cxx/packets.h"
#include "radio/standard_frames.h"
#include "support/run.h"

extern "C" {
#include "link/dvbs2/baseband.h"
}

#include <tanner/design.h>
#include <tanner/standards.h>

#include <atomic>

static std::atomic<long> until_failure{-1}, live{0};

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *memory);

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    if (until_failure-- == 0)
        return nullptr;
    live++;
    return __real_aligned_alloc(alignment, size);
}

void __wrap_free(void *memory)
{
    live -= memory != nullptr;
    __real_free(memory);
}
}
// NOLINTEND(bugprone-reserved-identifier)

using namespace tanner_cxx;

namespace
{

template <auto destroy, class Function, class... Arguments>
auto owned(Function create, Arguments... arguments)
{
    auto *const made = checked(create, arguments...);
    return std::unique_ptr<std::remove_pointer_t<decltype(checked(create, arguments...))>,
                           deleter<destroy>>(made);
}

void assert_fails_cleanly(const std::string &name, const std::function<void()> &use)
{
    for (long failing = 0;; failing++) {
        const long before = live;
        std::string complaint;
        until_failure = failing;
        try {
            use();
        } catch (const std::exception &error) {
            complaint = error.what();
        }
        const bool none_failed = until_failure.exchange(-1) >= 0;
        std::string where = name + ", allocation " + std::to_string(failing) + ": ";
        where += complaint;
        CPPUNIT_ASSERT_EQUAL_MESSAGE(where, before, live.load());
        CPPUNIT_ASSERT_EQUAL_MESSAGE(where, none_failed, complaint.empty());
        if (none_failed)
            break;
        CPPUNIT_ASSERT_MESSAGE(where, complaint.find("out of memory") != std::string::npos);
    }
}

void export_code(const tanner_code *code, const std::string &path)
{
    tanner_error err{};
    if (tanner_code_export(code, path.c_str(), &err) == TANNER_FAILED)
        raise(err);
}

code_ptr small_stream()
{
    return parse_code("1+D^5 D^2 D^9 1\nD D^7 1 D^3\n", "stream");
}

} // namespace

TEST(codes_and_their_files)
{
    const matrices::scratch folder;
    std::mt19937 random(20);
    export_code(matrices::from_rows(matrices::random_rows(30, 50, 0.06, random)).get(),
                folder / "sparse.mtx");
    // Each copy is read by a later case.
    const std::pair<std::string, std::string> cases[] = {
        {"cc-203-1/2", "h.hd"},       {folder / "h.hd", ""}, {"ccsds-tc-128", "h.alist"},
        {folder / "h.alist", "h.qc"}, {folder / "h.qc", ""}, {folder / "sparse.mtx", "h.csv"},
        {folder / "h.csv", ""},       {"nr-bg2-z2", ""},     {"dvbs2-short-1/4", ""},
        {"ccsds-ar4ja-1024-1/2", ""}, {"ccsds-c2", ""}};
    for (const auto &each : cases)
        assert_fails_cleanly(each.first, [&] {
            const auto code = open_code(each.first);
            make_encoder(code.get(), {{"puncture", "110"}});
            owned<tanner_code_destroy>(tanner_code_with_info, code.get(),
                                       tanner_code_info_columns(code.get()),
                                       tanner_code_k(code.get()));
            size_t girth = 0;
            uint64_t cycles = 0;
            if (!each.second.empty() && checked(tanner_code_girth, code.get(), &girth, &cycles))
                export_code(code.get(), folder / each.second);
        });
    assert_fails_cleanly("derived codes", [&] {
        const auto rational = parse_code("1/(1+D^3+D^7) D^2 1+D+D^5+D^9\n", "rational");
        owned<tanner_code_destroy>(tanner_code_terminated, rational.get(), size_t{20});
        owned<tanner_code_destroy>(tanner_code_tail_biting, small_stream().get(), size_t{31});
        owned<tanner_code_destroy>(tanner_code_unwrap, open_code("nr-bg2-z2").get());
        export_code(owned<tanner_code_destroy>(tanner_code_periodic, size_t{9}, uint64_t{1}).get(),
                    folder / "periodic.hd");
        make_encoder(open_code(folder / "periodic.hd").get());
    });
}

TEST(decoders_of_every_kind)
{
    const auto block = open_code("ccsds-tc-128"), stream = small_stream();
    const auto periodic = owned<tanner_code_destroy>(tanner_code_periodic, size_t{9}, uint64_t{1});
    const std::pair<const tanner_code *, settings> cases[] = {
        {block.get(), {{"puncture", "1111110"}, {"scale", "auto"}, {"output", "extrinsic"}}},
        {block.get(), {{"precision", "float"}, {"schedule", "flooding"}, {"threads", "2"}}},
        {block.get(),
         {{"rule", "normalized-min-sum"}, {"factor", "sequence"}, {"iterations", "4"}}},
        {block.get(), {{"rule", "corrected-min-sum"}, {"padding", "marked"}}},
        {block.get(), {{"crc", "crc16"}, {"osd", "2"}, {"output", "word"}, {"threads", "2"}}},
        {block.get(), {{"rule", "binary"}, {"output", "word"}}},
        {block.get(), {{"rule", "binary"}}},
        {block.get(), {{"rule", "weighted-bit-flip"}}},
        {block.get(), {{"schedule", "shuffled"}}},
        {block.get(), {{"schedule", "wbf-layered"}}},
        {block.get(), {{"schedule", "rbp"}}},
        {block.get(), {{"schedule", "wbf-layered"}, {"picks", "one"}}},
        {periodic.get(), {{"schedule", "eds"}, {"window", "4"}}},
        {stream.get(), {{"perturb", "on"}, {"flip_patterns", "on"}, {"output", "posterior"}}},
        {stream.get(), {{"schedule", "eds"}, {"perturb", "on"}, {"window", "4"}}},
        {stream.get(), {{"schedule", "flooding"}, {"iterations", "5"}, {"threads", "2"}}},
        {periodic.get(), {{"iterations", "5"}}},
    };
    for (size_t i = 0; i < std::size(cases); i++) {
        const auto &each = cases[i];
        const support::transmission link(each.first, 200, 2, 1);
        assert_fails_cleanly("case " + std::to_string(i), [&] {
            const auto decoder = make_decoder(each.first, each.second);
            checked(
                tanner_decoder_update, decoder.get(), make_options(each.second).get(),
                +[](void *, const tanner_report *) {}, nullptr);
        });

        // A decoder that runs needs no more.
        const auto decoder = make_decoder(each.first, each.second);
        until_failure = 0;
        support::run(decoder.get(), link.received);
        CPPUNIT_ASSERT_EQUAL_MESSAGE(std::to_string(i), 0L, until_failure.exchange(-1));
    }
}

TEST(syndromes_and_transport_blocks)
{
    const auto code = open_code("ccsds-tc-128");
    assert_fails_cleanly("syndromes", [&] {
        owned<tanner_decoder_destroy>(
            tanner_decoder_create_for_syndromes, code.get(), make_options({{"osd", "1"}}).get(),
            +[](void *) -> const uint8_t * { return nullptr; }, nullptr);
    });
    assert_fails_cleanly("transport", [] {
        const uint32_t version = 0;
        const tanner_nr_transport sizes = {24, 0.3, 100, 2, 1, 0, &version, 1, true, 1, 2, 0};
        const auto rule =
            owned<tanner_matching_destroy>(tanner_matching_create_nr_transport, &sizes);
        owned<tanner_matched_decoder_destroy>(tanner_matched_decoder_create, rule.get(), nullptr);
    });
}

TEST(links_and_simulations)
{
    const auto block = open_code("nr-bg2-z2"), stream = small_stream();
    for (const tanner_code *code : {block.get(), stream.get()})
        assert_fails_cleanly(tanner_code_name(code), [&] {
            const auto format = owned<tanner_packet_format_destroy>(
                tanner_packet_format_create_nested, code, "2/3,1/2", nullptr);
            owned<tanner_packet_encoder_destroy>(tanner_packet_encoder_create, format.get());
            const auto decoder = make_packet_decoder(format.get(), {}, 1000);
            owned<tanner_burst_finder_destroy>(tanner_burst_finder_create, decoder.get());
            owned<tanner_harq_sender_destroy>(tanner_harq_sender_create, 4, 2);
            owned<tanner_simulator_destroy>(tanner_simulator_create, code, "rayleigh", nullptr);
        });
    assert_fails_cleanly("modem", [] {
        const auto rule = owned<tanner_matching_destroy>(tanner_matching_create_wifi, size_t{200},
                                                         "1/2", size_t{52});
        owned<tanner_matched_encoder_destroy>(tanner_matched_encoder_create, rule.get());
        owned<tanner_matched_decoder_destroy>(tanner_matched_decoder_create, rule.get(), nullptr);
        const auto points = owned<tanner_constellation_destroy>(tanner_constellation_open, "16qam");
        owned<tanner_demapper_destroy>(tanner_demapper_create, points.get(), "exact");
        owned<tanner_interleaver_destroy>(tanner_interleaver_create, "random", size_t{100},
                                          size_t{0}, uint64_t{1});
        owned<tanner_deframer_destroy>(tanner_deframer_create, "ccsds-c2", 100,
                                       TANNER_DEFRAME_RANDOMIZED, 0.0);
        owned<tanner_framer_destroy>(tanner_framer_create, "ccsds-c2", 100, true, 1, 1);
        owned<tanner_level_estimator_destroy>(tanner_level_estimator_create, points.get(), 64);
    });
}

TEST(a_link_that_runs_allocates_nothing)
{
    const auto code = open_code("nr-bg2-z2");
    const auto points = open_constellation("qpsk");
    const packet_format_ptr format(checked(tanner_packet_format_create, code.get(), ""));
    const packet_encoder_ptr encoder(checked(tanner_packet_encoder_create, format.get()));
    const harq_sender_ptr sender(checked(tanner_harq_sender_create, 1, 2));
    const framer_ptr framer(checked(tanner_framer_create, "packet", 0, false, 100, 100));
    const level_estimator_ptr estimator(checked(tanner_level_estimator_create, points.get(), 256));
    const auto demapper = make_demapper(points.get(), "exact");
    const auto deframer = make_deframer("packet", 0, 0);
    const auto decoder = make_packet_decoder(format.get(), {}, 1000);
    const burst_finder_ptr finder(checked(tanner_burst_finder_create, decoder.get()));

    // Each stage is the sink of the one before.
    int delivered = 0;
    auto decode = [&](uint64_t, const float *llrs, size_t count) {
        const tanner_packet *packet = tanner_packet_decode(decoder.get(), llrs, count);
        const auto step = tanner_harq_sender_feedback(
            sender.get(), packet->status == TANNER_PACKET_OK, packet->number);
        delivered += step && step->action == TANNER_HARQ_DELIVERED;
    };
    auto find = [&](const tanner_found *found) {
        if (found->is_start)
            tanner_burst_finder_mark(finder.get(), nullptr);
        tanner_burst_finder_push(finder.get(), found->soft, found->count, sink<decltype(decode)>,
                                 &decode);
    };
    auto demap = [&](const float *symbols, size_t count, tanner_level level) {
        float llrs[2 * 256];
        tanner_demap(demapper.get(), symbols, count, level, nullptr, nullptr, llrs);
        tanner_deframer_push(deframer.get(), llrs, 2 * count, sink<decltype(find)>, &find);
    };
    auto map = [&](const uint8_t *bits, size_t count) {
        support::soft symbols(count);
        tanner_map(points.get(), bits, count / 2, symbols.data(), nullptr);
        tanner_level_estimator_push(estimator.get(), symbols.data(), count / 2,
                                    sink<decltype(demap)>, &demap);
    };
    std::mt19937 random(21);
    support::bits sent(checked(tanner_packet_size, format.get(), 21, 0));
    until_failure = 0;
    for (int burst = 0; burst < 3; burst++) {
        checked(tanner_packet_encode, encoder.get(), support::random_bits(21, random).data(), 21,
                tanner_harq_sender_add(sender.get())->number, 0, sent.data());
        tanner_framer_realign(framer.get(), sink<decltype(map)>, &map, nullptr);
        tanner_framer_push(framer.get(), sent.data(), sent.size(), sink<decltype(map)>, &map);
        tanner_framer_finish(framer.get(), sink<decltype(map)>, &map, nullptr);
        tanner_level_estimator_finish(estimator.get(), sink<decltype(demap)>, &demap);
    }
    CPPUNIT_ASSERT_EQUAL(0L, until_failure.exchange(-1));
    CPPUNIT_ASSERT_EQUAL(3, delivered);
}

TEST(the_outer_layers_of_standards)
{
    const auto telecommand = open_code("ccsds-tc-128"), telemetry = open_code("nr-bg2-z2");
    assert_fails_cleanly("ccsds", [&] {
        const uint8_t command = 1;
        encode_cltu(telecommand.get(), &command, 1, "none");
        make_ccsds_decoder(telecommand.get(), false);
        make_ccsds_decoder(telemetry.get(), true);
    });
    const std::vector<float> silence(TANNER_DVBS2_SHORT_BITS);
    assert_fails_cleanly("dvbs2", [&] {
        const auto baseband =
            owned<tanner_baseband_destroy>(tanner_baseband_create, tanner_baseband_settings{},
                                           make_options({{"iterations", "1"}}).get());
        tanner_error err{};
        if (tanner_baseband_try(baseband.get(), tanner_dvbs2_modcod_at(12, true), silence.data(), 1,
                                &err) == TANNER_FAILED)
            raise(err);
    });
}

TEST(designs)
{
    const auto stream = parse_code("1+D 1+D^2+D^3\nexpand: no\n", "stream");
    const auto repetition = parse_code("1 1 0\n0 1 1\n", "repetition");
    const code_ptr chain(checked(tanner_code_terminated, stream.get(), size_t{12}));
    const auto block = open_code("ccsds-tc-128");
    const std::tuple<const char *, const tanner_code *, settings> cases[] = {
        {"threshold", nullptr, {{"lambda", "3"}, {"rho", "6"}, {"method", "exit"}}},
        {"block", nullptr, {{"lambda", "3"}, {"rho", "6"}, {"length", "48"}, {"effort", "0"}}},
        {"puncture", block.get(), {{"count", "4"}, {"method", "recovery"}}},
        {"puncture", block.get(), {{"count", "4"}, {"method", "grouping"}}},
        {"puncture", block.get(), {{"count", "4"}, {"method", "protograph"}}},
        {"threshold", block.get(), {{"step", "1"}, {"iterations", "20"}}},
        {"threshold", chain.get(), {{"channel", "erasure"}, {"ber_after", "1"}}},
        {"distance", repetition.get(), {{"effort", "0.001"}, {"ebn0", "8"}}},
        {"block",
         nullptr,
         {{"lambda", "3"}, {"rho", "6"}, {"length", "48"}, {"staircase", "off"}, {"effort", "0"}}},
        {"convolutional",
         nullptr,
         {{"protograph", "3 3"}, {"copies", "1"}, {"memory", "7"}, {"effort", "0"}}},
    };
    for (const auto &each : cases)
        assert_fails_cleanly(std::get<0>(each), [&] {
            const auto design =
                owned<tanner_design_destroy>(tanner_design_create, std::get<0>(each));
            for (const auto &[name, value] : std::get<2>(each))
                checked(tanner_design_set, design.get(), name.c_str(), value.c_str());
            tanner_error err{};
            if (tanner_design_run(design.get(), std::get<1>(each), nullptr, nullptr, &err) ==
                TANNER_FAILED)
                raise(err);
        });
}

TEST(the_receivers_of_standards)
{
    using station::operator+=;
    std::mt19937 random(3);
    const auto options = make_options({{"iterations", "1"}});
    const unsigned short_8psk = 4 * 12 + 2;
    station::samples broadcast = station::pl_frame(short_8psk, 5400, random);
    broadcast += station::pl_frame(short_8psk, 100, random);
    assert_fails_cleanly("dvbs2", [&] {
        station::receiver listener(checked(tanner_dvbs2_receiver_create, 4, 0, 0.5, 0,
                                           TANNER_DVBS2_FIRST_STREAM, 0, options.get()));
        if (listener.push(broadcast).finish().status().refused_headers > 0)
            throw std::runtime_error(listener.status().refusal);
        CPPUNIT_ASSERT_EQUAL(uint64_t{1}, listener.status().codewords);
    });

    const code_ptr code = open_code("ccsds-ar4ja-1024-4/5");
    const station::bytes frame = station::random_packets(1, 128, random)[0];
    station::samples telemetry;
    for (int i = 0; i < 4; i++)
        telemetry += station::telemetry_frame(code.get(), frame, false);
    telemetry = station::channel{20}.pass(telemetry, random);
    assert_fails_cleanly("ccsds", [&] {
        station::receiver listener(checked(tanner_ccsds_receiver_create, 4, 0, 0.5, code.get(),
                                           "bpsk", 0.35, "auto", nullptr));
        const long allowed = until_failure.exchange(0);
        listener.push(telemetry).finish();
        CPPUNIT_ASSERT(until_failure.exchange(allowed) == 0 && !listener.good.empty());
    });
}

TEST(the_modem)
{
    for (const char *name : {"ccsds-tc-256", "cc-203-1/2"}) {
        const station::samples sent = station::transmitter(name, "qpsk", 9).send_all({{1, 2, 3}});
        assert_fails_cleanly(name, [&] {
            const station::transmitter sender(name, "bpsk");
            station::receiver listener(9, 0.001, 0.5, {{"window", "2"}});
            if (listener.push(sent).status().refused_headers > 0)
                throw std::runtime_error(listener.status().refusal);
            // Once it knows the code, an allocation would fail.
            const long allowed = until_failure.exchange(0);
            listener.push(sent);
            CPPUNIT_ASSERT(until_failure.exchange(allowed) == 0 && listener.good.size() == 2);
        });
    }
}
