# SPDX-License-Identifier: GPL-3.0-or-later
"""Python's writers and those of `tanner link`, against a full disk, a closed pipe and Ctrl-C."""

import contextlib
import os
import resource
import signal
import subprocess

from gnuradio import tanner
from support import COMMAND, TestCase, needs_command

OLD = b"a good file"
SHORT = ["--packets", "1", "--lead-in", "0"]


@contextlib.contextmanager
def full_disk():
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


class Writing(TestCase):
    def old_file(self, name):
        (self.folder / name).write_bytes(OLD)
        return self.folder / name

    def assert_all_is_old(self):
        self.assertEqual({path.read_bytes() for path in self.folder.iterdir()}, {OLD})

    def test_a_full_disk(self):
        code = tanner.code("wifi-648-1/2")
        run = tanner.simulate(code, 1, max_bits=1, threads=1)
        tanner.plot(run)
        for name, write in (("h.alist", code.export),
                            ("curve.svg", lambda path: tanner.plot(run, output=path))):
            path = self.old_file(name)
            with self.assertRaisesRegex(OSError, name), full_disk():
                write(path)
        self.assert_all_is_old()

    def link(self, *words, **how):
        """Without PYTHONPATH, since the command knows where its package is."""
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        process = subprocess.Popen([COMMAND, "link", *words], env=environment, text=True,
                                   **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how})
        self.addCleanup(process.kill)
        return process

    def assert_ends(self, process, status, fragment):
        message = process.communicate(timeout=120)[1]
        self.assertEqual(process.returncode, status, message)
        self.assertIn(fragment, message)
        self.assertNotIn("Error", message)

    @needs_command
    def test_the_tester_leaves_an_old_file_whole(self):
        def leave_16_mb():  # GNU Radio's buffers are files too.
            resource.setrlimit(resource.RLIMIT_FSIZE, (16 << 20, 16 << 20))

        path = self.old_file("iq")
        self.assert_ends(self.link("tx", "--file", path, preexec_fn=leave_16_mb), 2, "too large")
        self.assert_all_is_old()

        process = self.link("loopback", "--record", path, "--packets", "1e9", "--interval", "0.01")
        for _ in range(2):
            process.stdout.readline()
        process.send_signal(signal.SIGINT)
        self.assert_ends(process, 2, "no file was replaced")
        self.assert_all_is_old()

    @needs_command
    def test_the_tester_reports_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as pipe:
            self.assert_ends(self.link("loopback", *SHORT, "--csv", stdout=pipe), 2, "was closed")
