/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the bytes of a text file to plain characters. */
#include "code/files/text.h"

#include <string.h>

#define NO_BREAK_SPACE 0xA0
#define BYTE_ORDER_MARK 0xFEFF
#define END_OF_FILE_MARK 0x1A

typedef struct {
    const uint8_t *at, *end;
    bool wide, big_endian; /* UTF-16. */
} source;

/* Takes a character of UTF-16, of UTF-8 up to three bytes, or else a byte. */
static unsigned take_character(source *s)
{
    const uint8_t *at = s->at;
    const size_t left = s->end - at;
    if (s->wide && left >= 2) {
        s->at += 2;
        return at[!s->big_endian] << 8 | at[s->big_endian];
    }
    const size_t more = at[0] >> 5 == 6 ? 1 : at[0] >> 4 == 14 ? 2 : 0;
    s->at++;
    if (more == 0 || left <= more || at[1] >> 6 != 2 || at[more] >> 6 != 2)
        return at[0];
    s->at += more;
    return more == 1 ? (at[0] & 31u) << 6 | (at[1] & 63u)
                     : (at[0] & 15u) << 12 | (at[1] & 63u) << 6 | (at[2] & 63u);
}

static char plain_character(unsigned c)
{
    if (c == '\v' || c == '\f' || c == '"' || c == '\'' || c == END_OF_FILE_MARK ||
        c == NO_BREAK_SPACE || c == BYTE_ORDER_MARK || (c >= 0x2000 && c <= 0x200B) ||
        (c >= 0x2018 && c <= 0x201D))
        return ' '; /* The two ranges are typographers' spaces and quotes. */
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2015))
        return '-'; /* The minus sign and the dashes. */
    if (c == 0xB2 || c == 0xB3 || c == 0xB9 || c == 0x2070 || (c >= 0x2074 && c <= 0x2079))
        return (char)(c == 0xB9 ? '1' : '0' + c % 16); /* Raised digits. */
    if (c == 0xB7 || c == 0x22C5 || c == 0x2295)
        return c == 0x2295 ? '+' : '*'; /* The circled plus, and two dots. */
    if (c == '\n' || c == '\r')
        return '\n';
    return (char)(c == '\t' || (c >= ' ' && c <= '~') ? c : '?');
}

bool tanner_text_decode(char *out, const char *bytes, size_t length, const char *label,
                        tanner_error *err)
{
    source s = {(const uint8_t *)bytes, (const uint8_t *)bytes + length, false, false};
    s.big_endian = length >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0;
    s.wide = s.big_endian || (length >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0);
    size_t line = 1;
    for (unsigned before = 0, c; s.at < s.end; before = c) {
        c = take_character(&s);
        if (c == 0)
            return tanner_fail_at(err, label, line,
                                  "this is not a text file; save the matrix as .alist, .qc, .mtx, "
                                  ".hd or rows of 0 and 1");
        if (c == '\n' && before == '\r')
            continue;
        *out = plain_character(c);
        line += *out++ == '\n';
    }
    return true;
}
