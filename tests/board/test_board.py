# SPDX-License-Identifier: GPL-2.0-only
"""Boots the board: runs the selftests on it, and checks its pins from outside."""
import json
import re
import subprocess
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools/board"))
import board  # noqa: E402

TIMEOUT_S = 900
STEP_MM = 1 / 200

# Loading an unsigned module from outside the tree is all that the kernel may remark on.
KERNEL_LOG = """
dmesg -r | sed -n '/swarf: loading out-of-tree/,$p' | grep '^<[0-4]>' | sed 's/^/log: /'
echo "tainted: $(cat /proc/sys/kernel/tainted)"
"""
OUT_OF_TREE_AND_UNSIGNED = 1 << 12 | 1 << 13

# Presses the power key in mid-move, and reports the status once the program has ended.
PRESS = """
start_service --machine /machine.ini
printf 'S500 M04 M07\\nG01 X2000. F%s\\nM30\\n' "$feed" >/tmp/long.nc
(sleep 1; echo "board: press") &
swarf run /tmp/long.nc >/dev/null
echo "status: $(swarf status --json)"
"""


def marked(outcome, mark):
    return [line.removeprefix(mark) for line in outcome.lines if line.startswith(mark)]


class OnTheBoard(unittest.TestCase):
    def boot(self, job, **options):
        outcome = board.run(board.Board(job + KERNEL_LOG, timeout_s=TIMEOUT_S, **options))
        print(*outcome.lines, sep="\n", flush=True)
        self.assertEqual(outcome.status, 0)
        self.assertEqual(marked(outcome, "tainted: "), [str(OUT_OF_TREE_AND_UNSIGNED)])
        return outcome

    def selftests(self, *names, **options):
        files = {f"selftests/{name}": board.BUILD / "board/selftests" / name for name in names}
        outcome = self.boot("\n".join(names), files=files, **options)
        totals = marked(outcome, "# Totals: ")
        self.assertEqual(len(totals), len(names))
        for total in totals:
            self.assertRegex(total, r"^pass:[1-9]\d* fail:0 xfail:0 xpass:0 skip:0 error:0")
        # A free-running emulator stalls whenever its host does, and the kernel says so.
        harmless = "swarf: (loading out-of-tree|module verification)"
        if not options.get("counted", True):
            harmless += "|hrtimer: interrupt took|sched: DL replenish lagged"
        log = marked(outcome, "log: ")
        self.assertEqual([line for line in log if not re.search(harmless, line)], [])
        return outcome

    def test_interfaces(self):
        self.selftests("cdev", "uring", "netlink")

    def test_the_two_homes_and_the_cost_of_a_tick(self):
        self.selftests("homes", "cost")

    def test_a_dying_service_loses_no_step(self):
        pins = self.selftests("service").pins
        self.assertGreater(pins.pulses("X"), 10000)
        self.assertEqual(pins.position, {"X": 0, "Y": 0, "Z": 0})

    def test_qemu_sees_the_pulses_that_the_guest_timed(self):
        outcome = self.selftests("pulses")
        self.assertEqual(outcome.pins.position, {"X": 18000, "Y": -18000, "Z": 18000})
        for axis in "YZ":
            timed = re.findall(rf"figure: {axis}: (\d+) pulses", "\n".join(outcome.lines))
            self.assertEqual(outcome.pins.pulses(axis), sum(map(int, timed)))

    def test_lifetimes(self):
        self.assertEqual(self.selftests("lifetime").pins.steps_while_disabled, 0)

    def test_races_lifetimes_and_late_ticks_on_two_free_running_cpus(self):
        pins = self.selftests("races", "lifetime", "late", cpus=2, counted=False).pins
        self.assertEqual(pins.steps_while_disabled, 0)
        self.assertEqual(pins.level[7], 0)

    # covers: emergency-stop
    def test_the_emergency_stop_line(self):
        outcome = self.boot("feed=300" + PRESS + "sleep 1; swarf reset; swarf run /tmp/long.nc\n")
        status = json.loads(marked(outcome, "status: ")[0])
        self.assertEqual(status["alarm"]["code"], "SW0100")
        self.assertFalse(status["homed"])
        self.assertIn("swarf: PS0224 the position is not known: home first", outcome.lines)
        self.assertEqual(outcome.pins.level[7], 0)
        self.assertEqual(outcome.pins.steps_while_disabled, 0)

    def test_the_limit_spindle_and_coolant_lines(self):
        one_axis = "sed -i '/axis Y/,$d' /machine.ini\n"
        outcome = self.boot(one_axis + "feed=300" + PRESS, overlay="signals")
        status, pins = json.loads(marked(outcome, "status: ")[0]), outcome.pins
        self.assertEqual(status["alarm"]["code"], "OT0506")
        self.assertAlmostEqual(pins.position["X"] * STEP_MM, status["axes"][0]["machine"],
                               delta=STEP_MM / 2)
        # Enable, reverse, spindle and mist before the first step; off only after the last.
        last = pins.pulses("X")
        self.assertEqual([change for change in pins.first_changes if change[0] not in (1, 3)][:6],
                         [(7, 1, 0), (4, 1, 0), (2, 1, 0), (5, 1, 0), (2, 0, last), (5, 0, last)])
        self.assertIn("step-gpios is open-drain", "".join(marked(outcome, "log: ")))

    def test_the_example_part_loses_no_step(self):
        done = subprocess.run([board.PROJECT / "tools/board/cut", "examples/first-part.nc"],
                              cwd=board.PROJECT, stdout=subprocess.PIPE, text=True,
                              timeout=TIMEOUT_S, check=False)
        print(done.stdout)
        self.assertEqual(done.returncode, 0)
        # The last position of the program plus its offsets, to the nearest step.
        for row in (r"X +28.7630 +28.7650", r"Y +82.4180 +82.4200", r"Z +-12.5000 +-12.5000"):
            self.assertRegex(done.stdout, row)


if __name__ == "__main__":
    unittest.main()
