/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A matrix as people type it, or paste it from LaTeX, Markdown or an algebra system. Each step
 * rewrites one line in place, and fills what it saves with spaces. */
#include "code/files/text.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DEEPEST 32

typedef struct {
    const char *name, *meaning;
} command;

static const command commands[] = {
    {"left", " "},  {"right", " "}, {"big", " "},   {"Big", " "},          {"bigl", " "},
    {"bigr", " "},  {"quad", " "},  {"qquad", " "}, {"bf", " "},           {"rm", " "},
    {"mathbf", ""}, {"mathrm", ""}, {"bm", ""},     {"boldsymbol", ""},    {"hline", " "},
    {"cdot", "*"},  {"times", "*"}, {"oplus", "+"}, {"displaystyle", " "}, {"cr", "\v"},
    {"frac", "/"},  {"dfrac", "/"}, {"tfrac", "/"}, {"begin", " "},        {"end", " "},
};

static bool is_named(const char *at, const char *name)
{
    return strspn(at, LETTERS) == strlen(name) && strncmp(at, name, strlen(name)) == 0;
}

/* The end of the command at this backslash. \begin and \end take their groups along. */
static char *skip_command(char *at)
{
    const bool frames = is_named(at + 1, "begin") || is_named(at + 1, "end");
    const size_t letters = strspn(at + 1, LETTERS);
    at += 1 + (letters ? letters : at[1] != '\0');
    while (frames && *at == '{' && at[strcspn(at, "}")])
        at += strcspn(at, "}") + 1;
    return at;
}

/* Two letters in a row, outside LaTeX's commands. */
static bool has_prose(char *line)
{
    while (*line) {
        if (*line == '\\')
            line = skip_command(line);
        else if (strspn(line++, LETTERS) > 1)
            return true;
    }
    return false;
}

static void pad(char *from)
{
    memset(from, ' ', strlen(from));
}

/* What stands for the command at this backslash, or NULL. */
static const char *meaning_of(const char *at, bool *in_matrix)
{
    if (!strspn(at + 1, LETTERS))
        return at[1] == '\\' ? "\v" : " ";
    if (is_named(at + 1, "begin") || is_named(at + 1, "end"))
        *in_matrix = at[1] == 'b';
    for (size_t i = 0; i < sizeof commands / sizeof commands[0]; i++)
        if (is_named(at + 1, commands[i].name))
            return commands[i].meaning;
    return NULL;
}

/* Turns commands into plain signs, and braces into round brackets. */
static void replace_signs(char *line, bool *in_matrix)
{
    uint32_t numerators = 0; /* A bit for each open brace, the innermost lowest. */
    bool in_fraction = false;
    char *out = line;
    for (char *at = line; *at;) {
        const char *const meaning = *at == '\\' ? meaning_of(at, in_matrix) : NULL;
        if (meaning) {
            at = skip_command(at);
            in_fraction = *meaning == '/';
            if (*meaning && !in_fraction)
                *out++ = *meaning;
            continue;
        }
        const char c = *at++;
        if (c == '{') {
            *out++ = '(';
            numerators = numerators << 1 | in_fraction;
            in_fraction = false;
        } else if (c == '}') {
            *out++ = ')';
            if (numerators & 1)
                *out++ = '/'; /* The command's name has left room for it. */
            numerators >>= 1;
        } else if (c == '*' && *at == '*') {
            *out++ = '^';
            at++;
        } else {
            const bool full_stop = c == '.' && (*at < '0' || *at > '9');
            *out++ = (char)(c == '$' || c == '|' || full_stop ? ' ' : c);
        }
    }
    pad(out);
}

/* Where & parts the entries, no space does. */
static void join_entries(char *line)
{
    const bool celled = strchr(line, '&'), has_delay = strpbrk(line, "Dd");
    char *out = line;
    for (const char *at = line; *at;) {
        const size_t spaces = strspn(at, " ");
        if (spaces == 0) {
            *out++ = (char)(*at == '&' ? ',' : *at);
            at++;
            continue;
        }
        at += spaces;
        const bool joined =
            has_delay && out > line && (strchr("+-*/^(", out[-1]) || strchr("+-*/^)", *at));
        if (!joined && !celled)
            *out++ = ' ';
    }
    pad(out);
}

/* Round brackets that hold several entries, or go on over the line's end, are those of a matrix. */
static void square_brackets(char *line)
{
    char *open[DEEPEST];
    size_t depth = 0;
    for (char *at = line;; at++) {
        if (*at == '(' && depth < DEEPEST) {
            open[depth++] = at;
        } else if (*at == ')') {
            if (depth == 0 || *open[--depth] == '[')
                *at = ']';
        } else if (strchr(" ,;[\v", *at)) {
            for (size_t i = 0; i < depth; i++)
                *open[i] = '[';
            if (!*at)
                return;
        }
    }
}

bool tanner_undo_typesetting(char *line, bool *in_matrix)
{
    if (!(*in_matrix || strpbrk(line, "Dd&\\{}()|$")) || has_prose(line))
        return false;
    const char *const equals = strchr(line, '=');
    if (equals)
        memset(line, ' ', equals + 1 - line);
    if (!line[strspn(line, "|-: ")])
        pad(line);
    replace_signs(line, in_matrix);
    join_entries(line);
    square_brackets(line);

    size_t length = strlen(line);
    while (length && strchr(" [", line[length - 1]))
        length--;
    return *in_matrix && length && line[length - 1] != TANNER_ROW_END;
}
