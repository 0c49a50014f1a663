# SPDX-License-Identifier: GPL-3.0-or-later
"""Holds the manual's reference pages and the changelog to the same checks as its guides."""

import unittest
from unittest import mock

import qa_manual

README = qa_manual.ROOT / "README.md"
PAGES = [qa_manual.ROOT / "CHANGELOG.md", *sorted(qa_manual.ROOT.glob("docs/reference/*.md"))]


@mock.patch.object(qa_manual, "PAGES", PAGES)
class Reference(qa_manual.Manual):
    def test_the_readme_lists_every_page(self):
        for page in PAGES:
            self.assertIn(f"({page.relative_to(qa_manual.ROOT)})", README.read_text())


if __name__ == "__main__":
    unittest.main()
