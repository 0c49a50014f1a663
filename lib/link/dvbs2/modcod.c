/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/dvbs2/modcod.h"

#define BOTH_SIZES(number, name, bits, constellation, interleaver, label, rate, db)                \
    {                                                                                              \
        {number,                                                                                   \
         false,                                                                                    \
         name " " label,                                                                           \
         "dvbs2-normal-" label,                                                                    \
         constellation,                                                                            \
         interleaver,                                                                              \
         rate,                                                                                     \
         bits,                                                                                     \
         TANNER_DVBS2_NORMAL_BITS / (bits),                                                        \
         db},                                                                                      \
        {                                                                                          \
            number, true, name " " label, "dvbs2-short-" label, constellation, interleaver, rate,  \
                bits, TANNER_DVBS2_SHORT_BITS / (bits), db                                         \
        }                                                                                          \
    }
#define QPSK(number, ...) BOTH_SIZES(number, "QPSK", 2, "dvbs2-qpsk", NULL, __VA_ARGS__)
#define PSK8(number, label, rate, db, variant)                                                     \
    BOTH_SIZES(number, "8PSK", 3, "dvbs2-8psk", "dvbs2-8psk" variant, label, rate, db)
#define APSK16(number, label, ...)                                                                 \
    BOTH_SIZES(number, "16APSK", 4, "dvbs2-16apsk-" label, "dvbs2-16apsk", label, __VA_ARGS__)
#define APSK32(number, label, ...)                                                                 \
    BOTH_SIZES(number, "32APSK", 5, "dvbs2-32apsk-" label, "dvbs2-32apsk", label, __VA_ARGS__)

static const tanner_dvbs2_modcod table[TANNER_DVBS2_MODCODS][2] = {
    QPSK(1, "1/4", 0, -2.35),        QPSK(2, "1/3", 1, -1.24),
    QPSK(3, "2/5", 2, -0.30),        QPSK(4, "1/2", 3, 1.00),
    QPSK(5, "3/5", 4, 2.23),         QPSK(6, "2/3", 5, 3.10),
    QPSK(7, "3/4", 6, 4.03),         QPSK(8, "4/5", 7, 4.68),
    QPSK(9, "5/6", 8, 5.18),         QPSK(10, "8/9", 9, 6.20),
    QPSK(11, "9/10", 10, 6.42),      PSK8(12, "3/5", 4, 5.50, "-3/5"),
    PSK8(13, "2/3", 5, 6.62, ""),    PSK8(14, "3/4", 6, 7.91, ""),
    PSK8(15, "5/6", 8, 9.35, ""),    PSK8(16, "8/9", 9, 10.69, ""),
    PSK8(17, "9/10", 10, 10.98, ""), APSK16(18, "2/3", 5, 8.97),
    APSK16(19, "3/4", 6, 10.21),     APSK16(20, "4/5", 7, 11.03),
    APSK16(21, "5/6", 8, 11.61),     APSK16(22, "8/9", 9, 12.89),
    APSK16(23, "9/10", 10, 13.13),   APSK32(24, "3/4", 6, 12.73),
    APSK32(25, "4/5", 7, 13.64),     APSK32(26, "5/6", 8, 14.28),
    APSK32(27, "8/9", 9, 15.69),     APSK32(28, "9/10", 10, 16.05),
};

const tanner_dvbs2_modcod *tanner_dvbs2_modcod_at(unsigned number, bool is_short)
{
    if (number < 1 || number > TANNER_DVBS2_MODCODS)
        return NULL;
    const tanner_dvbs2_modcod *const modcod = &table[number - 1][is_short];
    return is_short && modcod->rate == TANNER_DVBS2_RATES - 1 ? NULL : modcod;
}
