# SPDX-License-Identifier: GPL-2.0-only
"""swarf plot, and curves in swarf trace, as a user calls them. $SWARF names the binary."""

import json
import math
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

SWARF = os.environ.get("SWARF", "build/swarf")
SVG = "{http://www.w3.org/2000/svg}"

PART = "G0 X10.\nG1 Z-2. F100\nG3 I-10.\nG0 Z5.\nM30\n"


def swarf(*arguments):
    return subprocess.run([SWARF, *arguments], capture_output=True, timeout=60, check=False)


def strokes(picture, pen):
    """The points of each stroke in mm, with y upwards."""
    return [
        [(float(x) / 1000, -float(y) / 1000)
         for x, y in re.findall(r"[ML](\S+) ([^L]+)", path.get("d"))]
        for path in picture.iter(SVG + "path")
        if path.get("class") == pen
    ]


def texts(picture):
    return [text.text for text in picture.iter(SVG + "text")]


class Plot(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, text, name="part.nc"):
        path = self.folder / name
        path.write_text(text)
        return path

    def plot(self, text, *options, name="part.nc", status=0):
        done = swarf("plot", *options, self.write(text, name))
        self.assertEqual(done.returncode, status, done.stderr)
        return ElementTree.fromstring(done.stdout)

    def test_cuts_and_rapids_are_drawn_apart(self):
        picture = self.plot(PART)
        (cut,) = strokes(picture, "cut")
        self.assertGreater(len(cut), 100)
        for x, y in cut:
            self.assertAlmostEqual(math.hypot(x, y), 10, delta=0.001)
        self.assertEqual(strokes(picture, "rapid")[0], [(0, 0), (10, 0)])
        self.assertRegex(picture.find(SVG + "style").text, r"\.rapid \{[^}]*dasharray")
        self.assertIn("cuts: X -10.000 to 10.000, Y -10.000 to 10.000, Z -2.000 to 0.000 mm",
                      texts(picture))

    def test_the_scale_bar_is_true(self):
        picture = self.plot(PART)
        area = picture.find(SVG + "svg")
        pixels_per_mm = 1000 * float(area.get("width")) / float(area.get("viewBox").split()[2])
        (bar,) = (path for path in picture.iter(SVG + "path") if path.get("class") == "bar")
        length = float(texts(picture)[-1].removesuffix(" mm"))
        self.assertAlmostEqual(float(re.search(r"h-([\d.]+)", bar.get("d"))[1]),
                               length * pixels_per_mm, delta=0.01)

    def test_views(self):
        ends = {"xy": (1, 2), "xz": (1, 4), "yz": (2, 4), "iso": (3 * math.sqrt(0.75), 4.5)}
        for view, end in ends.items():
            picture = self.plot("G1 X1. Y2. Z4. F100\nM30\n", "--view", view)
            self.assertLess(math.dist(strokes(picture, "cut")[0][-1], end), 0.001, view)

    def test_any_file_name_stays_text(self):
        picture = self.plot(PART, name="<b>&\"ä\x01\udcff.nc")
        self.assertIn("<b>&\"ä\ufffd\ufffd.nc (xy view", texts(picture)[0])

    def test_an_alarm_is_drawn_with_the_path_before_it(self):
        picture = self.plot("G1 X5. F100\nG2 X9.\nM30\n", status=1)
        self.assertEqual(strokes(picture, "cut"), [[(0, 0), (5, 0)]])
        self.assertIn("stopped at line 2: PS0022", texts(picture)[-1])

    def test_a_long_path_is_whole(self):
        picture = self.plot("G91 G1 F100\nM98 P1 L2500\nM30\nO1 X.1\nM99\n")
        self.assertEqual(sum(len(cut) - 1 for cut in strokes(picture, "cut")), 2500)
        self.assertIn("cuts: none", texts(self.plot("M30\n")))

    def test_wrong_calls(self):
        part = self.write(PART)
        for arguments in (["--view", "top", part], ["-o", part, part],
                          ["-o", self.folder / "no/such", part], []):
            done = swarf("plot", *arguments)
            self.assertEqual((done.returncode, done.stdout), (2, b""), arguments)
            self.assertTrue(done.stderr.startswith(b"swarf: "))
        self.assertEqual(part.read_text(), PART)
        self.assertEqual(swarf("plot", "-o", self.folder / "out.svg", part).returncode, 0)
        picture = ElementTree.parse(self.folder / "out.svg").getroot()
        self.assertEqual(len(strokes(picture, "cut")), 1)

    def test_trace_gives_a_curve_as_one_record(self):
        part = self.write("G0 X10.\nG12.1\nG1 C10. F150\nG13.1\nM30\n")
        done = swarf("trace", "--json", "--param", "5460=1", "--param", "5461=6", part)
        _, curve, _ = (json.loads(line) for line in done.stdout.splitlines())
        self.assertEqual((curve["op"], curve["line"], curve["feed"], curve["to"]["C"]),
                         ("curve", 3, 150, 45))
        self.assertEqual(curve["points"][-1], curve["to"])
        for point in curve["points"]:
            self.assertAlmostEqual(point["X"] * math.cos(math.radians(point["C"])), 10, delta=1e-5)


if __name__ == "__main__":
    unittest.main()
