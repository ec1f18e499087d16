# SPDX-License-Identifier: GPL-2.0-only
"""Boots the emulated arm64 board with this tree's module and programs."""
import os
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from pins import PinTrace

PROJECT = Path(__file__).resolve().parents[2]
BUILD = PROJECT / "build"
CACHE = Path(os.environ.get("CACHE") or Path.home() / ".cache/swarf")
SYSROOT = CACHE / "sysroot"
CROSS_LIBC = Path("/usr/aarch64-linux-gnu/lib")
GPIO_NODE = "/pl061@9030000"
EXIT_MARK = "board: exit "

# A job prints this line to have the board's power key pressed, for 100 ms.
PRESS_MARK = "board: press"


@dataclass
class Board:
    job: str  # a shell script
    files: dict[str, Path] = field(default_factory=dict)  # by their paths on the board
    overlay: str = "swarf-qemu"
    cpus: int = 1
    counted: bool = True  # one instruction is one nanosecond, and idle time is skipped
    timeout_s: float | None = None


@dataclass
class Outcome:
    status: int | None  # None if the job never ended
    lines: list[str]
    pins: PinTrace


def _contents() -> dict[str, Path]:
    here = Path(__file__).parent
    files = {
        "init": here / "init",
        "service.sh": here / "service.sh",
        "machine.ini": PROJECT / "examples/machines/qemu.ini",
        "swarf.ko": BUILD / "board/kmod/swarf.ko",
        "bin/busybox": SYSROOT / "bin/busybox",
        "bin/swarf": BUILD / "board/swarf",
        "bin/swarfd": BUILD / "board/swarfd",
    }
    for name in ("ld-linux-aarch64.so.1", "libc.so.6", "libm.so.6"):
        files[f"lib/{name}"] = CROSS_LIBC / name
    for library in SYSROOT.glob("**/aarch64-linux-gnu/lib*.so.*"):
        if library.is_symlink():
            files[f"lib/{library.name}"] = library
    for example in (PROJECT / "examples").glob("*.nc"):
        files[f"examples/{example.name}"] = example
    return files


def _pack(board: Board, folder: Path) -> Path:
    root = folder / "root"
    for name, source in (_contents() | board.files).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, root / name)
    (root / "bin/sh").symlink_to("busybox")
    (root / "job").write_text(". /service.sh\n" + board.job)
    names = "\0".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
    with open(folder / "initramfs", "wb") as archive:
        subprocess.run(["cpio", "--quiet", "-0o", "-H", "newc", "-R", "0:0"], cwd=root,
                       input=names.encode(), stdout=archive, check=True)
    return folder / "initramfs"


def _machine(board: Board, more: str = "") -> list[str]:
    return ["qemu-system-aarch64", "-M", "virt,gic-version=3" + more, "-accel", "tcg",
            "-cpu", "cortex-a72", "-smp", str(board.cpus), "-m", "1024", "-nic", "none",
            "-display", "none", "-no-reboot"]


def _device_tree(board: Board, folder: Path) -> Path:
    """This kernel takes no overlay at run time, and QEMU's tree has no symbols."""
    base, merged = folder / "base.dtb", folder / "board.dtb"
    subprocess.run(_machine(board, f",dumpdtb={base}"), check=True, capture_output=True)
    subprocess.run(["fdtput", "-r", base, "/gpio-keys"], check=True)
    subprocess.run(["fdtput", "-pts", base, "/__symbols__", "gpio", GPIO_NODE], check=True)
    subprocess.run(["fdtoverlay", "-i", base, "-o", merged, BUILD / f"dts/{board.overlay}.dtbo"],
                   check=True)
    return merged


@contextmanager
def _prepared(board: Board) -> Iterator[tuple[list[str], Path]]:
    with tempfile.TemporaryDirectory(prefix="swarf-board-") as name:
        folder = Path(name)
        command = _machine(board) + [
            "-kernel", str(CACHE / "vmlinuz"), "-initrd", str(_pack(board, folder)),
            "-dtb", str(_device_tree(board, folder)),
            "-append", "console=ttyAMA0 loglevel=3 panic=-1 oops=panic cryptomgr.notests",
        ]
        yield command + ["-icount", "shift=0,sleep=off"] * board.counted, folder


def interact(board: Board) -> int:
    """Gives the board this terminal."""
    with _prepared(board) as (command, _):
        return subprocess.run(command + ["-serial", "mon:stdio"], check=False).returncode


def _read_console(qemu: "subprocess.Popen[bytes]", monitor: int, outcome: Outcome,
                  show: Callable[[str], None]) -> None:
    assert qemu.stdout
    for raw in qemu.stdout:
        line = raw.decode(errors="replace").rstrip("\r\n")
        if line == PRESS_MARK:
            os.write(monitor, b"system_powerdown\n")
        elif line.startswith(EXIT_MARK):
            outcome.status = int(line.removeprefix(EXIT_MARK))
        elif outcome.status is None:
            outcome.lines.append(line)
            show(line)


def run(board: Board, show: Callable[[str], None] = lambda line: None) -> Outcome:
    """Runs the job to its end, while QEMU reports every edge on the pins."""
    outcome = Outcome(None, [], PinTrace())
    with _prepared(board) as (command, folder):
        os.mkfifo(folder / "monitor.in")
        (folder / "monitor.out").touch()
        monitor = os.open(folder / "monitor.in", os.O_RDWR)
        log, log_end = os.pipe()
        command += ["-serial", "stdio", "-monitor", f"pipe:{folder}/monitor",
                    "-trace", "pl061_set_output", "-D", f"/dev/fd/{log_end}"]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              pass_fds=[log_end]) as qemu, open(log, "rb") as edges:
            os.close(log_end)
            counter = threading.Thread(target=outcome.pins.read, args=[edges])
            watchdog = threading.Timer(board.timeout_s or threading.TIMEOUT_MAX, qemu.kill)
            counter.start()
            watchdog.start()
            try:
                _read_console(qemu, monitor, outcome, show)
            finally:
                watchdog.cancel()
                qemu.kill()
                counter.join()
                os.close(monitor)
    return outcome
