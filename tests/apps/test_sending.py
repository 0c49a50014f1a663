# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner send and tanner receive: the data."""

import os
import pty
import random
import re
import signal
import socket
import unittest

from command import HAMMING, PATIENCE, CommandTest

STREAM = ["--code", "cc-203-1/2"]
SMALL = ["--packet-size", 100]


def data(size, seed=1):
    return random.Random(seed).randbytes(size)


class Sending(CommandTest):
    def samples(self, content, *words):
        self.write("in", content)
        return self.call("send", "in", "-o", "-", *words)[0]

    def bursts(self, content):
        """The samples of each packet of 100 bytes."""
        samples, count = self.samples(content, *SMALL), len(content) // 100
        size = len(samples) // count
        self.assertEqual(size * count, len(samples))
        return [samples[size * i:][:size] for i in range(count)]

    def receive(self, pieces, *words, status=0):
        """Returns the file "out", and the messages."""
        self.write("air", b"".join(pieces))
        said = self.call("receive", "air", "-o", "out", *words, status=status)[1]
        return (self.folder / "out").read_bytes(), said

    def listener(self):
        listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.addCleanup(listener.close)
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(PATIENCE)
        return listener, f"udp://127.0.0.1:{listener.getsockname()[1]}"

    def test_files_and_pipes_of_any_length_arrive(self):
        for size, words in ((0, []), (1, STREAM), (200, SMALL), (5000, ["--modulation", "16qam"])):
            piped = self.call("send", "-o", "-", *words, feed=data(size))[0]
            self.assertEqual(self.call("receive", "-", feed=piped)[0], data(size))
            out, said = self.receive([self.samples(data(size), *words)])
            self.assertEqual(out, data(size))
            self.assertRegex(said, rf"\Atanner: received {size} bytes, SNR .*\n\Z")

    def test_a_file_always_gives_the_same_samples_and_a_pipe_never(self):
        self.assertEqual(self.samples(data(300)), self.samples(data(300)))
        self.assertNotEqual(*(self.call("send", "-o", "-", feed=data(300))[0] for _ in range(2)))

    def test_missing_bytes_are_named(self):
        content, bursts = data(800), self.bursts(data(800))
        heard = [bursts[i] for i in (1, 2, 5, 6)]
        out, said = self.receive(heard, status=1)
        self.assertEqual(out, bytes(100) + content[100:300] + bytes(200) + content[500:700])
        gaps = ["0-99", "300-499", "from 700 to the end"]
        self.assertEqual(re.findall("missing bytes (.*)", said), gaps)
        out, said = self.call("receive", "air", status=1)
        self.assertEqual(out, content[100:300] + content[500:700])
        self.assertEqual(re.findall("missing bytes (.*)", said), gaps)

    def test_a_repeat_fills_the_gaps_even_with_other_packets(self):
        content, bursts = data(800), self.bursts(data(800))
        again = self.samples(content, "--packet-size", 70, "--modulation", "bpsk")
        self.assertEqual(self.receive([bursts[2], bursts[7], bursts[2], again])[0], content)
        self.assertEqual(self.call("receive", "-", feed=b"".join(bursts[:3] + bursts * 2))[0],
                         content)

    def test_two_senders_are_never_mixed(self):
        contents = data(400, 1), data(400, 2)
        first, second = map(self.bursts, contents)
        interleaved = [burst for pair in zip(first, second) for burst in pair]
        out, said = self.receive(interleaved)
        other = re.search(r"goes to out\.(\w+)", said)[1]
        self.assertEqual((out, (self.folder / f"out.{other}").read_bytes()), contents)
        out, said = self.call("receive", "air", status=1)
        self.assertEqual(out, contents[0])
        self.assertIn(f"4 packets of transfer {other} were not written", said)
        self.assertEqual(self.call("receive", "air", "--transfer", other)[0], contents[1])

        out, said = self.receive(first[:2] + second[2:], status=1)
        self.assertEqual(out, contents[0][:200])
        self.assertIn("tanner: missing bytes from 200 to the end", said)
        self.assertIn(f"out.{other}: missing bytes 0-199", said)

    def test_two_spliced_streams_are_never_mixed(self):
        contents = data(12000, 1), data(12000, 2)
        first, second = (self.samples(content, *STREAM, *SMALL) for content in contents)
        middle = len(first) // 16 * 8
        out, said = self.receive([first[:middle], second[middle:]], status=1)
        self.assertGreater(len(out), 4000)
        self.assertEqual(out, contents[0][:len(out)])
        other = (self.folder / re.search(r"goes to (\S+)", said)[1]).read_bytes()
        start = int(re.search(r": missing bytes 0-(\d+)", said)[1]) + 1
        self.assertEqual(other, bytes(start) + contents[1][start:])

    def test_a_slow_pipe_is_passed_on_as_it_comes_and_a_signal_ends_it(self):
        for words, number in (([], signal.SIGTERM), (STREAM, signal.SIGINT)):
            sender = self.start("send", "-o", "-", *words)
            receiver = self.start("receive", "-", stdin=sender.stdout)
            for line in (b"one\n", b"two\n"):
                os.write(sender.stdin.fileno(), line)
                self.assertEqual(receiver.stdout.readline(), line)
            sender.send_signal(number)
            self.assertEqual((sender.wait(PATIENCE), receiver.wait(PATIENCE)), (0, 0))

    def test_a_silent_stream_is_filled_until_its_seconds_are_over(self):
        sender = self.start("send", "-o", "idle.cs8", *STREAM, "--seconds", 0.4)
        self.assertEqual(sender.wait(PATIENCE), 0)
        out, said = self.call("receive", "idle.cs8")
        self.assertEqual(out, b"")
        self.assertGreater((self.folder / "idle.cs8").stat().st_size, 2 * 130000)

    def test_data_that_is_cut_short_never_passes_for_whole(self):
        self.write("in", data(5000))
        said = self.call("send", "in", "-o", "air", *SMALL, "--seconds", 0.02, status=1)[1]
        sent = int(re.search(r"from (\d+) on were not sent", said)[1])
        out, said = self.call("receive", "air", status=1)
        self.assertEqual(out, data(5000)[:sent])
        self.assertIn(f"missing bytes from {sent} to the end", said)

        # The sender is held up by its reader, with most of the data still in its pipe.
        sender = self.start("send", "-o", "-")
        os.write(sender.stdin.fileno(), data(60000))
        first = os.read(sender.stdout.fileno(), 8)
        sender.send_signal(signal.SIGINT)
        samples = first + sender.communicate(timeout=PATIENCE)[0]
        self.assertEqual(sender.returncode, 1)
        self.assertIn("to the end", self.call("receive", "-", feed=samples, status=1)[1])

    def test_datagrams_keep_their_boundaries(self):
        listener, address = self.listener()
        sender = self.start("send", "udp://127.0.0.1:0", "-o", "-")
        receiver = self.start("receive", "-", "-o", address, stdin=sender.stdout)
        port = int(sender.stderr.readline().rpartition(b":")[2])
        for size in (1316, 1, 0, 9000):
            listener.sendto(data(size), ("127.0.0.1", port))
            self.assertEqual(listener.recv(65536), data(size))
        sender.terminate()
        self.assertEqual((sender.wait(PATIENCE), receiver.wait(PATIENCE)), (0, 0))

    def test_udp_follows_a_sender_that_starts_again(self):
        listener, address = self.listener()
        samples = self.samples(b"first") + self.samples(b"second")
        self.assertIn("follows it", self.call("receive", "-", "-o", address, feed=samples)[1])
        self.assertEqual([listener.recv(99), listener.recv(99)], [b"first", b"second"])

    def test_once_ends_a_live_receiver(self):
        receiver = self.start("receive", "-", "--once", "-o", "out")
        os.write(receiver.stdin.fileno(), self.samples(b"Hello", "--modulation", "64qam"))
        self.assertEqual(receiver.wait(PATIENCE), 0)
        self.assertEqual((self.folder / "out").read_bytes(), b"Hello")

    def test_a_code_of_ones_own_is_named_to_the_receiver(self):
        self.write("own.txt", HAMMING)
        samples = self.samples(b"Hello", "--code", "own.txt")
        self.assertEqual(self.receive([samples], "--code", "own.txt")[0], b"Hello")
        out, said = self.receive([samples], status=1)
        self.assertIn("--code FILE", said)
        self.assertEqual(out, b"Hello", "an older file stays where nothing arrives")

    def test_a_terminal_shows_progress(self):
        screen, terminal = pty.openpty()
        for descriptor in (screen, terminal):
            self.addCleanup(os.close, descriptor)
        receiver = self.start("receive", "-", "--seconds", PATIENCE, stderr=terminal)
        os.write(receiver.stdin.fileno(), self.samples(b"Hello"))
        shown = b""
        while not re.search(rb"\r0 s: 5 bytes, SNR .* offset .* before decoding .* after", shown):
            shown += os.read(screen, 1000)
            self.assertNotIn(b"received", shown)

    def test_bad_calls_say_what_would_work(self):
        self.write("in", b"Hello")
        out = ["-o", "out"]
        for words, fragment in (
                (["send", "in"], "-o IQ"), (["receive"], "--device and --frequency"),
                (["send", "in", *out, "--gain", 3], "--gain is for a radio"),
                (["send", "absent", *out], "No such file"),
                (["send", "in", "-o", "in"], "overwrite"),
                (["receive", "in", "-o", "in"], "overwrite"),
                (["send", "in", "-o", "/dev/full"], "No space"),
                (["send", "in", *out, "--symbol-rate", 6e5], "use 100 to 500000"),
                (["send", "in", *out, "--modulation", "fsk"], "qpsk"),
                (["send", "udp://127.0.0.1", *out], "udp://HOST:PORT"),
                (["send", "udp://127.0.0.1:0", *out, *SMALL], "leave out --packet-size"),
                (["receive", "in", "-o", "udp://127.0.0.1:0"], "port 0"),
                (["receive", "in", "--transfer", "1"], "eight hexadecimal digits"),
                (["receive", "in", "--frequency-offset", "-6e5"], "from -500000 to 500000")):
            self.assert_refused(words, fragment)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["in"])


if __name__ == "__main__":
    unittest.main()
