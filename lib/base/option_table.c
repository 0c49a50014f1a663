/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every option's name, default, range and help. Flags and Python keywords come from here. */
#include "base/options.h"

#define FRAMES TANNER_FOR_BLOCK_DECODER
#define STREAMS TANNER_FOR_STREAM_DECODER
#define DECODERS (FRAMES | STREAMS)
#define EVERYONE (TANNER_FOR_ENCODER | DECODERS)

/* Only the names are read here, so that a rule or a schedule has its row in one file. */
#define SCHEDULE(name, ...) name,
#define SOFT_RULE SCHEDULE
#define HARD_RULE SCHEDULE
static const char *const schedules[] = {"auto",
#include "decode/schedules.def"
                                        NULL};
static const char *const rules[] = {
#include "decode/rules.def"
    NULL};
static const char *const precisions[] = {"auto", "int8", "float", NULL};
static const char *const or_sequence[] = {"sequence", NULL};
static const char *const or_auto[] = {"auto", NULL};
static const char *const sorts[] = {"always", "once", NULL};
static const char *const picks[] = {"auto", "many", "one", "one-in-turn", NULL};
static const char *const levels[] = {"auto", "2", "3", "4", "soft", NULL};
static const char *const inputs[] = {"float", "int8", "bits", NULL};
static const char *const outputs[] = {"bits", "posterior", "extrinsic", "word", NULL};
static const char *const spans[] = {"message", "sent", NULL};
static const char *const endings[] = {"terminated", "open", NULL};
static const char *const crcs[] = {"none",   "crc16", "crc24a",      "crc24b",
                                   "crc24q", "ft8",   "crc16-ccitt", NULL};
static const char *const or_off[] = {"off", NULL};
static const char *const paddings[] = {"zeros", "marked", NULL};

static const tanner_option table[TANNER_OPT_COUNT] = {
    [TANNER_OPT_SCHEDULE] =
        {"schedule", TANNER_OPTION_CHOICE, DECODERS, "auto", schedules, 0, 0,
         "The order in which belief propagation updates the nodes. Auto is the layered schedule "
         "with shortcuts that save work, or flooding for the rules with one-bit messages."},
    [TANNER_OPT_RULE] =
        {"rule", TANNER_OPTION_CHOICE, DECODERS, "sum-product", rules, 0, 0,
         "The update rule of the check nodes. Sum-product is exact belief propagation and corrects "
         "the most errors; offset-min-sum is faster and loses about 0.1 dB."},
    [TANNER_OPT_PRECISION] = {"precision", TANNER_OPTION_CHOICE, DECODERS, "auto", precisions, 0, 0,
                              "The number format of the messages. Auto is int8, which is the "
                              "fastest, wherever the schedule and the rule support it."},
    [TANNER_OPT_ITERATIONS] =
        {"iterations", TANNER_OPTION_INTEGER, DECODERS, "auto", NULL, 1, 100000,
         "The most iterations, each of which updates every check node once. Auto is 50 for a block "
         "code. For a convolutional code it is 200, or 500 if the code was designed for a short "
         "window, or 100 with a dynamic schedule."},
    [TANNER_OPT_EARLY_STOP] =
        {"early_stop", TANNER_OPTION_SWITCH, DECODERS, "on", NULL, 0, 0,
         "Stop decoding a frame, or a part of a stream, as soon as its syndrome is zero."},
    [TANNER_OPT_FACTOR] = {"factor", TANNER_OPTION_NUMBERS, DECODERS, "auto", or_sequence, 0.05, 1,
                           "The factor by which normalized-min-sum scales its messages: one "
                           "number, or a list with one for each iteration. Auto computes one "
                           "number for the code, and sequence computes a list."},
    [TANNER_OPT_OFFSET] =
        {"offset", TANNER_OPTION_NUMBERS, DECODERS, "auto", or_sequence, 0, 4,
         "The amount that offset-min-sum subtracts from the magnitude of its messages, in LLR "
         "units. Like factor, it is one number, a list, auto or sequence."},
    [TANNER_OPT_SCALE] = {"scale", TANNER_OPTION_NUMBER, DECODERS, "1", or_auto, 1e-12, 1e12,
                          "The factor that turns the input into log-likelihood ratios (LLRs). Auto "
                          "estimates it from BPSK or QPSK soft symbols of unknown gain."},
    [TANNER_OPT_WINDOW] = {"window", TANNER_OPTION_INTEGER, STREAMS, "auto", NULL, 2, 100000,
                           "The length of the stream decoder's sliding window, in blocks of memory "
                           "+ 1 time instants. It sets the latency."},
    [TANNER_OPT_UPDATES] =
        {"updates", TANNER_OPTION_INTEGER, STREAMS, "auto", NULL, 1, 1e9,
         "The most nodes or edges that a dynamic schedule updates for each block that enters the "
         "window. Auto allows the same work as the option iterations."},
    [TANNER_OPT_PERTURB] = {"perturb", TANNER_OPTION_SWITCH, STREAMS, "off", NULL, 0, 0,
                            "When a part of the stream does not converge, add a little noise to "
                            "its input and decode it again."},
    [TANNER_OPT_PERTURB_TRIES] =
        {"perturb_tries", TANNER_OPTION_INTEGER, STREAMS, "auto", NULL, 1, 1000,
         "The most attempts that perturb makes on one part of the stream."},
    [TANNER_OPT_PERTURB_NOISE] =
        {"perturb_noise", TANNER_OPTION_NUMBER, STREAMS, "auto", NULL, 0.01, 10,
         "The standard deviation of the noise that perturb adds, in LLR units."},
    [TANNER_OPT_PERTURB_SEED] = {"perturb_seed", TANNER_OPTION_INTEGER, STREAMS, "0", NULL, 0,
                                 999999999, "The seed of the noise that perturb adds."},
    [TANNER_OPT_FLIP_PATTERNS] = {"flip_patterns", TANNER_OPTION_SWITCH, STREAMS, "off", NULL, 0, 0,
                                  "Add any low-weight codeword that brings the decisions closer to "
                                  "the received LLRs. This lowers the error floor."},
    [TANNER_OPT_SYNC] = {"sync", TANNER_OPTION_SWITCH, STREAMS, "on", NULL, 0, 0,
                         "Find the alignment of the stream, and its polarity if the code can "
                         "detect that, and find both again after a slip."},
    [TANNER_OPT_ALPHA] = {"alpha", TANNER_OPTION_NUMBER, FRAMES, "auto", NULL, 0, 100,
                          "The weight of a bit's own input LLR against flipping it, in the "
                          "schedule wbf-layered and the rule weighted-bit-flip."},
    [TANNER_OPT_SORT] = {"sort", TANNER_OPTION_CHOICE, FRAMES, "always", sorts, 0, 0,
                         "Whether the schedule wbf-layered sorts the check nodes before every "
                         "iteration, or only before the first."},
    [TANNER_OPT_LEVELS] =
        {"levels", TANNER_OPTION_CHOICE, FRAMES, "auto", levels, 0, 0,
         "The number of levels to which the rule binary quantises its input. Auto is 2 for "
         "input=bits, and otherwise soft, which does not quantise."},
    [TANNER_OPT_ZETA] = {"zeta", TANNER_OPTION_NUMBER, FRAMES, "auto", NULL, 0.01, 30,
                         "The quantiser's threshold for the rule binary, in LLR units. Input of a "
                         "smaller magnitude counts as erased with 3 levels, and as weak with 4."},
    [TANNER_OPT_CLAMP] =
        {"clamp", TANNER_OPTION_NUMBER, DECODERS, "auto", NULL, 1, 1000,
         "The largest magnitude of a message, in LLR units. The input is clipped at 3/4 of it. "
         "Auto is 15.75 in int8, 16 in float, and 8 for the schedule modified-eds."},
    [TANNER_OPT_KNOWN_BITS] = {"known_bits", TANNER_OPTION_SWITCH, DECODERS, "off", NULL, 0, 0,
                               "Treat an infinite LLR as a bit that is known for certain, as in a "
                               "shortened code, instead of clipping it."},
    [TANNER_OPT_INPUT] = {"input", TANNER_OPTION_CHOICE, DECODERS, "float", inputs, 0, 0,
                          "The type of the input: float32 LLRs, int8 LLRs in which 4 stands for an "
                          "LLR of 1, or hard bits with one in each byte."},
    [TANNER_OPT_INVERT] = {"invert", TANNER_OPTION_SWITCH, DECODERS, "off", NULL, 0, 0,
                           "Treat a positive input LLR as the bit 0, as MATLAB, DPDK, codec2 and "
                           "most FPGA test vectors do. Soft output is still positive for 1."},
    [TANNER_OPT_OUTPUT] =
        {"output", TANNER_OPTION_CHOICE, DECODERS, "bits", outputs, 0, 0,
         "What the decoder outputs. Bits is the decoded message. Posterior is float32 LLRs, and "
         "extrinsic is the same without each bit's own input. Word is the whole codeword of a "
         "block code as bits, including its punctured columns."},
    [TANNER_OPT_SPAN] =
        {"span", TANNER_OPTION_CHOICE, DECODERS, "message", spans, 0, 0,
         "Whether soft output covers the k message bits, or the n bits that the code transmits."},
    [TANNER_OPT_THREADS] =
        {"threads", TANNER_OPTION_INTEGER, DECODERS, "1", NULL, 1, 256,
         "The number of decoding threads. Frames give the same results in the same order. A stream "
         "is cut into overlapping parts, which adds latency."},
    [TANNER_OPT_ENDING] = {"ending", TANNER_OPTION_CHOICE, EVERYONE, "terminated", endings, 0, 0,
                           "Whether the stream of a convolutional code is terminated with a tail, "
                           "which protects its last bits. Open means no tail, and also suits a "
                           "recording that was cut off. A block code has no tail."},
    [TANNER_OPT_PADDING] = {"padding", TANNER_OPTION_CHOICE, EVERYONE, "zeros", paddings, 0, 0,
                            "How the last frame of a message is completed. Zeros fills an "
                            "incomplete frame with zeros. Marked always appends a 1 and then "
                            "zeros, which the decoder removes, so the message keeps its length."},
    [TANNER_OPT_PUNCTURE] =
        {"puncture", TANNER_OPTION_TEXT, EVERYONE, "", NULL, 0, 0,
         "A puncture mask such as 111110, which repeats over the encoded bits. A bit under a 0 is "
         "not transmitted. The command also takes a pattern file here, with --rate."},
    [TANNER_OPT_CRC] = {"crc", TANNER_OPTION_CHOICE, TANNER_FOR_ENCODER | FRAMES, "none", crcs, 0,
                        0,
                        "The CRC in the last bits of each frame's message. Leave those bits 0, and "
                        "the encoder fills them in. The decoder reports ok only if the CRC is "
                        "correct, and stops as soon as it is."},
    [TANNER_OPT_OSD] =
        {"osd", TANNER_OPTION_INTEGER, FRAMES, "off", or_off, 0, 4,
         "The order of ordered-statistics decoding (OSD), which is tried on frames where belief "
         "propagation fails. Order 2 gains up to 1 dB on codes of a few hundred bits."},
    [TANNER_OPT_PICKS] =
        {"picks", TANNER_OPTION_CHOICE, DECODERS, "auto", picks, 0, 0,
         "How many nodes or edges a serial schedule updates in one step. Many is the fast, "
         "vectorised form. One is the exact form of the schedule's paper, in float. One-in-turn is "
         "like one, but EDS updates a variable node's check nodes one after another. Auto is many, "
         "except on a time-varying code."},
};

const tanner_option *tanner_option_at(size_t index)
{
    return index < TANNER_OPT_COUNT ? &table[index] : NULL;
}
