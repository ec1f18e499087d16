# SPDX-License-Identifier: GPL-2.0-only
"""swarf trace, as a user calls it. $SWARF names the binary."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SWARF = os.environ.get("SWARF", "build/swarf")

PART = """%
O0007 (WASHER)
T2 M6
S900 M3 M8
G0 X-1.5 Z.001
G18 G3 X8.5 I5. F120.
G9 G1 Y-.05
G4 P500
M41 M1
M30
%
"""

TWO_AXES = "".join(
    f"[axis {name}]\nmin = -9\nmax = 9\nmax_velocity = 9\nmax_acceleration = 90\nmax_jerk = 900\n"
    for name in "ZX"
)


def mill(**axes):
    return {name: axes.get(name, 0) for name in "XYZABC"}


def records(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


class Trace(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, content, name="part.nc"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def trace(self, *arguments, status=0, stdout=subprocess.PIPE):
        done = subprocess.run(
            [SWARF, "trace", *arguments],
            stdout=stdout,
            stderr=subprocess.PIPE,
            errors="replace",
            timeout=30,
            check=False,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_json(self):
        arc = {"plane": "ZX", "dir": "ccw", "center": {"Z": 0.001, "X": 3.5}, "degrees": 180}
        last = mill(X=8.5, Y=-0.05, Z=0.001)
        self.assertEqual(
            records(self.trace("--json", self.write(PART))),
            [
                {"op": "tool", "line": 3, "number": 2},
                {"op": "spindle", "line": 4, "state": "cw", "rpm": 900},
                {"op": "coolant", "line": 4, "mist": False, "flood": True},
                {"op": "rapid", "line": 5, "to": mill(X=-1.5, Z=0.001), "dogleg": True},
                {"op": "arc", "line": 6, "to": mill(X=8.5, Z=0.001), "feed": 120, **arc},
                {"op": "line", "line": 7, "to": last, "feed": 120, "exact_stop": True},
                {"op": "dwell", "line": 8, "seconds": 0.5},
                {"op": "aux", "line": 9, "m": 41},
                {"op": "optional_stop", "line": 9},
                {"op": "end", "line": 10, "vars": {}},
            ],
        )

    def test_text(self):
        lines = self.trace(self.write(PART)).stdout.splitlines()
        self.assertEqual(lines[4], "6: arc ccw X8.5 Y0 Z0.001 F120 around Z0.001 X3.5")
        self.assertEqual(lines[-1], "10: end")

    def test_any_way_of_saving_gives_the_same_trace(self):
        wanted = self.trace(self.write(PART)).stdout
        for content in (
            PART.replace("\n", "\r\n").encode("utf-8-sig"),
            PART.replace("\n", "\r").lower().encode("utf-16"),
            PART.replace("\n", ";\n\r\r").replace("WASHER", "座金").encode("shift_jis"),
            b"\0" * 40 + PART.replace(" ", "\t").replace("WASHER", "Ø8").encode("latin-1"),
            PART[: -len("\n%\n")].encode() + b"\x1a",
        ):
            with self.subTest(content=content):
                self.assertEqual(self.trace(self.write(content)).stdout, wanted)

    def test_an_overcut_is_not_silent(self):
        # Two blocks without a move hide the inner corner.
        text = "G10 L12 P1 R3.\nG41 D1 G1 X10. F60\nX30.\nM8\nM9\nY20.\nG40 X10.\nM30\n"
        self.assertIn("SW0090", self.trace(self.write(text)).stderr)
        self.assertEqual(self.trace(self.write(text.replace("M9\n", ""))).stderr, "")

    def test_alarm_is_the_last_record(self):
        path = self.write('X1.\nX2. "\nM30\n')
        done = self.trace("--json", path, status=1)
        move, alarm = records(done)
        self.assertEqual((move["op"], alarm["op"], alarm["code"]), ("rapid", "alarm", "PS0009"))
        self.assertEqual(done.stderr,
                         f"{path}:2:5: PS0009 {alarm['message']}\n    X2. \"\n        ^\n")

    def test_binary_file_with_a_name_that_is_not_utf8(self):
        path = self.write(bytes(range(256)), os.fsdecode(b"\xe4.nc"))
        self.assertEqual(records(self.trace("--json", path, status=1))[0]["code"], "SW0002")

    def test_options(self):
        machine = self.write(TWO_AXES, "machine.ini")
        program = self.write("/2 X1\n/3 Z2\nM30\n")
        options = ["--param", "3401#0=1", "--machine", machine, "--block-skip", "2"]
        move, _ = records(self.trace("--json", *options, program))
        self.assertEqual(list(move["to"].items()), [("Z", 2), ("X", 0)])

    def test_libraries_external_programs_and_the_budget(self):
        with tempfile.TemporaryDirectory() as name:
            main, library, external = (Path(name, n) for n in ("main.nc", "lib.nc", "O0031.nc"))
            main.write_text("G65 P30 A4.\nM198 P31\nM30\n")
            library.write_text("%\nO30\n#500=#1/8\nM99\n%\n")
            external.write_text("O31\n#101=#500*3\nM99")
            done = self.trace("--json", main, library)
            self.assertEqual(records(done)[-1]["vars"], {"#101": 1.5, "#500": 0.5})
            done = self.trace("--json", "--max-blocks", "2", main, library, status=1)
            self.assertEqual(records(done)[-1]["code"], "SW0010")
            self.assertIn("in O0030, called from main.nc:1", done.stderr)

    def test_wrong_calls(self):
        part = self.write(PART)
        for arguments, cause in (
            ([], "program file"),
            ([self.folder / "absent.nc"], "absent.nc"),
            ([part, self.folder / "library.nc"], "library.nc"),
            (["--fast", part], "--fast"),
            (["--block-skip", "10", part], "1 to 9"),
            (["--param", "7001=1", part], "7001"),
            (["--param", "1022:A=1", part], "basic X"),
            (["--machine", "laser", part], "not built"),
            (["--machine", part, part], "part.nc:1:"),
        ):
            with self.subTest(arguments=arguments):
                done = self.trace(*arguments, status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_full_disk_is_reported(self):
        with open("/dev/full", "wb") as full:
            done = self.trace(self.write(PART), status=2, stdout=full)
        self.assertIn("cannot write", done.stderr)

    def test_help(self):
        self.assertIn("--block-skip", self.trace("--help").stdout)


if __name__ == "__main__":
    unittest.main()
