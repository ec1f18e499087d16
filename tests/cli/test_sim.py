# SPDX-License-Identifier: GPL-2.0-only
"""swarf sim, as a user calls it. $SWARF names the binary."""

import csv
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SWARF = os.environ.get("SWARF", "build/swarf")
MACHINE = "examples/machines/qemu.ini"

# At 10 mm/s, 1000 mm/s2 and 50000 mm/s3, each ramp takes 28.3 ms.
LINE = "G01 X-20. F600\nM30\n"


class Sim(unittest.TestCase):
    def sim(self, text, *options, status=0):
        with tempfile.TemporaryDirectory() as folder:
            program, samples = Path(folder, "part.nc"), Path(folder, "samples.csv")
            program.write_text(text)
            self.done = subprocess.run(
                [SWARF, "sim", "--machine", MACHINE, "--samples", samples, *options, program],
                capture_output=True, text=True, timeout=60, check=False)
            self.assertEqual(self.done.returncode, status, self.done.stderr)
            self.rows = list(csv.reader(samples.read_text().splitlines())) if status < 2 else []
        return [float(row[1]) for row in self.rows[1:]]

    def test_samples_have_a_row_a_tick_and_nine_decimals(self):
        x = self.sim(LINE)
        self.assertEqual(self.rows[:2], [list("tXYZ"), ["0.000000"] + ["0.000000000"] * 3])
        self.assertEqual([row[0] for row in self.rows[1:]],
                         [f"{tick / 1000:.6f}" for tick in range(len(x))])
        self.assertAlmostEqual(x[1], -50000 * 0.001**3 / 6, delta=1e-9)
        self.assertEqual(self.rows[-1][1], "-20.000000000")
        self.assertAlmostEqual(len(x), 2030, delta=2)
        self.assertIn("finished at X-20.000 Y0.000 Z0.000", self.done.stdout)

    def test_hold_and_start(self):
        x = self.sim(LINE, "--at", "1.5:start", "--at", "0.5:hold")
        self.assertEqual(x[600], x[1500])
        self.assertAlmostEqual(x[600], -5, delta=0.2)
        self.assertEqual(x[-1], -20)

    def test_overrides(self):
        x = self.sim(LINE, "--at", "0.5:feed=40")
        self.assertAlmostEqual(x[1000] - x[2000], 4, delta=1e-6)
        x = self.sim("G00 X100.\nM30\n", "--at", "0:rapid=25")
        self.assertAlmostEqual(x[2000] - x[1000], 25, delta=1e-6)

    def test_reverse_and_forward(self):
        x = self.sim(LINE, "--at", "1:reverse", "--at", "1.5:forward")
        self.assertAlmostEqual(x[1400] - x[1200], 2, delta=1e-6)
        self.assertEqual(x[-1], -20)

    def test_a_reset_ends_the_run_where_the_axes_stop(self):
        self.assertAlmostEqual(self.sim(LINE, "--at", "1:reset")[-1], -10, delta=0.2)
        self.assertIn("reset at", self.done.stdout)

    def test_a_hold_that_nothing_ends_is_the_end(self):
        self.assertLess(len(self.sim(LINE, "--at", "1:hold")), 1100)
        self.assertIn("standing at", self.done.stdout)

    def test_a_stop_is_passed_and_listed(self):
        self.assertEqual(self.sim("G00 X1.\nM00\nX2.\nM30\n")[-1], 2)
        self.assertIn("line 2: program stop", self.done.stdout)

    def test_an_alarm_comes_after_the_moves_before_it(self):
        self.assertEqual(self.sim("G00 X1.\nX2001.\nM30\n", status=1)[-1], 1)
        self.assertRegex(self.done.stderr, r"part.nc:2:.*OT0500")

    def test_machine_time_has_a_budget(self):
        self.assertAlmostEqual(len(self.sim(LINE, "--max-seconds", "1", status=1)), 1001, delta=2)
        self.assertIn("SW0108", self.done.stderr)

    def test_an_endless_loop_has_a_budget(self):
        self.sim("N1 GOTO1\nM30\n", "--max-blocks", "1000", status=1)
        self.assertIn("SW0010", self.done.stderr)

    def test_wrong_calls_name_their_cause(self):
        for action, cause in (("hold", "SECONDS:ACTION"), ("-1:hold", "SECONDS:ACTION"),
                              ("1:holds", "no action"), ("1:feed=x", "not a number"),
                              ("1:feed=-5", "outside"), ("1:feed=nan", "outside"),
                              ("1:skip=1", "not built")):
            self.sim(LINE, "--at", action, status=2)
            self.assertIn(cause, self.done.stderr)
