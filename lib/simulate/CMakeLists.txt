# SPDX-License-Identifier: GPL-3.0-or-later
target_sources(tanner-core PRIVATE channel.c simulator.c tally.c theory.c)
