# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks as a newcomer meets them: chains at their defaults, flowgraphs in C++, and help()."""

import inspect
import os
import pydoc
import runpy
import shutil
import subprocess
import types
import unittest
from pathlib import Path

import numpy as np
import yaml
from form_support import CHANGES, FormCase
from gnuradio import blocks, fec, gr, gr_unittest, pdu, tanner
from support import ROOT, WIFI, Inbox, TestCase, length_tags, run, source_of, to_llrs

FORMS = sorted(path.name.split(".")[0] for path in ROOT.glob("grc/*.block.yml"))
BUILD = Path(tanner.__file__).parents[3]


class Chains(FormCase):
    def chain(self, names, **values):
        """The blocks of these forms as they are dropped; `llrs` stands for a clean channel."""
        return [block for name in names.split() for block in (
            to_llrs() if name == "llrs" else
            [self.make(self.place("tanner_" + name, **values.get(name, {})))])]

    def test_bits_cross_each_chain(self):
        bits = self.bits(20 * 324)
        for names in (
                "encoder llrs block_decoder", "encoder mapper demapper block_decoder",
                "encoder puncturer mapper demapper depuncturer block_decoder",
                "encoder interleaver mapper demapper deinterleaver block_decoder",
                "encoder framer mapper demapper deframer block_decoder",
                "encoder interleaver framer mapper demapper deframer deinterleaver block_decoder",
                "encoder interleaver mapper iterative_receiver", "transmitter receiver"):
            with self.subTest(names):
                self.assert_same(run(bits, *self.chain(names)).data(), bits)
        for names, size in (("matched_encoder mapper demapper matched_decoder", 8000),
                            ("bch_encoder bch_decoder", 32208)):
            bits = self.bits(size)
            self.assert_same(run(bits, *self.chain(names)).data(), bits)

    def test_frames_cross_the_old_modem_once_its_loops_have_locked(self):
        bits = self.bits(60 * 324)
        found = run(bits, *self.chain(
            "encoder framer psk_modulator psk_demodulator deframer block_decoder")).data()
        self.assertIn(bits[10 * 324:-2 * 324].tobytes(), bytes(found))

    def test_users_share_a_channel(self):
        top, adder, bits = gr.top_block(), blocks.add_ff(), self.bits(4 * 648).reshape(4, -1)
        receiver, = self.chain("multiuser_receiver")
        sinks = [blocks.vector_sink_b() for _ in bits]
        for user, sink in enumerate(sinks):
            top.connect(source_of(bits[user]), *self.chain(
                "encoder multiuser_spreader", multiuser_spreader={"user": user}), (adder, user))
            top.connect((receiver, user), sink)
        top.connect(adder, receiver)
        top.run()
        self.assert_same([sink.data() for sink in sinks], bits)

    def test_the_definitions_for_gr_fec_agree(self):
        ends = [self.make(self.place(f"variable_tanner_fec_{end}_def"))
                for end in ("encoder", "decoder")]
        bits = self.bits(648)
        self.assert_same(run(bits, fec.encoder(ends[0], 1, 1), *to_llrs(),
                             fec.decoder(ends[1], 4, 1)).data(), bits)

    def test_packets_cross_each_chain(self):
        data, tags = self.data(1200), length_tags("packet_len", [100] * 12)
        self.assert_same(run(data, *self.chain(
            "tagged_packet_encoder mapper demapper tagged_packet_decoder"), tags=tags).data(), data)
        # Only the user can say that frames are packets, of any length, and have their marker.
        packets = {"framer": {"length": 0}, "deframer": {"length": 0},
                   "psk_demodulator": {"marker": "packet"}}
        for modem, arrive in (("mapper demapper deframer", slice(None)),
                              ("psk_modulator psk_demodulator", slice(200, -100))):
            top, chain = gr.top_block(), self.chain(
                f"tagged_packet_encoder framer {modem} burst_packet_decoder", **packets)
            top.connect(source_of(data, tags), *chain)
            inbox = Inbox(top, chain[-1], "out")
            top.run()
            self.assertIn(data[arrive].tobytes(), b"".join(found.tobytes() for _, found in inbox))

    def test_pdus_cross_their_chain(self):
        top, data = gr.top_block(), self.data(100)
        encoder, decoder = self.chain("packet_encoder packet_decoder")
        ends = [pdu.tagged_stream_to_pdu(kind, "packet_len")
                for kind in (gr.types.byte_t, gr.types.float_t)]
        stream = pdu.pdu_to_tagged_stream(gr.types.byte_t, "packet_len")
        top.connect(source_of(data, length_tags("packet_len", [100])), ends[0])
        top.connect(stream, *self.chain("mapper demapper"), ends[1])
        top.msg_connect(ends[0], "pdus", encoder, "in")
        top.msg_connect(encoder, "out", stream, "pdus")
        top.msg_connect(ends[1], "pdus", decoder, "in")
        inbox = Inbox(top, decoder, "out")
        self.start(top)
        self.wait_until(lambda: len(inbox))
        self.assert_same(inbox[0][1], data)

    def test_variables_reach_code_mask_and_constellation(self):
        changed = {"code": "'wifi-1296-2/3'", "puncture": "1111111111110"}
        chosen = {"encoder": changed, "puncturer": {"pattern": "11111111110"},
                  "mapper": {"constellation": "'16qam'"}, "demapper": {"constellation": "'16qam'"},
                  "depuncturer": {"pattern": "11111111110"}, "block_decoder": changed}
        chain = self.chain(" ".join(chosen))
        for block, (name, values) in zip(chain, chosen.items()):
            for callback in self.place("tanner_" + name, **values).get_callbacks():
                exec(callback, {"self": types.SimpleNamespace(placed=block)})
        bits = self.bits(143 * 864)
        self.assert_same(run(bits, *chain).data(), bits)
        self.assertEqual((chain[-1].frames(), chain[2].nitems_written(0)),
                         (143, 143 * 1296 * 12 // 13 * 10 // 11 // 4))


class Help(TestCase):
    def test_the_keywords_are_just_those_that_a_block_takes(self):
        first = {"matching": tanner.wifi_matching(800, "1/2", 52), "constellation": "qpsk",
                 "kind": "random", "length": 8, "users": 2, "user": 0, "spreading": 2,
                 "noise_power": 1}
        codes = {"bch": "dvbs2-short-1/2", "ccsds": "ccsds-ar4ja-1024-1/2", "stream": "cc-203-1/2"}
        for name in (form.removeprefix("variable_").removeprefix("tanner_").removesuffix("_def")
                     for form in FORMS):
            block = getattr(tanner, name)
            if not inspect.isclass(block):
                continue
            shown = inspect.signature(block).parameters
            self.assertNotIn(inspect.Parameter.VAR_KEYWORD, [each.kind for each in shown.values()])
            if "__signature__" not in vars(block):
                continue
            given = {key: first.get(key, codes.get(name.split("_")[0], WIFI))
                     for key, each in shown.items() if each.default is each.empty}
            given |= {"length": 8} if "length" in shown else {}
            text = pydoc.render_doc(block, renderer=pydoc.plaintext)
            own = inspect.signature(block.__init__).parameters
            for key in shown.keys() - own.keys():
                self.assertIn(f"{key}: ", text)
            for key in (shown.keys() | CHANGES.keys()) - own.keys():
                with self.subTest(block=name, keyword=key):
                    self.assertEqual(self.is_taken(block, given, key, shown), key in shown)

    def is_taken(self, block, given, key, shown):
        is_core = key in CHANGES and "demapper" not in block.__name__
        value, needs = CHANGES[key] if is_core or key not in shown else (shown[key].default, {})
        for code in ({}, {"code": "cc-203-1/2"})[:1 + ("packet" in block.__name__)]:
            try:
                block(**given | code, **needs, **{key: value})
                return True
            except (ValueError, TypeError):
                pass
        return False

    def test_the_stub_has_the_same_keywords(self):
        stub = runpy.run_path(ROOT / "python/write_stub.py")
        text = "\n".join(stub["lines"]())
        compile(text, "__init__.pyi", "exec")
        for name in tanner.__all__:
            self.assertRegex(text, rf"(?m) as {name}$|^(class|def) {name}\(")
        self.assertRegex(text, r"(?s)class stream_decoder.*?window: int \| Literal\['auto'\]")


class Cpp(FormCase):
    def graph(self):
        chain = {
            "source": ("blocks_file_source", {"file": '"sent"', "type": "byte", "repeat": "False"}),
            "encoder": ("tanner_encoder", {"code": "code", "packed": "True", "padding": "marked"}),
            "puncturer": ("tanner_puncturer", {"pattern": "mask"}),
            "mapper": ("tanner_mapper", {}),
            "demapper": ("tanner_demapper", {"noise_power": "2 * sigma ** 2"}),
            "depuncturer": ("tanner_depuncturer", {"pattern": "mask"}),
            "decoder": ("tanner_block_decoder", {
                "code": "code", "packed": "True", "padding": "marked", "iterations": "most + 1",
                "rule": "normalized-min-sum", "factor": "[0.75, 0.8]"}),
            "transmitter": ("tanner_transmitter", {}), "receiver": ("tanner_receiver", {}),
            "sink": ("blocks_file_sink", {"file": '"received"', "type": "byte",
                                          "unbuffered": "True"})}
        variables = {"code": ("variable_tanner_code", {}), **{
            name: ("variable", {"value": value})
            for name, value in (("mask", '"11111110"'), ("most", "20"), ("sigma", "0.3"))}}
        return {"options": {"states": {}, "parameters": {
                    "id": "trial", "output_language": "cpp", "generate_options": "no_gui",
                    "run_options": "run"}},
                "blocks": [{"name": name, "id": form, "parameters": values, "states": {}}
                           for name, (form, values) in (variables | chain).items()],
                "connections": [[a, "0", b, "0"] for a, b in zip(chain, list(chain)[1:])],
                "metadata": {"file_format": 1}}

    def every_other_block(self):
        """A class whose constructor makes each block, so that one compilation serves all."""
        placed = [self.place(form, id=form) for form in FORMS if form.startswith("tanner_")]
        self.assertEqual({block.label for block in placed if "cpp" not in block.flags},
                         {"Link Monitor", "PSK Modulator", "PSK Demodulator", "Radio Source",
                          "Radio Sink"})
        placed += [self.place(f"tanner_{form}", id=f"other_{index}", **values)
                   for index, (form, values) in enumerate((
                       ("matched_decoder", {"matching": "tanner.nr_transport(808, 0.37, 2160)"}),
                       ("matched_encoder",
                        {"matching": "tanner.nr_matching('nr-bg2-z52', 500, 999)"}),
                       ("mapper", {"constellation": "[1, -1j]"}), ("framer", {"length": "0"}),
                       ("multiuser_receiver", {"gains_from": "stream", "others": "{'clamp': 9}"}),
                       ("packet_decoder", {"codes": "['wifi-1296-1/2']", "rates": "3/4,1/2"})))]
        placed = [block for block in placed if "cpp" in block.flags]
        parts = {part: [block.cpp_templates.render(part) for block in placed]
                 for part in ("includes", "declarations", "make")}
        calls = [f"{call};" for block in placed for call in block.get_cpp_callbacks()]
        return "\n".join([*sum(parts["includes"], []), "struct all {", *parts["declarations"],
                          "all() {", *parts["make"], *calls, "}};", ""])

    @unittest.skipUnless(shutil.which("pkg-config") and shutil.which(os.environ.get("CXX", "c++")),
                         "it needs pkg-config and a compiler")
    def test_grcc_writes_a_flowgraph_that_carries_a_file(self):
        def call(*command):
            done = subprocess.run(command, cwd=self.folder, text=True, capture_output=True)
            self.assertEqual(done.returncode, 0, (done.stdout + done.stderr)[:4000])
            return done.stdout

        (self.folder / "trial.grc").write_text(yaml.safe_dump(self.graph(), sort_keys=False))
        call("grcc", "-o", ".", "trial.grc")
        source = self.folder / "trial/trial.cpp"
        self.assertIn("tanner::blocks", source.with_name("CMakeLists.txt").read_text())
        source.write_text(source.read_text().replace("int main (", "int carry (")
                          + self.every_other_block()
                          + "int main(int n, char **words) { all(); return carry(n, words); }\n")
        library = next(BUILD.glob("lib/blocks/libgnuradio-tanner.*"))
        call(os.environ.get("CXX", "c++"), "-std=c++17", "-O0", "-w", f"-I{ROOT}/include", source,
             library, f"-Wl,-rpath,{library.parent}", "-o", "program",
             *os.environ.get("LDFLAGS", "").split(),
             *call("pkg-config", "--cflags", "--libs", "gnuradio-blocks", "spdlog").split())
        self.data(5000).tofile(self.folder / "sent")
        call("./program")
        self.assert_same(np.fromfile(self.folder / "received", np.uint8),
                         np.fromfile(self.folder / "sent", np.uint8))


if __name__ == "__main__":
    gr_unittest.main()
