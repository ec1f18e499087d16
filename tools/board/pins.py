# SPDX-License-Identifier: GPL-2.0-only
"""Counts steps as a drive would, from QEMU's own trace of the GPIO block."""
from collections.abc import Iterable

# As dts/overlays/swarf-qemu.dtso wires them.
STEP_AND_DIRECTION = {"X": (0, 1), "Y": (2, 4), "Z": (5, 6)}
ENABLE = 7


class PinTrace:
    def __init__(self) -> None:
        self.level = [0] * 8
        self.rises = [0] * 8
        self.position = dict.fromkeys(STEP_AND_DIRECTION, 0)
        self.steps_while_disabled = 0
        # Each change of a line that is not X's step line, after how many rises of that line.
        self.first_changes: list[tuple[int, int, int]] = []
        self._axis_of = {step: axis for axis, (step, _) in STEP_AND_DIRECTION.items()}

    def read(self, log: Iterable[bytes]) -> None:
        """Lines end in "setting output LINE to LEVEL"."""
        for entry in log:
            if b"pl061_set_output" in entry:
                _, line, _, level = entry.rsplit(maxsplit=3)
                self._edge(int(line), int(level))

    def _edge(self, line: int, level: int) -> None:
        if level == self.level[line]:
            return
        self.level[line] = level
        self.rises[line] += level
        if line and len(self.first_changes) < 1000:
            self.first_changes.append((line, level, self.rises[0]))
        if level and line in self._axis_of:
            axis = self._axis_of[line]
            self.position[axis] += 1 if self.level[STEP_AND_DIRECTION[axis][1]] else -1
            self.steps_while_disabled += not self.level[ENABLE]

    def pulses(self, axis: str) -> int:
        return self.rises[STEP_AND_DIRECTION[axis][0]]
