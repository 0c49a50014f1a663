# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner send and tanner receive: the formats of samples, and what is said of a silent one."""

import array
import cmath
import io
import json
import random
import re
import struct
import tarfile
import unittest
import wave

from command import CommandTest

MESSAGE = random.Random(1).randbytes(300)


def floats(samples):
    return array.array("f", [value for z in samples for value in (z.real, z.imag)]).tobytes()


def noise(count):
    source = random.Random(2)
    return [complex(source.gauss(0, 0.01), source.gauss(0, 0.01)) for _ in range(count)]


def metadata(**fields):
    return json.dumps({"global": {f"core:{key}": value for key, value in fields.items()}})


def archive(members, kind=tarfile.PAX_FORMAT):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w", format=kind) as tar:
        for name, value in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(value)
            tar.addfile(member, io.BytesIO(value))
    return content.getvalue()


class Recordings(CommandTest):
    def send(self, name, *words):
        self.write("in", MESSAGE)
        self.call("send", "in", "-o", name, *words)
        return (self.folder / name).read_bytes()

    def assert_heard(self, *words, **how):
        self.assertEqual(self.call("receive", *words, **how)[0], MESSAGE)

    def unheard(self, content, *words, name="air"):
        self.write(name, content)
        return self.call("receive", name, *words, status=1)[1]

    def test_each_raw_format_holds_the_same_values(self):
        exact = array.array("f", self.send("x.cf32"))
        for name, kind, unit, centre in (("cs16", "h", 32767, 0), ("cs8", "b", 127, 0),
                                         ("cu8", "B", 127.5, 127.5), ("cf64", "d", 1, 0)):
            content = self.send(f"x.{name.upper()}")
            values = array.array(kind, content)
            self.assertEqual(len(values), len(exact))
            self.assertLess(max(abs(a * unit + centre - b) for a, b in zip(exact, values)), 0.501)
            self.assert_heard(f"x.{name.upper()}")
            self.assert_heard("-", "--iq-format", name, feed=content)
            self.assertEqual(self.send("x.wav", "--iq-format", name), content)

    def test_wav_files_are_those_of_other_programs(self):
        values = self.send("x.cs16", "--sample-rate", 2.4e6)
        content = self.send("x.wav", "--sample-rate", 2.4e6)
        with wave.open(io.BytesIO(content)) as file:
            self.assertEqual(file.getparams()[:3], (2, 2, 2400000))
            self.assertEqual(file.readframes(1 << 30), values)
        self.assert_heard("-", "--iq-format", "wav", feed=content)
        for kind, bits, body in ((1, 8, self.send("x.cu8", "--sample-rate", 2.4e6)),
                                 (3, 32, self.send("x.cf32", "--sample-rate", 2.4e6))):
            chunks = (b"WAVEfmt " + struct.pack("<IHHIIHH", 16, kind, 2, 2400000, 600000 * bits,
                                                bits // 4, bits)
                      + b"auxi\4\0\0\0SDR#data" + struct.pack("<I", len(body)) + body)
            self.write("other.wav", b"RIFF" + struct.pack("<I", len(chunks)) + chunks)
            self.assert_heard("other.wav")

    def test_sigmf_is_written_as_a_pair_and_as_an_archive(self):
        how = ["--sample-rate", 1234567.5, "--iq-format", "cs16"]
        values, text = self.send("x.cs16", *how), self.send("x.sigmf-meta", *how)
        facts = json.loads(text)["global"]
        self.assertEqual((facts["core:datatype"], facts["core:sample_rate"]),
                         ("ci16_le", 1234567.5))
        self.assertEqual((self.folder / "x.sigmf-data").read_bytes(), values)
        with tarfile.open(fileobj=io.BytesIO(self.send("x.sigmf", *how))) as tar:
            self.assertEqual({member.name: tar.extractfile(member).read() for member in tar},
                             {"x/x.sigmf-data": values, "x/x.sigmf-meta": text})
        for name in ("x.sigmf", "x.sigmf-data", "x.sigmf-meta"):
            self.assert_heard(name)
        self.assert_heard("x", "--iq-format", "sigmf")
        self.assertIn("overrides", self.call("receive", "x.sigmf", "--sample-rate", 1234600)[1])

    def test_sigmf_of_other_programs_is_read(self):
        values = array.array("h", self.send("x.cs16", "--sample-rate", 2e6))
        values.byteswap()
        text = metadata(datatype="ci16_be", sample_rate=2e6).encode()
        for kind in (tarfile.PAX_FORMAT, tarfile.GNU_FORMAT):
            name = "long" * 40
            self.write("x.sigmf", archive({f"{name}.sigmf-meta": text, "._x.sigmf-data": b"Mac",
                                           f"{name}.sigmf-data": values.tobytes()}, kind))
            self.assert_heard("x.sigmf")
        self.write("raw.bin", b"odd" + values.tobytes() + b"!")
        facts = json.loads(metadata(datatype="ci16_be", sample_rate=2e6, dataset="raw.bin",
                                    trailing_bytes=1))
        self.write("y.sigmf-meta", json.dumps({**facts, "captures": [{"core:header_bytes": 3}]}))
        self.assertNotIn("warning", self.call("receive", "y.sigmf-meta")[1])

    def test_bad_recordings_say_what_would_work(self):
        mono = io.BytesIO()
        with wave.open(mono, "wb") as file:
            file.setparams((1, 2, 48000, 0, "NONE", ""))
        self.write("x.sigmf-data", bytes(8))
        good = metadata(datatype="cu8").encode()
        for name, content, fragment in (
                ("x.wav", mono.getvalue(), "1 channel; use two"),
                ("x.wav", bytes(99), "not a WAV file"),
                ("x.wav", b"RIFF" + bytes(99), "cannot be read as a WAV file"),
                ("x.sigmf-meta", "{\n,", "x.sigmf-meta:2: "),
                ("x.sigmf-meta", "[" * 100000, "more than 64 deep"),
                ("x.sigmf-meta", "{}", "no core:datatype"),
                ("x.sigmf-meta", metadata(datatype="rf32_le"), "use complex samples"),
                ("x.sigmf-meta", metadata(datatype="cu8", sample_rate="1 MHz"), "above 0"),
                ("x.sigmf-meta", metadata(datatype="cu8", num_channels=2), "2 channels"),
                ("x.sigmf-meta", metadata(datatype="cu8", dataset="../x"), "same folder"),
                ("x.sigmf-meta", metadata(datatype="cu8", trailing_bytes=9), "fewer than"),
                ("x.sigmf", b"x" * 999, "no plain tar file"),
                ("x.sigmf", archive({"a.sigmf-meta": good}), "no .sigmf-data"),
                ("x.sigmf", archive({"a.sigmf-data": bytes(999)})[:1000], "cut short"),
                ("x.sigmf", archive({"a.sigmf-meta": good, "b.sigmf-meta": good}), "several")):
            self.write(name, content)
            self.assert_refused(["receive", name], fragment)
        self.assert_refused(["receive", "-", "--iq-format", "mp3"], "cf32, cs16, cs8, cu8")
        self.assert_refused(["send", "-o", "-", "--iq-format", "wav"], "name a file")

    def test_input_without_a_signal_is_described(self):
        hiss = noise(20000)
        clipped = bytes(min(max(round(z.real * 2e4 + 127.5), 0), 255) for z in hiss)
        tone = [z + 0.1 * cmath.exp(2j * cmath.pi * 0.1 * i) for i, z in enumerate(hiss)]
        for content, name, fragment in (
                (b"", "air", "only 0 samples"), (bytes(80000), "air", "no power"),
                (floats(hiss), "air", "only noise, at -37 dB"),
                (floats(tone), "air", "bare carrier at an offset of 100.0 kHz"),
                (clipped, "air.cu8", "clipping of 5")):
            self.assertIn(fragment, self.unheard(content, name=name))

    def test_the_flags_that_are_named_hear_the_signal(self):
        values = array.array("f", self.send("x.cf32", "--modulation", "bpsk"))
        shifted = floats(complex(*values[2 * i:2 * i + 2]) * cmath.exp(-2j * cmath.pi * 0.3 * i)
                         for i in range(len(values) // 2))
        cases = [(shifted, "air"), (self.send("x.cf32", "--symbol-rate", 125e3), "air"),
                 (self.send("x.cf32", "--sample-rate", 2.4e6), "air"),
                 (self.send("x.cf32"), "air.cs16"), (self.send("x.cs8"), "air"),
                 *((self.send(f"x.{kind}"), "air") for kind in ("cs16", "cu8", "cf64", "wav"))]
        for content, name in cases:
            said = self.unheard(content, name=name)
            for flags in re.findall(r"(?: --[\w-]+ [\w.+-]+)+", said) or [""]:
                with self.subTest(said):
                    self.assert_heard(name, *flags.split())
        self.assert_heard("-", "--search-range", 350e3, feed=shifted)


if __name__ == "__main__":
    unittest.main()
