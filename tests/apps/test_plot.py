# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner plot."""

from command import BLOCK, CommandTest, needs_plots


@needs_plots
class Plots(CommandTest):
    def setUp(self):
        super().setUp()
        self.table = self.text("simulate", BLOCK, "--ebn0", "1,1.5,6", "--max-bits", "1e5", "--csv",
                               "--save", "saved")
        self.write("run.csv", self.table)

    def picture(self, *words, name="out.svg", **how):
        self.call("plot", *words, "-o", name, **how)
        return (self.folder / name).read_bytes()

    def test_the_ending_decides_the_format(self):
        self.assertEqual(self.picture("run.csv", name="a.PNG")[:4], b"\x89PNG")
        self.assertEqual(self.picture("-", name="a.pdf", feed=self.table.encode())[:4], b"%PDF")

    def test_several_runs_with_theory(self):
        self.write("more.csv", self.text("simulate", BLOCK, "--ebn0", 1, "--csv", "--scale", 0.5))
        drawn = self.picture("saved", "more.csv").decode()
        for words in (BLOCK, f"{BLOCK}, scale=0.5", "uncoded, in theory", "capacity limit",
                      "no errors: upper bound", "Frame error rate", "Bit error rate"):
            self.assertIn(f"<!-- {words} -->", drawn)

    def test_names_stay_text(self):
        drawn = self.picture("run.csv", "--label", "_a $x^$", "--title", r"$\b$", "--only", "ber")
        self.assertIn(b"_a ", drawn)
        self.assertNotIn(b"Frame error rate", drawn)

    def test_a_table_that_went_through_a_spreadsheet(self):
        text = "My run\n\n" + self.table.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
        self.write("sheet.csv", text.encode("utf-16"))
        self.assertEqual(self.picture("sheet.csv", name="a.png"),
                         self.picture("run.csv", name="b.png"))

    def test_bad_input_leaves_the_old_picture(self):
        old = self.write("out.png", "precious")
        for words, *fragments in (
            (["absent.csv"], "absent.csv", "No such file"),
            ([self.write("notes", "1 2 3\n")], "notes", "--csv"),
            ([self.write("bad", "ebn0_db,fer\n1,0.5\n2,x\n")], "bad:3", "'x'", "fer"),
            ([self.write("ref", "ebn0_db,fer\n#REF!,0.3\n2,0.1\n")], "ref:2", "#REF!"),
            ([self.write("cut", self.table[:-60])], "cut:4", "columns"),
            ([self.write("gap", "ebn0_db,esn0_db,fer\n1,-2,0.5\n,-1,0.1\n")], "gap:3", "ebn0_db"),
            ([self.write("hole", "esn0_db,probability,fer\nnan,0.2,0.5\n1,0.1,0.1\n")],
             "hole:2", "esn0_db"),
            (["run.csv", "--axis", "probability"], "run.csv", "probability"),
            (["run.csv", "--label", "a", "--label", "b"], "2 labels for 1"),
            (["run.csv", "-o", "out.gif"], ".png"),
        ):
            self.assert_refused(["plot", "-o", "out.png", *words], *fragments)
        self.assertEqual(old.read_text(), "precious")
