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
         "The order of updates. Auto is layered with shortcuts, the fast choice, except for "
         "the rules with one-bit messages, which only flood."},
    [TANNER_OPT_RULE] = {"rule", TANNER_OPTION_CHOICE, DECODERS, "sum-product", rules, 0, 0,
                         "The check rule. Sum-product corrects the most; offset-min-sum is the "
                         "fast choice."},
    [TANNER_OPT_PRECISION] = {"precision", TANNER_OPTION_CHOICE, DECODERS, "auto", precisions, 0, 0,
                              "The arithmetic. Auto is int8, the vector path, wherever the "
                              "schedule and the rule have it."},
    [TANNER_OPT_ITERATIONS] = {"iterations", TANNER_OPTION_INTEGER, DECODERS, "auto", NULL, 1,
                               100000,
                               "The most updates of each check. Auto is 50 for a frame and 200 "
                               "for a stream, or 500 for a code that is made for a short window, "
                               "or 100 under a dynamic schedule."},
    [TANNER_OPT_EARLY_STOP] = {"early_stop", TANNER_OPTION_SWITCH, DECODERS, "on", NULL, 0, 0,
                               "Stop work on a frame, or a part of a stream, once its checks "
                               "hold."},
    [TANNER_OPT_FACTOR] =
        {"factor", TANNER_OPTION_NUMBERS, DECODERS, "auto", or_sequence, 0.05, 1,
         "What normalized-min-sum multiplies its messages by: a number, or a list with one for "
         "each iteration. Auto works out a number for the code, and sequence a list."},
    [TANNER_OPT_OFFSET] = {"offset", TANNER_OPTION_NUMBERS, DECODERS, "auto", or_sequence, 0, 4,
                           "What offset-min-sum takes off its messages, in LLR units. It takes the "
                           "same forms as factor."},
    [TANNER_OPT_SCALE] = {"scale", TANNER_OPTION_NUMBER, DECODERS, "1", or_auto, 1e-12, 1e12,
                          "Multiplies the input, to make log-likelihood ratios of it. Auto "
                          "measures BPSK or QPSK input of unknown gain."},
    [TANNER_OPT_WINDOW] = {"window", TANNER_OPTION_INTEGER, STREAMS, "auto", NULL, 2, 100000,
                           "The length of the sliding window, in blocks of memory + 1 instants. It "
                           "sets the latency."},
    [TANNER_OPT_UPDATES] =
        {"updates", TANNER_OPTION_INTEGER, STREAMS, "auto", NULL, 1, 1e9,
         "The most picks of a dynamic schedule for each block that enters the window. Auto "
         "is the work of iterations."},
    [TANNER_OPT_PERTURB] = {"perturb", TANNER_OPTION_SWITCH, STREAMS, "off", NULL, 0, 0,
                            "Add noise to blocks that have not converged, and try them again."},
    [TANNER_OPT_PERTURB_TRIES] = {"perturb_tries", TANNER_OPTION_INTEGER, STREAMS, "auto", NULL, 1,
                                  1000, "The most tries of perturb on one block."},
    [TANNER_OPT_PERTURB_NOISE] =
        {"perturb_noise", TANNER_OPTION_NUMBER, STREAMS, "auto", NULL, 0.01, 10,
         "The standard deviation of the noise that perturb adds, in LLR units."},
    [TANNER_OPT_PERTURB_SEED] = {"perturb_seed", TANNER_OPTION_INTEGER, STREAMS, "0", NULL, 0,
                                 999999999, "Chooses the noise that perturb adds."},
    [TANNER_OPT_FLIP_PATTERNS] =
        {"flip_patterns", TANNER_OPTION_SWITCH, STREAMS, "off", NULL, 0, 0,
         "Flip any low-weight codeword that brings the decisions closer to what was received."},
    [TANNER_OPT_SYNC] =
        {"sync", TANNER_OPTION_SWITCH, STREAMS, "on", NULL, 0, 0,
         "Find the alignment of the stream, and its sign where the code can tell, and "
         "find them again after a slip."},
    [TANNER_OPT_ALPHA] = {"alpha", TANNER_OPTION_NUMBER, FRAMES, "auto", NULL, 0, 100,
                          "How much a bit's own reliability counts against flipping it, in "
                          "wbf-layered and weighted-bit-flip."},
    [TANNER_OPT_SORT] =
        {"sort", TANNER_OPTION_CHOICE, FRAMES, "always", sorts, 0, 0,
         "Whether wbf-layered sorts the checks before every iteration, or only before the first."},
    [TANNER_OPT_LEVELS] = {"levels", TANNER_OPTION_CHOICE, FRAMES, "auto", levels, 0, 0,
                           "How many levels of input the binary rule tells apart. Auto is 2 for "
                           "input=bits, else soft."},
    [TANNER_OPT_ZETA] = {"zeta", TANNER_OPTION_NUMBER, FRAMES, "auto", NULL, 0.01, 30,
                         "With 3 or 4 levels, the magnitude below which input counts as erased or "
                         "weak, in LLR units."},
    [TANNER_OPT_CLAMP] = {"clamp", TANNER_OPTION_NUMBER, DECODERS, "auto", NULL, 1, 1000,
                          "The largest message, in LLR units; input is clipped at 3/4 of it. Auto "
                          "is 15.75 in int8, 16 in float, and 8 for modified-eds."},
    [TANNER_OPT_KNOWN_BITS] = {"known_bits", TANNER_OPTION_SWITCH, DECODERS, "off", NULL, 0, 0,
                               "Take infinite LLRs for bits that are known, as in a "
                               "shortened code, and do not clip them."},
    [TANNER_OPT_INPUT] = {"input", TANNER_OPTION_CHOICE, DECODERS, "float", inputs, 0, 0,
                          "The type of the input: float32, int8 with 4 steps to the LLR unit, or "
                          "hard bits, one to a byte."},
    [TANNER_OPT_INVERT] = {"invert", TANNER_OPTION_SWITCH, DECODERS, "off", NULL, 0, 0,
                           "Take positive input for 0, as MATLAB, DPDK, codec2 and most FPGA "
                           "vectors do. Soft output is still positive for 1."},
    [TANNER_OPT_OUTPUT] = {"output", TANNER_OPTION_CHOICE, DECODERS, "bits", outputs, 0, 0,
                           "Bits, or their float32 LLRs: the posterior, or the extrinsic "
                           "part, which leaves out the bit's own input. Word is every column of a "
                           "block code's codeword, sent or not, as bits."},
    [TANNER_OPT_SPAN] =
        {"span", TANNER_OPTION_CHOICE, DECODERS, "message", spans, 0, 0,
         "Whether soft output covers the message bits, or the n bits that the code sends."},
    [TANNER_OPT_THREADS] = {"threads", TANNER_OPTION_INTEGER, DECODERS, "1", NULL, 1, 256,
                            "Threads that decode. Frames come out the same and in order; a stream "
                            "is cut into overlapping jobs, which adds latency."},
    [TANNER_OPT_ENDING] = {"ending", TANNER_OPTION_CHOICE, EVERYONE, "terminated", endings, 0, 0,
                           "Whether a convolutional stream ends with a tail that protects its last "
                           "bits. Open also suits a recording that was cut off. A block code's "
                           "tail is empty."},
    [TANNER_OPT_PADDING] = {"padding", TANNER_OPTION_CHOICE, EVERYONE, "zeros", paddings, 0, 0,
                            "Zeros fills up a partial last frame. Marked always adds a 1 and then "
                            "zeros, which the decoder removes, so the length is kept."},
    [TANNER_OPT_PUNCTURE] =
        {"puncture", TANNER_OPTION_TEXT, EVERYONE, "", NULL, 0, 0,
         "A mask such as 111110, repeated over the encoded bits; 0 is not sent. "
         "The command also takes a pattern file, with --rate."},
    [TANNER_OPT_CRC] = {"crc", TANNER_OPTION_CHOICE, TANNER_FOR_ENCODER | FRAMES, "none", crcs, 0,
                        0,
                        "The CRC in the last bits of each frame's message. An encoder writes it "
                        "over zeros. A decoder needs it for ok, and stops as soon as it holds."},
    [TANNER_OPT_OSD] = {"osd", TANNER_OPTION_INTEGER, FRAMES, "off", or_off, 0, 4,
                        "The order of ordered-statistics decoding, which tries again on frames "
                        "that fail. Order 2 gains up to 1 dB on codes of a few hundred bits."},
    [TANNER_OPT_PICKS] =
        {"picks", TANNER_OPTION_CHOICE, DECODERS, "auto", picks, 0, 0,
         "How a serial schedule goes on: by many picks at once on the vector path, or by one, in "
         "float, as its paper has it. With one-in-turn, EDS updates a bit's checks one after "
         "another. Auto is many, except on a periodic code."},
};

const tanner_option *tanner_option_at(size_t index)
{
    return index < TANNER_OPT_COUNT ? &table[index] : NULL;
}
