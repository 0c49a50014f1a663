# SPDX-License-Identifier: GPL-3.0-or-later
"""The sections of tools/reproduce. A module lists its own in SECTIONS."""
