/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Errors, limits and options.
 *
 *  These conventions hold in every header:
 *  - The library keeps no global state, prints nothing and never aborts.
 *  - A call that fails returns NULL, false or TANNER_FAILED, and explains why in its argument
 *    `err`. That argument may always be NULL.
 *  - The caller owns each object that a function creates or opens, and frees it with the matching
 *    `destroy` function. A `const` pointer that a function returns belongs to the library, or to
 *    the object that it came from.
 *  - A *sink* is a callback that receives results. It runs on the caller's thread, inside a call of
 *    the library, and gets the pointer `user` that was given with it.
 *  - A log-likelihood ratio (LLR) is ln(P(1) / P(0)), so a positive LLR favours the bit 1.
 *  - Indices count from 0. */
#ifndef TANNER_BASE_H
#define TANNER_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/** Marks a function that the shared library exports, with C linkage. */
#ifdef __cplusplus
#define TANNER_API extern "C" __attribute__((visibility("default")))
#else
#define TANNER_API __attribute__((visibility("default")))
#endif

/** Returns the library's version, such as "1.0.0". */
TANNER_API const char *tanner_version(void);

/** The most columns, and the most rows, in the parity-check matrix H of a block code. */
#define TANNER_MAX_COLUMNS 4000000
#define TANNER_MAX_ONES 16000000 /**< The most ones in H. */
/** The most ones in one row, which is the highest degree of a check node. */
#define TANNER_MAX_ROW_WEIGHT 65535
/** The highest power of D in the parity-check matrix H(D) of a convolutional code. */
#define TANNER_MAX_DELAY 65535
#define TANNER_MAX_STREAM_COLUMNS 256 /**< The most columns, and the most rows, in H(D). */

/** The class of an error, for programs that treat the classes differently. */
typedef enum {
    TANNER_ERROR_VALUE = 1, /**< A name, option, matrix or length is not valid. */
    TANNER_ERROR_FILE,      /**< A file cannot be opened, read or written. */
    TANNER_ERROR_MEMORY     /**< Memory could not be allocated. */
} tanner_error_kind;

/** An error or a warning. The caller provides it, and the library fills it in. */
typedef struct {
    tanner_error_kind kind; /**< The class of the error. */
    /** One line for the user, which says where the fault is, what was found and what would work. */
    char message[1020];
} tanner_error;

/** The result of a call that can succeed with a warning. */
typedef enum {
    TANNER_DONE,    /**< The call succeeded. */
    TANNER_WARNING, /**< The call succeeded, and `err` holds a warning. */
    TANNER_FAILED   /**< The call failed, and `err` says why. */
} tanner_outcome;

/** The kinds of object that an option applies to. These flags are combined with bitwise OR. */
enum {
    TANNER_FOR_ENCODER = 1,        /**< Encoders of either kind of code. */
    TANNER_FOR_BLOCK_DECODER = 2,  /**< Decoders of block codes. */
    TANNER_FOR_STREAM_DECODER = 4, /**< Decoders of convolutional codes. */
};

/** The kind of value that an option takes. Every value is given as text. */
typedef enum {
    TANNER_OPTION_CHOICE,  /**< One of the words in `choices`. */
    TANNER_OPTION_SWITCH,  /**< "on" or "off"; also "true", "false", "1" and "0". */
    TANNER_OPTION_INTEGER, /**< An integer from `least` to `most`. */
    /** A real number from `least` to `most`. It has a decimal point, whatever the locale. */
    TANNER_OPTION_NUMBER,
    TANNER_OPTION_TEXT,   /**< Text, whose form the option's help describes. */
    TANNER_OPTION_NUMBERS /**< One real number, or several with commas between them. */
} tanner_option_type;

/** Describes one option. The library owns it, and may add fields at the end. */
typedef struct {
    const char *name;        /**< The name, spelt as in Python: "early_stop". */
    tanner_option_type type; /**< The kind of value that it takes. */
    unsigned applies_to;     /**< A combination of the TANNER_FOR_ flags. */
    /** The default as text. It is "auto" where it depends on the code or on other options. */
    const char *default_value;
    /** The words that the option takes, ending with NULL, or NULL if there are none. A numeric
     *  option takes these words as well as numbers. */
    const char *const *choices;
    /** The lowest and the highest value of a numeric option. */
    double least, most;
    const char *help; /**< A description for the user. */
} tanner_option;

/** Returns row `index` of the table of encoder and decoder options, or NULL past its end. */
TANNER_API const tanner_option *tanner_option_at(size_t index);

/** A set of options for an encoder or a decoder. They are set by name, so that a new option breaks
 *  no compiled program. Wherever a function takes options, NULL means the defaults. */
typedef struct tanner_options tanner_options;

/** Creates a set of options that all have their default values. Returns NULL on failure. */
TANNER_API tanner_options *tanner_options_create(tanner_error *err);
/** Frees a set of options. NULL is allowed. */
TANNER_API void tanner_options_destroy(tanner_options *options);

/** Sets an option from text. Setting its default value is the same as never setting it.
 *
 *  If the name is unknown or the value is not valid, it returns false and changes nothing. Whether
 *  the options suit each other and the code is checked later, when an encoder or a decoder is
 *  created. */
TANNER_API bool tanner_options_set(tanner_options *options, const char *name, const char *value,
                                   tanner_error *err);

/** Returns an option's value as text, or NULL for an unknown name. The text is valid until the
 *  option is set again. */
TANNER_API const char *tanner_options_get(const tanner_options *options, const char *name);

#endif
