/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Errors, limits and options.
 *
 *  The library keeps no global state, prints nothing and never aborts. Every `destroy` function
 *  accepts NULL, and every `err` argument may be NULL. */
#ifndef TANNER_BASE_H
#define TANNER_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define TANNER_API extern "C" __attribute__((visibility("default")))
#else
#define TANNER_API __attribute__((visibility("default")))
#endif

/** The library's version, such as "1.0.0". */
TANNER_API const char *tanner_version(void);

#define TANNER_MAX_COLUMNS 4000000    /**< Columns, and rows, of a block code. */
#define TANNER_MAX_ONES 16000000      /**< Ones in the matrix of a block code. */
#define TANNER_MAX_ROW_WEIGHT 65535   /**< Ones in one row. */
#define TANNER_MAX_DELAY 65535        /**< Largest power of D in H(D). */
#define TANNER_MAX_STREAM_COLUMNS 256 /**< Columns, and rows, of H(D). */

typedef enum {
    TANNER_ERROR_VALUE = 1, /**< A bad name, option, matrix or length. */
    TANNER_ERROR_FILE,      /**< A file cannot be opened, read or written. */
    TANNER_ERROR_MEMORY
} tanner_error_kind;

/** Says where, what was found and what would work, in one line for people. */
typedef struct {
    tanner_error_kind kind;
    char message[1020];
} tanner_error;

/** The outcome of a call that can succeed with a caveat. The last two fill in `err`. */
typedef enum { TANNER_DONE, TANNER_WARNING, TANNER_FAILED } tanner_outcome;

/** What an option applies to, as a set of bits. */
enum {
    TANNER_FOR_ENCODER = 1,
    TANNER_FOR_BLOCK_DECODER = 2,
    TANNER_FOR_STREAM_DECODER = 4,
};

typedef enum {
    TANNER_OPTION_CHOICE,  /**< One of `choices`. */
    TANNER_OPTION_SWITCH,  /**< "on" or "off"; also true, false, 1 and 0. */
    TANNER_OPTION_INTEGER, /**< From `least` to `most`. */
    TANNER_OPTION_NUMBER,  /**< From `least` to `most`, with a decimal point in any locale. */
    TANNER_OPTION_TEXT,
    TANNER_OPTION_NUMBERS /**< As a number, or several with commas between them. */
} tanner_option_type;

/** One row of the option table. The library owns it, and may add fields at the end. */
typedef struct {
    const char *name; /**< As a Python keyword: "early_stop". */
    tanner_option_type type;
    unsigned applies_to;       /**< TANNER_FOR_ bits. */
    const char *default_value; /**< "auto" where it depends on the code or on other options. */
    const char *const
        *choices; /**< Ends with NULL, or is NULL. Of a number: words it also takes. */
    double least, most;
    const char *help;
} tanner_option;

/** Row `index` of the option table, or NULL past its end. */
TANNER_API const tanner_option *tanner_option_at(size_t index);

/** Settings for an encoder or a decoder, by name, so that new ones break no compiled program.
 *  Wherever options are asked for, NULL means the defaults. */
typedef struct tanner_options tanner_options;

TANNER_API tanner_options *tanner_options_create(tanner_error *err);
TANNER_API void tanner_options_destroy(tanner_options *options);

/** Sets an option from text. Setting its default value is the same as never setting it.
 *  On an unknown name or a bad value returns false and changes nothing. Whether the options suit
 *  each other and the code is judged when an encoder or decoder is created. */
TANNER_API bool tanner_options_set(tanner_options *options, const char *name, const char *value,
                                   tanner_error *err);

/** An option's value as text, valid until it is set again; NULL for an unknown name. */
TANNER_API const char *tanner_options_get(const tanner_options *options, const char *name);

#endif
