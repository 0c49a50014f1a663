# SPDX-License-Identifier: GPL-3.0-or-later
target_sources(tanner-core PRIVATE error.c memory.c number.c option_table.c options.c version.c)
target_compile_definitions(tanner-core PRIVATE TANNER_VERSION="${PROJECT_VERSION}")
