// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_API_H
#define GNURADIO_TANNER_API_H

#include <gnuradio/attributes.h>

#ifdef gnuradio_tanner_EXPORTS
#define GR_TANNER_API __GR_ATTR_EXPORT
#else
#define GR_TANNER_API __GR_ATTR_IMPORT
#endif

#endif
