# SPDX-License-Identifier: GPL-2.0-only
"""swarf check, as a user calls it. $SWARF names the binary."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SWARF = os.environ.get("SWARF", "build/swarf")


class Check(unittest.TestCase):
    def check(self, text, *options, status=0):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "part.nc").write_text(text)
            done = subprocess.run([SWARF, "check", *options, Path(folder, "part.nc")],
                                  capture_output=True, text=True, timeout=60, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_extents_tools_and_time(self):
        # 600 mm at 10 mm/s and a circle of 62.83 mm at 1 mm/s; the rapid takes 3.12 s.
        done = self.check("T3 M06\nS100 M03\nG01 X600. F600\nG00 X0\n"
                          "T12 M06\nG02 I-10. F60\nG04 X5.\nM30\n", "--strict")
        self.assertEqual(done.stderr, "")
        for row in (r"X +-20.000 +600.000  -2000 to 2000", r"Y +-10.000 +10.000",
                    r"T3 +0:01:00.0 +0:00:03.1", r"T12 +0:01:02.8 +0:00:05.0",
                    r"cycle time +0:02:11.0"):
            self.assertRegex(done.stdout, row)

    def test_likely_mistakes_are_warnings(self):
        for text, warning in (("G00 X10", "1:5: SW0050 warning: .*X0.010"),
                              ("G01 X1. F99", "1:.*warning: .*spindle off"),
                              ("S9 M03\nG02 X10.08 I5. F99", "2:.*warning: .*radi"),
                              ("M13", "1:.*warning: .*M13"),
                              ("S9 M03\nG33 Z-5. F1.", "2:.*warning: .*spindle encoder")):
            self.assertRegex(self.check(text + "\nM30\n").stderr, "part.nc:" + warning)
            self.check(text + "\nM30\n", "--strict", status=1)

    def test_an_alarm_comes_with_what_led_up_to_it(self):
        done = self.check("G00 X5.\nY-2000.5\nM30\n", status=1)
        self.assertRegex(done.stderr, r"part.nc:2:1: OT0501 .*\n +Y-2000.5\n +\^")
        self.assertRegex(done.stdout, r"X +0.000 +5.000")
