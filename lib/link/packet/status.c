/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <tanner/packet.h>

typedef struct {
    const char *reason, *explanation;
} wording;

static wording wording_of(tanner_packet_status status)
{
    static const wording table[] = {
        [TANNER_PACKET_OK] = {"ok", "the CRC holds"},
        [TANNER_PACKET_EMPTY] = {"empty", "the packet holds nothing"},
        [TANNER_PACKET_HEADER] = {"header",
                                  "no header begins at the first value: it is noise, too weak or "
                                  "cut short, begins elsewhere, or has its signs inverted, which "
                                  "the option invert undoes"},
        [TANNER_PACKET_OTHER_VERSION] = {"version", "the header has a layout of another version"},
        [TANNER_PACKET_OTHER_CODE] = {"code",
                                      "the header is for another code, puncture mask or set of "
                                      "rates; give both ends the same"},
        [TANNER_PACKET_TRUNCATED] = {"truncated",
                                     "fewer values came than the header announces, and they were "
                                     "not enough"},
        [TANNER_PACKET_CRC] = {"crc", "the payload has errors that decoding did not correct"},
        [TANNER_PACKET_NO_ROOM] = {"memory", "the payload has errors, and its LLRs are too many to "
                                             "keep for the next transmission; raise memory"},
        [TANNER_PACKET_DUPLICATE] = {"duplicate", "more came of a packet that was delivered"},
    };
    return (size_t)status < sizeof table / sizeof *table ? table[status]
                                                         : (wording){"unknown", "unknown"};
}

const char *tanner_packet_reason(tanner_packet_status status)
{
    return wording_of(status).reason;
}

const char *tanner_packet_explanation(tanner_packet_status status)
{
    return wording_of(status).explanation;
}
