# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner simulate."""

import math
import os
import pty
import signal

from command import BLOCK, BLOCK_K, HAMMING, PATIENCE, STREAM, CommandTest, read_csv


def counts(rows):
    """All but what depends on the clock."""
    return [{k: v for k, v in row.items() if k not in ("seconds", "mbps")} for row in rows]


class Curves(CommandTest):
    def column(self, name, *words):
        return [float(row[name]) for row in self.simulate(*words)]

    def test_points_are_numbers_and_ranges(self):
        levels = self.column("ebn0_db", "uncoded", "--ebn0", "-0.3:0.1:0,5,3:-1:2", "--max-bits", 1)
        self.assertEqual(levels, [-0.3, -0.2, -0.1, 0, 5, 3, 2])

    def test_uncoded_bits_match_theory_on_every_channel(self):
        gaussian = math.erfc(math.sqrt(10**0.9)) / 2
        for theory, *flags in (
            (gaussian, "--ebn0", 9), (gaussian, "--channel", "bsc", "--esn0", 9),
            ((1 - math.sqrt(1000 / 1001)) / 2, "--channel", "rayleigh", "--ebn0", 30),
            (1e-4, "--channel", "bsc", "--probability", 1e-4),
            (1e-4, "--channel", "erasure", "--probability", 2e-4),
        ):
            (errors,) = self.column("bit_errors", "uncoded", "--max-bits", "5e7", *flags)
            self.assertAlmostEqual(errors, 5e7 * theory, delta=4 * math.sqrt(5e7 * theory))

    def test_every_channel_carries_a_code(self):
        for flags in (["--ebn0", "-1,4"], ["--channel", "rayleigh", "--ebn0", "0,8"],
                      ["--channel", "bsc", "--probability", "0.16,0.02"],
                      ["--channel", "erasure", "--probability", "0.6,0.15"]):
            for code in (BLOCK, STREAM):
                with self.subTest(code=code, flags=flags):
                    bad, good = self.column("fer", code, "--max-bits", "1e5", *flags)
                    self.assertGreater(bad, 0.95)
                    self.assertEqual(good, 0)

    def test_ebn0_is_at_the_rate_really_sent(self):
        (row,) = self.simulate(BLOCK, "--ebn0", 6, "--puncture", "01111", "--max-bits", 7 * BLOCK_K)
        self.assertEqual((row["rate"], row["frames"], row["bit_errors"]), ("0.625", "7", "0"))
        self.assertAlmostEqual(float(row["esn0_db"]), 6 + 10 * math.log10(0.625))

    def test_a_long_mask_is_shown_in_short(self):
        text = self.text("simulate", BLOCK, "--ebn0", 3, "--max-bits", 1, "--puncture",
                         "1" * 600 + "0" * 48)
        self.assertIn("puncture=48-of-648/", text)

    def test_a_weak_code_has_undetected_errors(self):
        (row,) = self.simulate(self.write("=h,\"1\".txt", HAMMING).name, "--ebn0", 2)
        self.assertTrue(0 < int(row["undetected"]) < int(row["frame_errors"]))
        self.assertEqual(row["code"], "'=h,\"1\".txt")

    def test_limits(self):
        (errors,) = self.column("frame_errors", BLOCK, "--ebn0", 1.5)
        self.assertTrue(100 <= errors < 150)
        (bursts,) = self.column("bursts", STREAM, "--ebn0", 1.2, "--frame-errors", 10)
        self.assertGreaterEqual(bursts, 10)
        self.assertEqual(self.column("frames", BLOCK, "--ebn0", 0, "--max-bits", 300 * BLOCK_K + 1),
                         [301])
        (seconds,) = self.column("seconds", BLOCK, "--ebn0", 9, "--max-seconds", 0.1)
        self.assertGreaterEqual(seconds, 0.1)

    def test_the_table_bounds_a_point_without_errors(self):
        out, err = self.call("simulate", BLOCK, "--ebn0", 9, "--max-bits", 1000 * BLOCK_K)
        self.assertEqual(out.decode().splitlines()[2].split()[:4], ["9", "1000", "0", "<3.7e-03"])
        self.assertEqual(err, "")

    def test_counts_follow_the_seed_alone(self):
        for code, precision in ((BLOCK, "int8"), (BLOCK, "float"), (STREAM, "int8")):
            words = [code, "--ebn0", "1.1,1.2", "--frame-errors", 12, "--precision", precision]
            alone = counts(self.simulate(*words, "--threads", 1))
            self.assertEqual(alone, counts(self.simulate(*words, "--threads", 5)))
            self.assertEqual(alone[1:], counts(self.simulate(code, "--ebn0", 1.2, *words[3:])))
            self.assertNotEqual(alone, counts(self.simulate(*words, "--seed", 1)))
        words = [BLOCK, "--ebn0", 1.5]
        generic = self.simulate(*words, env=os.environ | {"TANNER_ISA": "generic"})
        self.assertEqual(counts(generic), counts(self.simulate(*words)))

    def test_bad_calls_say_what_would_work(self):
        for flags, *fragments in (
            ([], "--ebn0"), (["--ebn0", 1, "--esn0", 1], "one of"),
            (["--ebn0", "1:2"], "'1:2'", "START:STEP:STOP"), (["--ebn0", "2:1:1"], "'2:1:1'"),
            (["--ebn0", "1:0:2"], "'1:0:2'"), (["--ebn0", "0:1e-9:1"], "larger step"),
            (["--ebn0", "nan"], "'nan'"), (["--ebn0", "1,1"], "twice"), (["--ebn0", 500], "100 dB"),
            (["--ebn0", 1, "--channel", "rice"], "rayleigh"),
            (["--ebn0", 1, "--channel", "erasure"], "probability"),
            (["--ebn0", 1, "--max-bits", "-1"], "--max-bits", "'-1'"),
            (["--ebn0", 1, "--frame-errors", 0], "--frame-errors"),
            (["--ebn0", 1, "--threads", 1.5], "whole number"),
            (["--ebn0", 1, "--ending", "open"], "--ending"),
        ):
            self.assert_refused(["simulate", BLOCK, *flags], *fragments)
        self.assert_refused(["simulate", "uncoded", "--ebn0", 1, "--iterations", 5], "no decoder")


class LongRuns(CommandTest):
    def saved_points(self):
        path = self.folder / "run"
        return read_csv(path.read_text()) if path.exists() else []

    def test_a_killed_run_goes_on_to_the_same_counts(self):
        run = [BLOCK, "--ebn0", 2]
        process = self.start("simulate", *run, "--frame-errors", "1e9", "--threads", 1,
                             "--save", "run")
        self.wait_until(self.saved_points)
        process.kill()
        process.wait()
        (saved,) = self.saved_points()
        limits = ["--frame-errors", int(saved["frame_errors"]) + 1]
        (resumed,) = self.simulate(*run, *limits, "--save", "run")
        self.assertGreater(float(resumed["seconds"]), float(saved["seconds"]))
        self.assertEqual(counts([resumed]), counts(self.simulate(*run, *limits)))

    def test_a_finished_run_is_kept_and_can_be_extended(self):
        for code in (BLOCK, STREAM):
            save = ["--save", code[:2]]
            first = self.simulate(code, "--ebn0", 1.2, "--frame-errors", 3, *save)
            self.assertEqual(first, self.simulate(code, "--ebn0", 1.2, "--frame-errors", 3, *save))
            more = [code, "--ebn0", "1,1.2", "--frame-errors", 40]
            self.assertEqual(counts(self.simulate(*more, *save)), counts(self.simulate(*more)))

    def test_a_saved_run_refuses_other_settings(self):
        self.simulate(BLOCK, "--ebn0", 1, "--save", "run")
        before = (self.folder / "run").read_text()
        for words, *fragments in (
            ([BLOCK, "--ebn0", 1, "--seed", 7], "seed is 0, not 7"),
            ([BLOCK, "--ebn0", 1, "--iterations", 7], "iterations"),
            ([BLOCK, "--ebn0", 1, "--puncture", "1110"], "puncture"),
            ([BLOCK, "--ebn0", 1, "--channel", "bsc"], "channel"),
            ([BLOCK, "--esn0", 1], "axis"), ([BLOCK, "--ebn0", 2], "the point 1"),
            (["wifi-648-2/3", "--ebn0", 1], "code"),
        ):
            self.assert_refused(["simulate", *words, "--save", "run"], "another run", *fragments)
        self.assertEqual((self.folder / "run").read_text(), before)

    def test_a_damaged_file_is_refused_and_left_alone(self):
        call = ["simulate", "uncoded", "--ebn0", 1, "--max-bits", 1000, "--save", "run"]
        self.call(*call)
        good = (self.folder / "run").read_text()
        for text, *fragments in (
            ("my notes\n", "run:1:", "not a saved run"),
            (good.replace("version 1", "version 2"), "run:1:", "version '2'"),
            (good[:good.index("# end")], "run:8:", "# end"),
            (good.replace(",1000,", ",many,", 1), "run:7:", "'many'"),
            (good.replace(",1000,", ",1,", 1), "run:7:", "contradict"),
        ):
            path = self.write("run", text)
            self.assert_refused(call, *fragments)
            self.assertEqual(path.read_text(), text)
        self.write("run", "\ufeff" + good.replace("\n", "\r\n\r\n"))
        self.call(*call)
        self.assert_refused([*call[:-1], "absent/run"], "absent/run")

    def test_ctrl_c_prints_what_is_known_and_a_terminal_shows_progress(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        process = self.start("simulate", BLOCK, "--csv", "--ebn0", "1,9,10", "--frame-errors", 100,
                             "--threads", 1, "--save", "run", stderr=terminal)
        self.wait_until(lambda: len(self.saved_points()) == 2)
        process.send_signal(signal.SIGINT)
        rows = read_csv(process.communicate(timeout=PATIENCE)[0].decode())
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertEqual([row["ebn0_db"] for row in rows], ["1", "9"])
        self.assertEqual(rows[1]["frames"], self.saved_points()[1]["frames"])
        self.assertIn(b"9: 0 errors in", os.read(screen, 65536))


class Ranks(CommandTest):
    def setUp(self):
        super().setUp()
        if not os.environ.get("TANNER_MPIEXEC"):
            self.skipTest("tanner was built without MPI")
        # Two ranks on this machine, through shared memory, whoever the user and however few cores.
        self.how = {"launcher": [os.environ["TANNER_MPIEXEC"], "-n", "2"], "env": os.environ | {
            "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_btl": "self,vader",
            "ASAN_OPTIONS": "detect_leaks=0",
        }}

    def test_two_ranks_count_as_one_thread_does(self):
        for words in ([BLOCK, "--ebn0", "1:0.5:2"], [STREAM, "--ebn0", 1.3, "--max-bits", "2e6"]):
            self.assertEqual(counts(self.simulate(*words, "--save", words[0][:2], **self.how)),
                             counts(self.simulate(*words, "--threads", 1)))
        table = self.text("simulate", BLOCK, "--ebn0", 1, "--threads", 3, **self.how)
        self.assertEqual(table.count("6 threads"), 1)

    def test_ranks_that_disagree_are_refused(self):
        seed_by_rank = 'exec "$@" --seed "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"'
        self.how["launcher"] += ["sh", "-c", seed_by_rank, "sh"]
        self.assert_refused(["simulate", BLOCK, "--ebn0", 1], "rank 1", "seed=1", **self.how)
