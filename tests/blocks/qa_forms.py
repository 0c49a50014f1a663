# SPDX-License-Identifier: GPL-3.0-or-later
"""The GRC forms, held to the option table and to the built-in names."""

import itertools
import runpy
import string
import subprocess
import sys
import types
from pathlib import Path
from unittest import mock

import yaml
from gnuradio import fec, gr_unittest, tanner
from form_support import CHANGES, FormCase
from support import ROOT, run

CODE, PATTERN = "variable_tanner_code", "variable_tanner_pattern"

# For each form: whose options it shows, and those that mean nothing there.
FORMS = {
    "tanner_encoder": ("encoder", set()),
    "tanner_block_decoder": ("block_decoder", {"ending"}),
    "tanner_stream_decoder": ("stream_decoder", set()),
    "variable_tanner_fec_encoder_def": ("encoder", {"ending", "padding"}),
    "variable_tanner_fec_decoder_def": (
        "block_decoder", {"ending", "padding", "input", "output", "span", "threads"}),
}
DECODERS = [form for form in FORMS if "decoder" in form]


def generate(edit=str):
    """The generated forms, from the tables of this build after an edit."""
    printed = subprocess.check_output(Path(tanner.__file__).parents[3] / "grc/print-tables")
    with mock.patch("sys.path", [str(ROOT / "tools/forms"), *sys.path]):
        generator = runpy.run_path(ROOT / "tools/forms/generate.py")
    return generator["generate"](edit(printed.decode()))


def suits_streams(name, choice):
    try:
        tanner.stream_decoder("cc-203-1/2", **{name: choice})
    except ValueError as error:
        return "is for block codes" not in str(error)
    return True


class Recorder:
    """Stands in for the package, and returns the keywords of any call."""

    def __getattr__(self, _):
        return lambda code, **keywords: keywords


class Forms(FormCase):
    def test_every_form_works_as_it_is_dropped(self):
        forms = [path.name.split(".")[0] for path in ROOT.glob("grc/*.block.yml")]
        self.assertLessEqual(set(FORMS), set(forms))
        for form in forms:
            with self.subTest(form):
                block = self.place(form)
                self.assertEqual(self.errors(block), [])
                self.assertRegex("/".join(block.category), r"^Tanner/[1-8] [^/]+$")
                self.assertGreater(len(block.documentation[""]), 200)
                if "device" in block.params:
                    self.assertRaisesRegex(ValueError, "give both a device", self.make, block)
                    continue
                made = self.make(block)
                self.assertIn("pattern" if made == "1" else type(made).__name__, form)

    def test_a_newcomers_blocks_come_first_and_the_old_modem_last(self):
        groups = {}
        for path in ROOT.glob("grc/*.block.yml"):
            block = self.place(path.name.split(".")[0])
            groups.setdefault(block.category[1], set()).add(block.label)
        self.assertEqual(groups[min(groups)], {"Transmitter", "Receiver", "Link Monitor",
                                               "Radio Source", "Radio Sink"})
        self.assertEqual(groups[max(groups)], {"PSK Modulator", "PSK Demodulator"})

    def test_a_failed_range_is_short_and_begins_with_its_reason(self):
        for path in ROOT.glob("grc/*.block.yml"):
            for text in yaml.safe_load(path.read_text()).get("asserts", ()):
                if "must be from" in text:
                    self.assertRegex(text, r"^\${ '\w+ must be from")
                    self.assertLess(len(text), 190, text)

    def test_a_variable_may_have_the_name_of_a_key_or_an_option(self):
        for path in ROOT.glob("grc/*.block.yml"):
            block = self.place(path.name.split(".")[0])
            with self.subTest(block.key):
                for name, param in block.params.items():
                    self.assertFalse(name.endswith("_key") and param.value.isidentifier(), name)
                for callback in block.templates["callbacks"]:
                    self.assertNotRegex(callback, r"\w=\$")

    def test_forms_show_the_options_of_the_table(self):
        for form, (user, left_out) in FORMS.items():
            block = self.place(form)
            options = {name: option for name, option in tanner.options().items()
                       if user in option.applies_to and name not in left_out}
            self.assertEqual(set(block.params) & set(tanner.options()), set(options), form)
            for name, option in options.items():
                with self.subTest(form=form, option=name):
                    param = block.params[name]
                    default = (str(option.default == "on") if option.type == "switch"
                               else option.default)
                    self.assertEqual(str(param.get_evaluated()), default)
                    self.assertIn(param.name, block.documentation[""])
                    if option.type == "choice":
                        self.assertEqual(list(param.options), [
                            word for word in option.choices
                            if user != "stream_decoder" or suits_streams(name, word)])

    def test_the_generated_forms_are_current(self):
        committed = {path: text for path in ROOT.glob("grc/*.block.yml")
                     if "# GENERATED" in (text := path.read_text("utf-8"))}
        generated = generate()
        self.assertEqual([path.name for path in {*committed, *generated}
                          if committed.get(path) != generated.get(path)], [],
                         "run: cmake --build build --target forms")

    def test_new_rows_reach_every_form(self):
        def add_rows(printed):
            return (printed.replace(" min-sum ", " min-sum new-rule ")
                    .replace(" flooding ", " flooding new-schedule ")
                    + "rule\tnew-rule\tsoft\toffset\n"
                    + "schedule\tnew-schedule\tstreams serial\talpha picks updates\n"
                    + "option\tnew_option\tinteger\t3\t1\t9\tIts help.\tstream_decoder\t\n")

        for path, text in generate(add_rows).items():
            data = yaml.safe_load(text) | {"id": "new_" + path.name.split(".")[0]}
            self.platform.load_block_description(data, str(path))
        for path in ROOT.glob("grc/*.block.yml"):
            form = path.name.split(".")[0]
            if "rule" in self.place(form).params:
                self.assertIn("new-rule", self.place("new_" + form).params["rule"].options)
        for form, owned, foreign in (("new_tanner_block_decoder", "alpha", "sort"),
                                     ("new_tanner_stream_decoder", "updates", "window")):
            block = self.fill(form, rule="new-rule", schedule="new-schedule", precision="int8",
                              picks="one")
            self.assertIn("new-schedule", block.params["schedule"].options)
            self.assertIn("works in float", *self.errors(block))
            passed = self.make(block, Recorder())
            for name in ("offset", owned, "factor", foreign):
                used = name in ("offset", owned)
                self.assertEqual((name in passed, block.params[name].hide != "all"), (used, used))
        self.assertEqual(passed["new_option"], 3)
        self.assertIn("New Option: Its help. Its range is 1 to 9.", block.documentation[""])

    def test_a_number_is_marked_just_where_it_leaves_its_range(self):
        for form, name, good, bad, others in (
                ("tanner_block_decoder", "threads", 1, 0, {}),
                ("tanner_stream_decoder", "window", 2, 1, {}),
                ("tanner_packet_decoder", "iterations", 100000, 100001, {}),
                ("tanner_iterative_receiver", "iterations", 1, 0, {}),
                ("variable_tanner_fec_decoder_def", "offset", 4, 4.1, {"rule": "offset-min-sum"})):
            block = self.fill(form, **others, **{name: good})
            self.assertEqual(self.errors(block), [])
            self.make(block)
            block = self.fill(form, **others, **{name: bad})
            self.assertIn(f"{name} must be from", *self.errors(block))
            self.assertRaisesRegex(ValueError, name, self.make, block)
        self.assertEqual(self.errors(self.fill("tanner_block_decoder", offset=4.1)), [])

    def fill(self, form, **values):
        """Types the values as a user would."""
        params = self.place(form).params
        return self.place(form, **{name: repr(value) if params[name].dtype == "raw" else str(value)
                                   for name, value in values.items()})

    def test_every_option_is_passed(self):
        self.assertEqual(set(CHANGES), set(tanner.options()))
        for form in FORMS:
            for name in set(self.place(form).params) & set(CHANGES):
                value, needed = CHANGES[name]
                block = self.fill(form, **needed, **{name: value})
                self.assertEqual(self.errors(block), [])
                self.assertNotEqual(block.params[name].hide, "all")
                self.assertEqual(self.make(block, Recorder())[name], value, form)

    def test_options_are_shown_and_passed_just_where_the_decoder_takes_them(self):
        dependent = {"factor": 0.5, "offset": 0.5, "alpha": 2, "sort": "once", "levels": "3",
                     "zeta": 1.5, "window": 9, "updates": 99, "perturb": True, "perturb_seed": 4,
                     "flip_patterns": True, "scale": 2, "clamp": 6}
        for form in DECODERS:
            params, user = self.place(form).params, FORMS[form][0]
            code = "cc-203-1/2" if user == "stream_decoder" else "wifi-648-1/2"
            values = {name: value for name, value in dependent.items() if name in params}
            for choice in ([{"rule": rule} for rule in params["rule"].options]
                           + [{"schedule": schedule} for schedule in params["schedule"].options]):
                block = self.fill(form, code=code, **choice, **values)
                passed = self.make(block, Recorder())
                for name, value in values.items():
                    self.assertEqual(block.params[name].hide != "all", name in passed)
                    if name not in passed:
                        with self.assertRaises(ValueError, msg=f"{name} with {choice}"):
                            getattr(tanner, user)(code, **passed, **{name: value})
                made = types.SimpleNamespace(placed=self.make(block))
                for callback in block.get_callbacks():
                    exec(callback, {"self": made})

    def test_ports_follow_the_types(self):
        block = self.place("tanner_block_decoder", input="bits", output="posterior")
        self.assertEqual((block.sinks[0].dtype, block.sources[0].dtype), ("byte", "float"))

    def test_keys_can_be_renamed(self):
        for form in ("encoder", "block_decoder", "stream_decoder", "puncturer", "depuncturer"):
            keywords = self.make(self.place("tanner_" + form, burst_end_key="tx_eob",
                                            frame_start_key=""), Recorder())
            self.assertEqual((keywords["burst_end_key"], keywords["frame_start_key"]),
                             ("tx_eob", ""))

    def test_a_pattern_file_stands_for_a_mask(self):
        path = self.folder / "mine.pattern"
        path.write_text("tanner-pattern 1 length 6 positions 2 5 1 end")
        pattern = self.place(PATTERN, file=path)
        self.assertEqual(self.make(pattern), "101110")
        puncturer = pattern.parent.new_block("tanner_puncturer")
        puncturer.params["pattern"].set_value("placed")
        pattern.parent.rewrite()
        self.assertEqual(puncturer.params["pattern"].get_evaluated(), "101110")
        self.assertEqual(puncturer.params["pattern"].to_code(), "placed")

    def test_the_wrong_kind_of_code_is_marked(self):
        for form, code, words in (("tanner_block_decoder", "cc-203-1/2", "Stream Decoder"),
                                  ("tanner_stream_decoder", "wifi-648-1/2", "Block Decoder")):
            self.assertIn(words, *self.errors(self.place(form, code=repr(code))))

    def test_a_code_that_cannot_notice_inversion_is_pointed_out(self):
        for form, code, mask, is_blind in (("block", "wifi-648-1/2", "", False),
                                           ("block", "ccsds-c2", "", True),
                                           ("stream", "cc-395-2/5", "", False),
                                           ("stream", "cc-395-2/5", "10111", True)):
            block = self.place(f"tanner_{form}_decoder", code=repr(code), puncture=repr(mask))
            self.assertEqual(self.errors(block), [])
            self.assertEqual("cannot notice" in block.params["invert"].name, is_blind)

    def test_known_bits_need_float_input(self):
        for form in ("tanner_block_decoder", "tanner_stream_decoder"):
            for kind in ("bits", "int8"):
                block = self.fill(form, input=kind, known_bits=True)
                self.assertIn("only float input", *self.errors(block))
                with self.assertRaisesRegex(ValueError, f"known_bits=on .* input={kind}"):
                    self.make(block)

    def test_picks_are_marked_just_where_the_decoder_refuses_them(self):
        for form in DECODERS:
            for schedule in self.place(form).params["schedule"].options:
                for picks, precision, words in (("many", "int8", ""), ("one", "int8", "in float"),
                                                ("one-in-turn", "auto", "in.turn")):
                    with self.subTest(form=form, schedule=schedule, picks=picks):
                        block = self.fill(form, schedule=schedule, picks=picks, precision=precision)
                        if self.errors(block):
                            self.assertRegex(*self.errors(block), words)
                            self.assertRaisesRegex(ValueError, words, self.make, block)
                        else:
                            self.make(block)

    def test_a_hidden_scale_does_no_harm(self):
        for form, values in (("tanner_block_decoder", {"levels": "2"}),
                             ("tanner_block_decoder", {"input": "bits"}),
                             ("variable_tanner_fec_decoder_def", {"levels": "2"})):
            block = self.fill(form, rule="binary", scale="auto", **values)
            self.assertEqual((block.params["scale"].hide, self.errors(block)), ("all", []))
            made = types.SimpleNamespace(placed=self.make(block))
            for callback in block.get_callbacks():
                exec(callback, {"self": made})

    def test_the_help_states_the_latency(self):
        text = self.place("tanner_stream_decoder").documentation[""]
        for code in ("cc-tanner-1/2", "cc-tanner-short-1/2", "cc-203-1/2", "cc-395-2/5"):
            self.assertIn(f"{tanner.stream_decoder(code).latency():,}", text)

    def test_the_drop_downs_reach_every_built_in_code_and_no_other(self):
        params = self.place(CODE).params
        names = []
        for family in set(params["family"].options) - {"file"}:
            pattern = params["family"].options.attributes[family]["pattern"]
            keys = [key for _, key, _, _ in string.Formatter().parse(pattern) if key]
            for values in itertools.product(*(params[key].options for key in keys)):
                chosen = dict(zip(keys, values))
                names.append(pattern.format(**chosen))
            block = self.place(CODE, family=family, **chosen)
            shown = {key for key, param in block.params.items() if param.hide == "none"}
            self.assertEqual(shown, {"id", "family", *keys})
            self.assertEqual(self.make(block).name, names[-1])
            self.assertEqual(block.parent.evaluate("placed.name"), names[-1])
        self.assertCountEqual(names, tanner.codes())

    def test_a_code_from_a_file(self):
        path = self.folder / "it's mine.txt"
        path.write_text("1 1 0\n0 1 1\n")
        block = self.place(CODE, family="file", file=path, info="[2]")
        self.assert_same(self.make(block).info, [2])
        path.write_text("1 1 0\n0 1 7\n")
        with self.assertLogs():
            self.assertIn("mine.txt:2", *self.errors(self.place(CODE, family="file", file=path)))

    def test_the_fields_that_say_how_to_read_a_file(self):
        path = self.folder / "tables.m"
        path.write_text("A = [0 1 2; 1 2 3];\nB = [0 1 -1; 2 0 1];\n")
        for values, n, first in ((dict(variable="A", file_format="checks"), 4, 0),
                                 (dict(variable="B", lifting="5", sent_parts="[1, 0, 1]",
                                       message_order="[4, 3, 2, 1, 0]"), 10, 4)):
            block = self.place(CODE, family="file", file=path, **values)
            self.assertEqual((self.make(block).n, self.make(block).info[0]), (n, first))
            self.assertEqual(block.parent.evaluate("placed.n"), n)

    def test_odd_names_stay_text(self):
        for name in ('a "b", it\'s ${c} $d', "=e\\n\\f\\", "%s {g} # h"):
            (self.folder / name).write_text("1 1 0\n0 1 1\n")
            block = self.place(CODE, family="file", file=self.folder / name)
            self.assertEqual(self.make(block).name, str(self.folder / name))
            keys = self.make(self.place("tanner_encoder", burst_end_key=name), Recorder())
            self.assertEqual(keys["burst_end_key"], name)

    def test_a_convolutional_code_as_a_block_code(self):
        path = self.folder / "rational.hd"
        path.write_text("1 D^3 1/(1+D)\n")
        ended = tanner.code(path, clear_denominators=True, terminated=100)
        for values, n in ((dict(family="cc", cc_code="395-2/5", use="tail_biting"), 500),
                          (dict(family="file", file=path, use="terminated",
                                clear_denominators="True"), ended.n),
                          (dict(family="wifi", use="terminated"), 648)):
            block = self.place(CODE, instants=100, **values)
            self.assertEqual((self.make(block).n, block.parent.evaluate("placed.n")), (n, n))

    def test_the_transmitter_follows_its_variables(self):
        block = self.place("tanner_transmitter", code="'cc-203-1/2'", modulation="8psk")
        made = types.SimpleNamespace(placed=tanner.transmitter(transfer=1))
        for callback in block.get_callbacks():
            exec(callback, {"self": made})
        found, = tanner.receive(run(self.data(10), made.placed).data())
        self.assertEqual((found.code, found.modulation), ("cc-203-1/2", "8psk"))
        for modulation in block.params["modulation"].options:
            made.placed.set_modulation(modulation)

    def test_the_receivers_symbols_need_its_bytes_connected(self):
        for symbols, ports in ((False, [("byte", True)]),
                               (True, [("byte", False), ("complex", True)])):
            block = self.fill("tanner_receiver", symbols=symbols)
            self.assertEqual([(port.dtype, bool(port.optional)) for port in block.sources
                              if port.domain == "stream" and not port.hidden], ports)

    def test_parallel_definitions(self):
        for kind, base in (("encoder", fec.generic_encoder), ("decoder", fec.generic_decoder)):
            form = f"variable_tanner_fec_{kind}_def"
            self.assertEqual(len(self.make(self.place(form, ndim=1, dim1=3))), 3)
            rows = self.make(self.place(form, ndim=2, dim1=2, dim2=5))
            self.assertEqual([len(set(row)) for row in rows], [5, 5])
            self.assertIsInstance(rows[1][4], base)


if __name__ == "__main__":
    gr_unittest.main()
