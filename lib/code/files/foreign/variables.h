/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Files that hold named variables: Octave's text, and the source of a program. One variable is
 * taken, and the rest is blanked, so that every line keeps its number. */
#ifndef TANNER_CODE_FILES_FOREIGN_VARIABLES_H
#define TANNER_CODE_FILES_FOREIGN_VARIABLES_H

#include "code/files/text.h"

#define TANNER_MAX_VARIABLES 100000

typedef struct {
    tanner_token name; /* It may be empty. */
    char *start, *end;
    const char *sizes; /* Where the file states them, or NULL. */
    bool is_table;     /* It has several rows and several columns. */
} tanner_variable;

/* Works on decoded text, before its lines are cleaned. A text without variables stays as it is. */
bool tanner_take_variable(tanner_text *text, tanner_draft *draft, tanner_error *err);

/* Works on cleaned text. Cuts flat values into rows, and checks the sizes that the file states. */
bool tanner_shape_variable(tanner_text *text, const char *label, tanner_error *err);

/* Each language has a function that adds its variables to a list, which stays empty for any other
 * text. Another leaves only the values between the start and the end of the chosen one, and puts
 * its sizes into the text. `here` is at that variable's line. */
bool tanner_find_octave_variables(char *text, tanner_list *variables, tanner_error *err);
bool tanner_open_octave_variable(tanner_text *text, tanner_variable *variable,
                                 const tanner_cursor *here);
bool tanner_find_source_variables(char *text, tanner_list *variables, tanner_error *err);
bool tanner_open_source_variable(tanner_text *text, tanner_variable *variable,
                                 const tanner_cursor *here, tanner_draft *draft);

bool tanner_add_variable(tanner_list *variables, const tanner_variable *variable,
                         tanner_error *err);

#endif
