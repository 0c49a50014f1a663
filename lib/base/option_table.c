/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every option's name, default, range and help. Flags and Python keywords come from here. */
#include "base/options.h"

#define DECODERS (TANNER_FOR_BLOCK_DECODER | TANNER_FOR_STREAM_DECODER)
#define EVERYONE (TANNER_FOR_ENCODER | DECODERS)

static const char *const schedules[] = {"layered", "flooding", NULL};
static const char *const rules[] = {"sum-product",    "min-sum",         "normalized-min-sum",
                                    "offset-min-sum", "approx-min-star", NULL};
static const char *const precisions[] = {"auto", "int8", "float", NULL};
static const char *const inputs[] = {"float", "int8", NULL};
static const char *const endings[] = {"terminated", "open", NULL};
static const char *const paddings[] = {"zeros", "marked", NULL};

static const tanner_option table[TANNER_OPT_COUNT] = {
    [TANNER_OPT_SCHEDULE] = {"schedule", TANNER_OPTION_CHOICE, DECODERS, "layered", schedules, 0, 0,
                             "The order of check updates. Layered needs about half the iterations "
                             "of flooding, and is the one that streams take."},
    [TANNER_OPT_RULE] = {"rule", TANNER_OPTION_CHOICE, DECODERS, "sum-product", rules, 0, 0,
                         "The check rule. Sum-product corrects the most; offset-min-sum is the "
                         "fast choice."},
    [TANNER_OPT_PRECISION] = {"precision", TANNER_OPTION_CHOICE, DECODERS, "auto", precisions, 0, 0,
                              "The arithmetic. Auto is int8, the vector path; float is a slower "
                              "reference."},
    [TANNER_OPT_ITERATIONS] = {"iterations", TANNER_OPTION_INTEGER, DECODERS, "auto", NULL, 1,
                               100000,
                               "The most updates of each check. Auto is 50 for a frame and 200 "
                               "for a stream."},
    [TANNER_OPT_EARLY_STOP] = {"early_stop", TANNER_OPTION_SWITCH, DECODERS, "on", NULL, 0, 0,
                               "Stop work on a frame, or a part of a stream, once its checks "
                               "hold."},
    [TANNER_OPT_FACTOR] = {"factor", TANNER_OPTION_NUMBER, DECODERS, "auto", NULL, 0.05, 1,
                           "What normalized-min-sum multiplies its messages by."},
    [TANNER_OPT_OFFSET] = {"offset", TANNER_OPTION_NUMBER, DECODERS, "auto", NULL, 0, 4,
                           "What offset-min-sum takes off its messages, in LLR units."},
    [TANNER_OPT_SCALE] = {"scale", TANNER_OPTION_NUMBER, DECODERS, "1", NULL, 1e-12, 1e12,
                          "Multiplies the input, to make log-likelihood ratios of it."},
    [TANNER_OPT_WINDOW] = {"window", TANNER_OPTION_INTEGER, TANNER_FOR_STREAM_DECODER, "auto", NULL,
                           2, 100000,
                           "The length of the sliding window, in blocks of memory + 1 instants. "
                           "It sets the latency."},
    [TANNER_OPT_CLAMP] = {"clamp", TANNER_OPTION_NUMBER, DECODERS, "auto", NULL, 1, 1000,
                          "The largest message, in LLR units; input is clipped at 3/4 of it. Auto "
                          "is 15.75 in int8 and 16 in float."},
    [TANNER_OPT_INPUT] =
        {"input", TANNER_OPTION_CHOICE, DECODERS, "float", inputs, 0, 0,
         "The type of the soft values: float32, or int8 with 4 steps to the LLR unit."},
    [TANNER_OPT_THREADS] = {"threads", TANNER_OPTION_INTEGER, DECODERS, "1", NULL, 1, 256,
                            "Threads that decode. Frames come out the same and in order; a stream "
                            "is cut into overlapping segments, which adds latency."},
    [TANNER_OPT_ENDING] = {"ending", TANNER_OPTION_CHOICE, EVERYONE, "terminated", endings, 0, 0,
                           "Whether a convolutional stream ends with a tail that protects its last "
                           "bits. Open also suits a recording that was cut off. A block code's "
                           "tail is empty."},
    [TANNER_OPT_PADDING] = {"padding", TANNER_OPTION_CHOICE, EVERYONE, "zeros", paddings, 0, 0,
                            "Zeros fills up a partial last frame. Marked always adds a 1 and then "
                            "zeros, which the decoder removes, so the length is kept."},
    [TANNER_OPT_PUNCTURE] = {"puncture", TANNER_OPTION_TEXT, EVERYONE, "", NULL, 0, 0,
                             "A mask such as 1110, repeated over the encoded bits; 0 is not sent."},
};

const tanner_option *tanner_option_at(size_t index)
{
    return index < TANNER_OPT_COUNT ? &table[index] : NULL;
}
