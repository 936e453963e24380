"""What the tests share: where things are, and how to compile and run a PL7 program."""

import os
import shutil
import socket
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("PL7C_BUILD", ROOT / "build"))
PL7C = BUILD / "compiler" / "pl7c"
IS_SANITIZED = "-fsanitize" in (BUILD / "compiler" / "config.h").read_text()
QEMU = {"arm-linux-gnueabihf": "qemu-arm", "aarch64-linux-gnu": "qemu-aarch64"}
# Symbols alone make a program large enough to be split into files, and cost little to compile.
PADDING = "VAR " + " ".join(f"Pad{rank} AT %M{rank};" for rank in range(2500)) + " END_VAR\n"


def missing(what):
    """Skips the test on a developer's machine. In CI nothing may be missing."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def require(*programs):
    for program in programs:
        if not shutil.which(program):
            missing(program)


def require_header(header):
    if run("gcc", "-E", "-x", "c", "-", input=f"#include <{header}>\n").returncode:
        missing(header)


def emulator(target):
    """The words that go before an executable for `target`, which is None for this machine."""
    if not target:
        return []
    require(f"{target}-gcc", QEMU[target])
    # The loader must get its own libc, not a multiarch one of another version, or threads crash.
    return [QEMU[target], "-L", f"/usr/{target}", "-E", f"LD_LIBRARY_PATH=/usr/{target}/lib"]


def run(*command, timeout=240, **options):
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    return subprocess.run([str(word) for word in command], capture_output=True, encoding="utf-8",
                          errors="replace", timeout=timeout, **options)


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def wait_for(condition, what, patience=30):
    """Polls until `condition()` gives something true, and returns that."""
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Workshop:
    """A scratch folder in which programs are compiled and run."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def pl7c(self, *arguments, **options):
        return run(PL7C, *arguments, cwd=self.folder, **options)

    def build(self, source, *flags, name="plc"):
        """`source` is a program's text, a path, or a list of paths."""
        if isinstance(source, str):
            source = self.write(f"{name}.st", source).name
        sources = source if isinstance(source, list) else [source]
        succeed(PL7C, *sources, *flags, "-o", name, cwd=self.folder)
        return self.folder / name

    def play(self, plc, scenario, *options, target=None):
        return run(*emulator(target), plc, "--scenario", "-", *options, input=scenario, cwd=self.folder)

    def expect(self, plc, scenario, *options, target=None):
        """Runs a scenario that must hold, and returns what it printed."""
        done = self.play(plc, scenario, *options, target=target)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self, *command, **options):
        """Starts a process that is killed when the test ends."""
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "encoding": "utf-8", "cwd": self.folder, **options}
        self.processes.append(subprocess.Popen([str(word) for word in command], **options))
        return self.processes[-1]

    def console(self, plc, *options):
        return Console(self.start(plc, "--console", *options))

    def close(self):
        for process in self.processes:
            process.kill()
            process.wait()


class Console:
    """A dialogue with a PLC that runs in real time."""

    def __init__(self, process):
        self.process = process
        self.value("state")

    def send(self, *commands):
        """Runs the commands, and returns the lines that they printed."""
        self.process.stdin.write("".join(f"{command}\n" for command in (*commands, "print %SW255")))
        self.process.stdin.flush()
        lines = []
        while not (line := self.process.stdout.readline()).startswith("%SW255 = "):
            assert line, self.process.stderr.read()
            if not line.startswith("["):  # an output that changed
                lines.append(line.rstrip("\n"))
        return lines

    def do(self, *commands):
        """Runs commands that must pass in silence."""
        assert self.send(*commands) == []

    def value(self, name):
        return self.send(f"print {name}")[0].split(" = ", 1)[1]

    def quit(self):
        """Returns the exit status and standard error."""
        errors = self.process.communicate("quit\n", timeout=30)[1]
        return self.process.returncode, errors
