/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file The whole C API of libtanner. */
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
