# SPDX-License-Identifier: GPL-3.0-or-later
"""Sphinx's settings. tools/manual runs Sphinx on the pages that write_sources.py has gathered."""

from gnuradio import tanner

project = "gr-tanner"
release = tanner.__version__
extensions = ["myst_parser", "breathe"]
exclude_patterns = ["downloads"]

# The pages link to headings by GitHub's anchors.
myst_heading_anchors = 6
# Quotes and dashes are mostly those of options and flags, which readers copy.
smartquotes = False
highlight_language = "none"
toc_object_entries_show_parents = "hide"

breathe_default_project = "tanner"
breathe_show_define_initializer = True
breathe_show_include = False
breathe_domain_by_file_pattern = {"*include/tanner/*": "c"}

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["manual.css"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
