# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of the GRC forms share."""

import inspect
import types
from unittest import mock

from gnuradio import gr, tanner
from gnuradio.grc.core.Config import Config
from gnuradio.grc.core.platform import Platform
from support import TestCase

# Something other than the default, and the other fields that it needs.
CHANGES = {
    "iterations": (7, {}), "early_stop": (False, {}), "scale": ("auto", {}), "window": (9, {}),
    "clamp": (6, {}), "puncture": ("1110", {}), "precision": ("float", {}), "ending": ("open", {}),
    "padding": ("marked", {}), "rule": ("min-sum", {}), "schedule": ("flooding", {}),
    "input": ("bits", {}), "output": ("extrinsic", {}), "span": ("sent", {"output": "posterior"}),
    "threads": (3, {}), "sync": (False, {}), "known_bits": (True, {}),
    "crc": ("crc16", {}), "osd": (2, {}), "invert": (True, {}),
    "factor": ([0.5, 0.75], {"rule": "normalized-min-sum"}),
    "offset": ("sequence", {"rule": "offset-min-sum"}), "updates": (99, {"schedule": "eds"}),
    "flip_patterns": (True, {}), "perturb": (True, {}), "perturb_tries": (3, {"perturb": True}),
    "perturb_noise": (0.5, {"perturb": True}), "perturb_seed": (4, {"perturb": True}),
    "alpha": (2, {"schedule": "wbf-layered"}), "sort": ("once", {"schedule": "wbf-layered"}),
    "picks": ("one", {"schedule": "eds"}),
    "levels": ("4", {"rule": "binary"}), "zeta": (1.5, {"rule": "binary", "levels": "3"}),
}


class FormCase(TestCase):
    @classmethod
    def setUpClass(cls):
        if hasattr(FormCase, "platform"):
            return
        settings = {"prefs": gr.prefs(), "version": gr.version()}
        if "install_prefix" in inspect.signature(Config).parameters:
            settings["install_prefix"] = gr.prefix()
        FormCase.platform = Platform(**settings)
        FormCase.platform.build_library()

    def place(self, form, **values):
        graph = self.platform.make_flow_graph()
        # In GNU Radio 3.11, an empty flowgraph has the language of whichever workflow loaded first.
        graph.options_block.params["output_language"].set_value("python")
        graph.options_block.params["generate_options"].set_value("qt_gui")
        block = graph.new_block(form)
        for key, value in {"id": "placed", **values}.items():
            block.params[key].set_value(value)
        graph.rewrite()
        graph.validate()
        return block

    def errors(self, block):
        return [words for element, words in block.iter_error_messages() if not element.is_port]

    def make(self, block, package=tanner):
        names = {"tanner": package, "self": types.SimpleNamespace()}
        if "gui_hint" in block.params:
            from PyQt5 import Qt

            type(self).application = Qt.QApplication.instance() or Qt.QApplication([])
            names["self"] = mock.Mock()
        exec(block.get_var_make() or "placed = " + block.templates.render("make"), names)
        return names["placed"]
