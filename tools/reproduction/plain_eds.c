/* SPDX-License-Identifier: GPL-3.0-or-later */
/* EDS on a window of cc-203-1/2 as the thesis gives it, in plain scalar C with libm: the yardstick
 * of the sections eds-speed and eds-plain. Reads float LLRs and writes the message bits that leave
 * the window. */
#include <math.h>
#include <stdio.h>

/* The build sets CLAMP, the largest message; MODIFIED, for the residual of modified EDS; and KEEP.
 * The thesis does not say whether a message that stays the same wipes out the residual of its bit.
 * With KEEP it does not, as in the library. */

enum { ROWS = 3, COLUMNS = 6, DEGREE = 6, BLOCK = 204, WINDOW = 66, PICKS = 20400 };
enum { INSTANTS = WINDOW * BLOCK, BLOCK_BITS = BLOCK * COLUMNS, BITS = INSTANTS * COLUMNS };

/* The column and the delay of each term. */
static const int terms[ROWS][DEGREE][2] = {
    {{0, 0}, {0, 194}, {1, 158}, {2, 166}, {3, 144}, {5, 65}},
    {{0, 97}, {1, 49}, {2, 0}, {3, 203}, {4, 65}, {5, 37}},
    {{1, 106}, {2, 83}, {3, 138}, {4, 48}, {4, 132}, {5, 0}},
};

/* Rings, in which negative means 1. */
static float posterior[BITS], residual[BITS], message[INSTANTS * ROWS][DEGREE];
static int bits_of[INSTANTS * ROWS][DEGREE], checks_of[BITS][ROWS];
/* A binary tournament over all bits; those of the two end blocks count as -1. */
static int winner[2 * BITS], newest;

static float key(int bit)
{
    const int block = bit / BLOCK_BITS;
    return block == newest || block == (newest + 1) % WINDOW ? -1 : residual[bit];
}

static void set_residual(int bit, float value)
{
    static float keys[BITS];
    residual[bit] = value;
    keys[bit] = key(bit);
    for (int i = (BITS + bit) / 2; i > 0; i /= 2) {
        const int left = winner[2 * i], right = winner[2 * i + 1], old = winner[i];
        winner[i] = keys[left] >= keys[right] ? left : right;
        if (winner[i] == old && old != bit)
            break;
    }
}

static void update(int check)
{
    float input[DEGREE], half[DEGREE];
    for (int e = 0; e < DEGREE; e++) {
        input[e] = posterior[bits_of[check][e]] - message[check][e];
        half[e] = tanhf(input[e] / 2);
    }
    for (int e = 0; e < DEGREE; e++) {
        float product = 1;
        for (int other = 0; other < DEGREE; other++)
            product *= other == e ? 1 : half[other];
        const float old = message[check][e];
        message[check][e] = fmaxf(-CLAMP, fminf(CLAMP, 2 * atanhf(product)));
        const int bit = bits_of[check][e];
        const float before = posterior[bit], after = input[e] + message[check][e];
        posterior[bit] = after;
        const float weight = MODIFIED ? fabsf(before) : 1;
        if (!KEEP || fabsf(message[check][e] - old) >= 0x1p-14F)
            set_residual(bit, weight * fabsf(after - before) / (fabsf(after + before) + 1e-9F));
    }
}

static void connect(void)
{
    static int found[BITS];
    for (int check = 0; check < INSTANTS * ROWS; check++) {
        for (int e = 0; e < DEGREE; e++) {
            const int *const term = terms[check % ROWS][e];
            const int bit = (check / ROWS + INSTANTS - term[1]) % INSTANTS * COLUMNS + term[0];
            bits_of[check][e] = bit;
            checks_of[bit][found[bit]++] = check;
        }
    }
    for (int i = 2 * BITS - 1; i > 0; i--)
        winner[i] = i >= BITS ? i - BITS : winner[2 * i];
    for (int bit = 0; bit < BITS; bit++)
        posterior[bit] = 100; /* The zeros before the stream. */
}

int main(void)
{
    float soft[BLOCK_BITS];
    connect();
    for (long block = 0; fread(soft, sizeof soft, 1, stdin) == 1; block++) {
        newest = (int)(block % WINDOW);
        const int first = newest * BLOCK_BITS;
        for (int i = 0; i < BLOCK_BITS; i++) {
            const int column = i % COLUMNS;
            if (block >= WINDOW && (column == 1 || column == 3 || column == 4))
                putchar(posterior[first + i] < 0);
            posterior[first + i] = -soft[i];
            residual[first + i] = fabsf(soft[i]);
        }
        for (int i = 0; i < BLOCK * ROWS * DEGREE; i++)
            message[newest * BLOCK * ROWS + i / DEGREE][i % DEGREE] = 0;
        for (int i = BITS - BLOCK_BITS; i < BITS + 2 * BLOCK_BITS; i++)
            set_residual((first + i) % BITS, residual[(first + i) % BITS]);
        for (int pick = 0; block > 0 && pick < PICKS; pick++) {
            const int bit = winner[1];
            for (int c = 0; c < ROWS; c++)
                update(checks_of[bit][c]);
            set_residual(bit, 0);
        }
    }
    return 0;
}
