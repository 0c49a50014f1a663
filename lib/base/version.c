/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <tanner/base.h>

const char *tanner_version(void)
{
    return TANNER_VERSION;
}
