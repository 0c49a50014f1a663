/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/builtin/builtin.h"

#include "base/memory.h"
#include "code/files/formats.h"

#include <string.h>
#include <strings.h>

#define LONGEST_KEY 40
#define SUGGESTIONS 4

static const tanner_builtin *builtin_at(size_t index)
{
    static const tanner_builtin_set *const sets[] = {
        &tanner_own_codes,   &tanner_convolutional_codes, &tanner_ieee_codes,
        &tanner_nr_codes,    &tanner_dvb_codes,           &tanner_ccsds_codes,
        &tanner_frame_codes, &tanner_protocol_codes};
    for (size_t f = 0; f < sizeof sets / sizeof sets[0]; index -= sets[f++]->count)
        if (index < sets[f]->count)
            return &sets[f]->codes[index];
    return NULL;
}

const char *tanner_builtin_name(size_t index)
{
    const tanner_builtin *builtin = builtin_at(index);
    return builtin ? builtin->name : NULL;
}

const tanner_builtin *tanner_builtin_find(const char *name)
{
    const tanner_builtin *builtin;
    for (size_t i = 0; (builtin = builtin_at(i)) != NULL; i++)
        if (strcasecmp(builtin->name, name) == 0)
            break;
    return builtin;
}

/* The letters and digits of a name in lower case, since people vary the rest freely. */
static size_t make_key(const char *name, char key[LONGEST_KEY])
{
    size_t length = 0;
    for (; *name && length < LONGEST_KEY; name++) {
        const char lower = (char)(*name | 0x20);
        if ((*name >= '0' && *name <= '9') || (lower >= 'a' && lower <= 'z'))
            key[length++] = lower;
    }
    return length;
}

/* The edit distance from the key to the best prefix of the name counts most, so that "dvbs2" finds
 * its family. The distance to the whole name breaks ties. Returns SIZE_MAX for no likeness. */
static size_t distance(const char *key, size_t length, const char *name)
{
    char other[LONGEST_KEY];
    const size_t other_length = make_key(name, other);
    size_t edits[LONGEST_KEY + 1], least = length;
    for (size_t i = 0; i <= length; i++)
        edits[i] = i;
    for (size_t j = 0; j < other_length; j++) {
        size_t diagonal = edits[0]++;
        for (size_t i = 1; i <= length; i++) {
            const size_t replaced = diagonal + (key[i - 1] != other[j]);
            diagonal = edits[i];
            edits[i] = tanner_min(replaced, tanner_min(edits[i], edits[i - 1]) + 1);
        }
        least = tanner_min(least, edits[length]);
    }
    return 2 * least < length ? LONGEST_KEY * least + edits[length] : SIZE_MAX;
}

void tanner_suggest_names(const char *name, tanner_error *err)
{
    char key[LONGEST_KEY];
    const size_t length = make_key(name, key);
    struct {
        size_t distance;
        const char *name;
    } nearest[SUGGESTIONS + 1];
    size_t found = 0;
    for (size_t i = 0; tanner_builtin_name(i); i++) {
        const size_t far = distance(key, length, tanner_builtin_name(i));
        if (far == SIZE_MAX)
            continue;
        size_t index = found;
        for (; index > 0 && nearest[index - 1].distance > far; index--)
            nearest[index] = nearest[index - 1];
        nearest[index].distance = far;
        nearest[index].name = tanner_builtin_name(i);
        found += found < SUGGESTIONS;
    }
    for (size_t i = 0; i < found; i++)
        tanner_error_append(err, "%s%s%s", i ? "" : "the nearest names are ", nearest[i].name,
                            i + 1 < found ? ", " : "; ");
    tanner_error_append(err, "'tanner codes' lists all names");
}

bool tanner_fill_from_text(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    if (!tanner_draft_read(draft, builtin->table, strlen(builtin->table), 0, err))
        return false;
    if (!draft->convolutional)
        draft->known_rank = (size_t)draft->graph.rows * draft->graph.z;
    return true;
}

bool tanner_fill_from_entries(tanner_draft *draft, tanner_entries *entries)
{
    draft->known_rank = (size_t)entries->rows * entries->z;
    return tanner_graph_build(&draft->graph, entries, draft->label);
}
