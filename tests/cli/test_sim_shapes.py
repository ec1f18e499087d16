# SPDX-License-Identifier: GPL-2.0-only
"""Shapes other than lines and arcs, from text to commanded positions. $SWARF names the binary."""

import csv
import os
import subprocess
import tempfile
import unittest
from math import acos, atan2, cos, degrees, hypot, radians, remainder, sin, sqrt, tau
from pathlib import Path

SWARF = os.environ.get("SWARF", "build/swarf")

# The path tolerance of the built-in mill, and the error of the chords.
TOLERANCE = 0.0105


class Shapes(unittest.TestCase):
    def follows(self, start, text, miss, end, *parameters):
        """Runs text from start; miss gives the distance of a position from the shape."""
        with tempfile.TemporaryDirectory() as folder:
            program, samples = Path(folder, "part.nc"), Path(folder, "samples.csv")
            program.write_text(f"G00 {start}\nG04 X1.\n{text}\nM30\n")
            options = [word for setting in parameters for word in ("--param", setting)]
            subprocess.run([SWARF, "sim", "--samples", samples, *options, program], check=True,
                           stdout=subprocess.DEVNULL, timeout=60)
            rows = [{name: float(value) for name, value in row.items()}
                    for row in csv.DictReader(samples.read_text().splitlines())][900:]
        self.assertGreater(len(rows), 500)
        self.assertLess(max(abs(miss(**row)) for row in rows), TOLERANCE)
        for axis, value in end.items():
            self.assertAlmostEqual(rows[-1][axis], value, delta=0.001)

    def test_cone(self):
        # Each turn loses 3 mm of radius and gains 2 mm of height.
        def miss(X, Y, Z, **_):
            turns = (12 - hypot(X, Y)) / 3
            return hypot(3 * remainder(turns - atan2(Y, X) / tau, 1), Z - 2 * turns)
        self.follows("X12.", "G03 X6. Y0 Z4. I-12. L2 F3000", miss, {"X": 6, "Z": 4})

    def test_involute(self):
        # At radius r the angle is roll - acos(R / r), with roll = sqrt(r^2 / R^2 - 1).
        def miss(X, Y, **_):
            r = hypot(X, Y)
            return 4 * remainder(sqrt(r * r / 16 - 1) - acos(4 / r) - atan2(Y, X), tau)
        self.follows("X6.283 Y4.", "G03.2 X-4. Y12.566 I-6.283 J-4. R4. F900", miss,
                     {"X": -4, "Y": 12.566}, "5610=10")

    def test_polar(self):
        def miss(X, C, **_):
            return X * cos(radians(C)) - 15
        self.follows("X15.", "G12.1\nG01 C8. F600\nG13.1", miss,
                     {"X": 17, "C": degrees(atan2(8, 15))}, "5460=1", "5461=6")

    def test_nurbs(self):
        # A weight of cos 60 on the middle point makes a third of a circle.
        curve = ("G05 P10000\nG06.2 P3 K0 X10. Y0 F1200\nK0 X10. Y17.321 R0.5\nK0 X-5. Y8.66\n"
                 "K1.\nK1.\nK1.\nG01\nG05 P0")
        self.follows("X10.", curve, lambda X, Y, **_: hypot(X, Y) - 10, {"X": -5, "Y": 8.66},
                     "1410=1000", "1422=10000")

    def test_circle_in_a_tilted_plane(self):
        def miss(X, Y, Z, **_):
            return hypot(sqrt(X * X + Y * Y + Z * Z) - 5, Z * cos(tau / 12) - Y * sin(tau / 12))
        self.follows("X5.", "G68 X0 Y0 Z0 I1. J0 K0 R30.\nG03 I-5. F1800\nG69", miss, {"X": 5},
                     "1401#1=1")
