# SPDX-License-Identifier: GPL-3.0-or-later
"""Our DVB codes against GNU Radio's own transmitter."""

from gnuradio import dtv, gr_unittest, tanner
from support import TestCase, run

STANDARDS = {"dvbs2": dtv.STANDARD_DVBS2, "dvbs2x": dtv.STANDARD_DVBS2, "dvbt2": dtv.STANDARD_DVBT2}

# These exist in gr-dtv only as very-low-SNR modes: (its name, leading zeros that are not sent,
# the step between parity bits that are not sent, and their number).
VERY_LOW_SNR = {
    "dvbs2x-normal-2/9": ("C2_9_VLSNR", 0, 15, 3240),
    "dvbs2x-medium-1/5": ("C1_5_MEDIUM", 640, 25, 980),
    "dvbs2x-medium-11/45": ("C11_45_MEDIUM", 0, 15, 1620),
    "dvbs2x-medium-1/3": ("C1_3_MEDIUM", 0, 13, 1620),
}


class Dvb(TestCase):
    def test_every_code_equals_gr_dtv_and_decodes_its_frames(self):
        names = [name for name in tanner.codes() if name.startswith("dvb")]
        self.assertEqual(len(names), 70)
        for name in names:
            with self.subTest(name):
                self.check(tanner.code(name), *name.split("-"))

    def check(self, code, standard, size, rate):
        label, zeros, step, unsent = VERY_LOW_SNR.get(code.name,
                                                      ("C" + rate.replace("/", "_"), 0, 1, 0))
        theirs = dtv.dvb_ldpc_bb(STANDARDS[standard], getattr(dtv, "FECFRAME_" + size.upper()),
                                 getattr(dtv, label), dtv.MOD_OTHER)
        message = self.bits((2, code.k))
        message[:, :zeros] = 0
        sent = run(message[:, zeros:].ravel(), theirs).data()

        mask = ["1"] * code.n
        mask[:zeros] = "0" * zeros
        mask[code.k:code.k + step * unsent:step] = "0" * unsent
        puncture = "".join(mask) if unsent else ""
        self.assert_same(run(message.ravel(), tanner.encoder(code, puncture=puncture)).data(), sent)
        decoded = run(self.noisy(sent, 0.4), tanner.block_decoder(code, puncture=puncture)).data()
        self.assert_same(decoded, message.ravel())


if __name__ == "__main__":
    gr_unittest.main()
