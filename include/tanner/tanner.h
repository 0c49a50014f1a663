/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  All of libtanner in one include.
 *
 *  This includes every header of libtanner. It leaves out radio.h, standards.h and survey.h, which
 *  belong to libtanner-radio, and design.h, which belongs to libtanner-design. */
#ifndef TANNER_TANNER_H
#define TANNER_TANNER_H

#include <tanner/base.h>
#include <tanner/bch.h>
#include <tanner/ccsds.h>
#include <tanner/code.h>
#include <tanner/decode.h>
#include <tanner/iterative.h>
#include <tanner/kernels.h>
#include <tanner/matching.h>
#include <tanner/modem.h>
#include <tanner/packet.h>
#include <tanner/pattern.h>
#include <tanner/simulate.h>

#endif
