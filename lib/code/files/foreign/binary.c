/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Files that are not text: gzip, Radford Neal's .pchk, and those that can only be named. */
#include "code/files/foreign/foreign.h"

#include "base/memory.h"
#include "code/files/disk.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#ifdef TANNER_HAS_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

#define THROUGH_PYTHON                                                                             \
    "the tanner command and tanner.code() read it from a regular file, and 'tanner export' "       \
    "converts it"
#define RESAVE "in MATLAB or Octave, save the matrix with -v7"
#define UNPACK "unpack it first, since only gzip is read"

static const struct {
    const char *magic;
    size_t length;
    bool needs_python;
    const char *name, *advice;
} kinds[] = {
    {MAGIC("\x93NUMPY"), true, "NumPy's .npy", THROUGH_PYTHON},
    {MAGIC("PK\3\4"), true, "a zip archive, such as NumPy's .npz", THROUGH_PYTHON},
    {MAGIC("MATLAB 5.0 MAT-file"), true, "MATLAB's .mat", THROUGH_PYTHON},
    {MAGIC("MATLAB 7.3 MAT-file"), false, "MATLAB's .mat of version 7.3", RESAVE},
    {MAGIC("\x89HDF"), false, "HDF5", RESAVE},
    {MAGIC("Octave-1-"), false, "Octave's binary format", RESAVE},
    {MAGIC("\x80G\0\0"), false, "a generator file of Radford Neal's programs",
     "give the .pchk file that it was made from"},
    {MAGIC("\xFD"
           "7zXZ"),
     false, "an xz archive", UNPACK},
    {MAGIC("BZh91AY"), false, "a bzip2 archive", UNPACK},
    {MAGIC("\x28\xB5\x2F\xFD"), false, "a zstd archive", UNPACK},
};

#define KINDS (sizeof kinds / sizeof kinds[0])

static bool starts_with(const char *bytes, size_t length, const char *magic, size_t magic_length)
{
    return length >= magic_length && memcmp(bytes, magic, magic_length) == 0;
}

static size_t find_kind(const char *bytes, size_t length)
{
    size_t i = 0;
    while (i < KINDS && !starts_with(bytes, length, kinds[i].magic, kinds[i].length))
        i++;
    return i;
}

bool tanner_refuse_binary(const char *bytes, size_t length, const char *label, tanner_error *err)
{
    const size_t kind = find_kind(bytes, length);
    return kind == KINDS ||
           tanner_fail_at(err, label, 0, "this is %s; %s", kinds[kind].name, kinds[kind].advice);
}

/* Version 4 of MATLAB's format has no mark, so its name must tell. */
static bool holds_arrays(const char *path, const char *bytes, size_t length)
{
    const size_t kind = find_kind(bytes, length);
    const char *const ending = strrchr(path, '.');
    if (kind < KINDS)
        return kinds[kind].needs_python;
    return ending && strcasecmp(ending, ".mat") == 0 && length >= 4 && bytes[0] != '\xFF' &&
           bytes[0] != '\xFE' && memchr(bytes, 0, 4);
}

bool tanner_file_needs_python(const char *path)
{
    struct stat found;
    tanner_list file = {0};
    bool needs = stat(path, &found) == 0 && S_ISREG(found.st_mode) &&
                 tanner_file_read(path, TANNER_MAX_TEXT, &file, NULL);
    if (needs && tanner_is_gzip(file.items, file.count)) {
        char *const unpacked = tanner_gunzip(file.items, &file.count, path, NULL);
        tanner_free(file.items);
        file.items = unpacked;
    }
    needs = needs && file.items && holds_arrays(path, file.items, file.count);
    tanner_free(file.items);
    return needs;
}

bool tanner_is_gzip(const char *bytes, size_t length)
{
    return starts_with(bytes, length, MAGIC("\x1F\x8B"));
}

#ifdef TANNER_HAS_ZLIB

/* Unpacks all members of the file. Without `out` it only measures them, so that a small file with
 * a huge content is refused before it takes any memory. */
static bool inflate_all(const char *bytes, size_t length, char *out, size_t *size,
                        tanner_error *err)
{
    z_stream stream = {.next_in = (const Bytef *)bytes, .avail_in = (uInt)length};
    int status = inflateInit2(&stream, MAX_WBITS + 16);
    for (*size = 0; status == Z_OK && *size <= TANNER_MAX_TEXT;) {
        Bytef piece[16384];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        status = inflate(&stream, Z_NO_FLUSH);
        if (out)
            memcpy(out + *size, piece, sizeof piece - stream.avail_out);
        *size += sizeof piece - stream.avail_out;
        if (status == Z_STREAM_END && tanner_is_gzip((const char *)stream.next_in, stream.avail_in))
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    if (status == Z_MEM_ERROR) {
        tanner_error_set(err, TANNER_ERROR_MEMORY, "out of memory for gzip");
        return false;
    }
    if (*size > TANNER_MAX_TEXT)
        return tanner_fail(err, "a code file may hold at most %zu MB, once it is unpacked",
                           TANNER_MAX_TEXT >> 20);
    return status == Z_STREAM_END || tanner_fail(err, "this gzip file is %s; fetch it again",
                                                 status == Z_BUF_ERROR ? "cut short" : "damaged");
}

char *tanner_gunzip(const char *bytes, size_t *length, const char *label, tanner_error *err)
{
    const size_t packed = tanner_min(*length, TANNER_MAX_TEXT);
    char *const out =
        inflate_all(bytes, packed, NULL, length, err) ? tanner_alloc(*length + 1, 1, err) : NULL;
    if (out && inflate_all(bytes, packed, out, length, err))
        return out;
    tanner_free(out);
    tanner_error_locate(err, label, 0);
    return NULL;
}

#else

char *tanner_gunzip(const char *bytes, size_t *length, const char *label, tanner_error *err)
{
    (void)bytes;
    *length = 0;
    (void)tanner_fail_at(err, label, 0,
                         "this is a gzip file, and this build lacks zlib; unpack the file first");
    return NULL;
}

#endif

bool tanner_is_pchk(const char *bytes, size_t length)
{
    return starts_with(bytes, length, MAGIC("\x80P\0\0"));
}

/* The file has signed numbers of four bytes, the lowest first. */
static int64_t pchk_number(const char *bytes, size_t index)
{
    const uint8_t *const at = (const uint8_t *)bytes + 4 * index;
    return (int64_t)(at[0] | at[1] << 8 | at[2] << 16) + (int64_t)(int8_t)at[3] * (1 << 24);
}

/* After the sizes, -r begins row r and c is a one in column c, both counted from 1. 0 ends it. */
static bool read_pchk_ones(tanner_entries *entries, const char *bytes, size_t count)
{
    int64_t row = 0;
    for (size_t i = 3; i < count; i++) {
        const int64_t number = pchk_number(bytes, i);
        if (number == 0)
            return true;
        if (-number > entries->rows || number > entries->columns || (number > 0 && row == 0) ||
            entries->list.count == TANNER_MAX_ONES)
            return tanner_fail(entries->err,
                               "byte %zu of this .pchk file has the index %lld, which does not fit "
                               "its %u rows and %u columns, or the limit of %d ones",
                               4 * i, (long long)number, entries->rows, entries->columns,
                               TANNER_MAX_ONES);
        if (number < 0)
            row = -number;
        else
            tanner_entries_add(entries, row - 1, number - 1, 0);
    }
    return tanner_fail(entries->err, "this .pchk file lacks its end; it may be cut short");
}

bool tanner_read_pchk(tanner_draft *draft, const char *bytes, size_t length, tanner_error *err)
{
    if (length / 4 < 3)
        return tanner_fail_at(err, draft->label, 0, "this .pchk file is cut short in its sizes");
    const uint32_t rows = (uint32_t)pchk_number(bytes, 1),
                   columns = (uint32_t)pchk_number(bytes, 2);
    if (!tanner_check_size(rows, columns, 0, draft->label, 0, err))
        return false;
    tanner_entries entries = {1, rows, columns, .err = err};
    if (read_pchk_ones(&entries, bytes, length / 4))
        return tanner_graph_build(&draft->graph, &entries, draft->label);
    tanner_free(entries.list.items);
    return tanner_error_locate(err, draft->label, 0);
}
