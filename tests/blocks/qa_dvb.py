# SPDX-License-Identifier: GPL-3.0-or-later
"""Our DVB codes against GNU Radio's own transmitter."""

from gnuradio import dtv, tanner
from support import TestCase, run

# The very-low-SNR modes: gr-dtv's rate, and the bits sent.
MODES = {
    "normal-2/9": ("C2_9_VLSNR", 61560), "medium-1/5": ("C1_5_MEDIUM", 30780),
    "medium-11/45": ("C11_45_MEDIUM", 30780), "medium-1/3": ("C1_3_MEDIUM", 30780),
    "short-1/5-sf2": ("C1_5_VLSNR_SF2", 15390), "short-11/45-sf2": ("C11_45_VLSNR_SF2", 15390),
    "short-1/5": ("C1_5_VLSNR", 14976), "short-4/15": ("C4_15_VLSNR", 14976),
    "short-1/3": ("C1_3_VLSNR", 14976)}

# gr-dtv has these codes only as the modes of the same names: the leading zeros that are not sent,
# the step between parity bits that are not sent, and their number.
UNSENT = {"normal-2/9": (0, 15, 3240), "medium-1/5": (640, 25, 980),
          "medium-11/45": (0, 15, 1620), "medium-1/3": (0, 13, 1620)}


def encode_in_gr_dtv(message, standard, mode):
    frame, rate = mode.split("-", 1)
    as_mode = standard == "vlsnr" or mode in UNSENT
    return run(message, dtv.dvb_ldpc_bb(
        dtv.STANDARD_DVBT2 if standard == "dvbt2" else dtv.STANDARD_DVBS2,
        getattr(dtv, "FECFRAME_" + frame.upper()),
        getattr(dtv, MODES[mode][0] if as_mode else "C" + rate.replace("/", "_")),
        dtv.MOD_OTHER)).data()


class Dvb(TestCase):
    def test_every_code_equals_gr_dtv_and_decodes_its_frames(self):
        names = [name for name in tanner.codes() if name.startswith("dvb")]
        self.assertEqual(len(names), 70)
        for name in names:
            with self.subTest(name):
                self.check(tanner.code(name), *name.split("-", 1))

    def check(self, code, standard, mode):
        zeros, step, unsent = UNSENT.get(mode, (0, 1, 0))
        message = self.bits((2, code.k))
        message[:, :zeros] = 0
        sent = encode_in_gr_dtv(message[:, zeros:].ravel(), standard, mode)

        mask = ["1"] * code.n
        mask[:zeros] = "0" * zeros
        mask[code.k:code.k + step * unsent:step] = "0" * unsent
        puncture = "".join(mask) if unsent else ""
        self.assert_same(run(message.ravel(), tanner.encoder(code, puncture=puncture)).data(), sent)
        decoded = run(self.noisy(sent, 0.4), tanner.block_decoder(code, puncture=puncture)).data()
        self.assert_same(decoded, message.ravel())

    def test_the_very_low_snr_modes_equal_gr_dtv(self):
        self.assertEqual([name[6:] for name in tanner.codes() if name.startswith("vlsnr")],
                         list(MODES))
        for mode, (_, n) in MODES.items():
            with self.subTest(mode):
                code = tanner.code("vlsnr-" + mode)
                message = self.bits(2 * code.k)
                sent = encode_in_gr_dtv(message, "vlsnr", mode)
                self.assertEqual((code.n, len(sent)), (n, 2 * n))
                self.assert_same(tanner.encode(code, message), sent)
                sigma = (2 * code.rate * 10**0.15) ** -0.5
                self.assert_same(tanner.decode(code, self.noisy(sent, sigma)).bits, message)
