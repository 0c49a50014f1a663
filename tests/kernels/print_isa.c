/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the instruction set that the library chooses, for builds that have no command. */
#include <tanner/kernels.h>

#include <stdio.h>

int main(void)
{
    const char *const isa = tanner_isa(NULL);
    return !isa || puts(isa) < 0;
}
