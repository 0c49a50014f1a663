# SPDX-License-Identifier: GPL-3.0-or-later
"""Every writer of files, against a full disk, links, pipes, Ctrl-C and odd names."""

import os
import resource
import signal

from command import BLOCK, HAMMING, HAS_DESIGN, HAS_PLOTS, STREAM, CommandTest, needs_plots

OLD = b"a good file"
POINT = ["--ebn0", 1, "--max-bits", 1, "--threads", 1]
CHART = ["threshold", "--lambda", 3, "--rho", 6, "--method", "exit", "-o"]

# The ending of a file, and the call before its name.
WRITERS = [(".alist", ["export", BLOCK]), (".hd", ["export", STREAM])]
if HAS_DESIGN:
    WRITERS += [(".pattern", ["design", "puncture", "h.txt", "--count", 1, "--method", "recovery",
                              "-o"]),
                (".hd", ["design", "convolutional", "--periodic", 9, "-o"]), (".csv", CHART)]
if HAS_PLOTS:
    WRITERS += [(".svg", ["plot", "run.csv", "-o"])] + [(".svg", CHART)] * HAS_DESIGN


def fill_the_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))


class Writing(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("h.txt", HAMMING)
        self.write("run.csv", "ebn0_db,ber\n1,0.1\n2,0.01\n")

    def assert_survives_a_full_disk(self, words, path):
        before, names = path.read_bytes(), set(os.listdir(self.folder))
        self.assert_refused(words, path.name, "too large", preexec_fn=fill_the_disk)
        self.assertEqual((path.read_bytes(), set(os.listdir(self.folder))), (before, names))

    def test_a_file_is_replaced_whole_or_not_at_all(self):
        for ending, call in WRITERS:
            with self.subTest(call=call):
                old, link = self.write("x" * 240 + ending, OLD), self.folder / f"link{ending}"
                old.chmod(0o640)
                link.symlink_to(old.name)
                self.call(*call, link.name)
                self.assertNotEqual(old.read_bytes(), OLD)
                self.assertEqual(old.stat().st_mode & 0o777, 0o640)
                link.unlink()
                self.assert_survives_a_full_disk([*call, old.name], old)

    def test_a_link_to_a_new_file_stays_a_link(self):
        for number, (ending, call) in enumerate(WRITERS):
            with self.subTest(call=call):
                link = self.folder / f"link{number}{ending}"
                link.symlink_to(f"new{number}{ending}")
                self.call(*call, link.name)
                self.assertTrue(link.is_symlink() and link.read_bytes())

    def test_a_saved_run_survives_a_full_disk(self):
        call = ["simulate", BLOCK, *POINT, "--save", "run"]
        self.call(*call)
        self.assert_survives_a_full_disk(call, self.folder / "run")

    def test_a_pipe_is_written_and_not_replaced(self):
        os.mkfifo(path := self.folder / "pipe.txt")
        writer = self.start("export", BLOCK, path.name)
        with path.open("rb") as pipe:
            self.assertIn(pipe.read(1), b"01")
        self.assertIn(b"pipe", writer.communicate()[1].partition(b"cannot write")[2])
        self.assertEqual(writer.returncode, 2)
        self.assertTrue(path.is_fifo())

    def test_ctrl_c_in_an_export_leaves_no_half_file(self):
        os.mkfifo(path := self.folder / "pipe.txt")
        writer = self.start("export", BLOCK, path.name)
        with path.open("rb") as pipe:
            writer.send_signal(signal.SIGINT)
            pipe.read()
        self.assertIn(b"interrupted", writer.communicate()[1])
        self.assertEqual(writer.returncode, -signal.SIGINT)

    def test_lost_results_are_reported(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as pipe:
            for call in (["simulate", BLOCK, *POINT], ["info", BLOCK],
                         ["encode", BLOCK, "/dev/zero"], *[CHART[:-1]] * HAS_DESIGN):
                self.assert_refused(call, "pipe was closed", stdout=pipe)
        with open("/dev/full", "wb") as full:
            self.assert_refused(["codes"], "standard output", "No space", stdout=full)

    def test_names_stay_text_in_csv_and_saved_runs(self):
        for number, (name, cell) in enumerate((
                ('=SUM(1,2) "a" $x\\y', '\'=SUM(1,2) "a" $x\\y'), ("@it's;#1", "'@it's;#1"),
                ("two\nlines: 1", "two?lines: 1"))):
            self.write(name, HAMMING)
            for _ in range(2):
                rows = self.simulate(name, *POINT, "--save", f"run{number}")
                self.assertEqual([row["code"] for row in rows], [cell])

    @needs_plots
    def test_names_stay_text_in_plots(self):
        name = os.fsdecode(b"$\\frac{a$ \\$ <&> \xff.csv")
        (self.folder / "run.csv").rename(self.folder / name)
        self.call("plot", name, "-o", "curve.svg")
        self.assertIn("&lt;&amp;&gt; ?.csv", (self.folder / "curve.svg").read_text())
