"""Running and timing whole processes."""

import os
import re
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import NamedTuple, Sequence

Command = Sequence[str | Path]
ROUNDS = 7


class Run(NamedTuple):
    seconds: float
    output: str


def run(command: Command) -> Run:
    start = time.perf_counter()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, check=True)
    return Run(time.perf_counter() - start, done.stdout)


def alternated(commands: Sequence[Command], rounds: int) -> list[tuple[float, ...]]:
    """The times of each. They run in alternation, so that a slow spell of the machine hits them all."""
    return list(zip(*([run(command).seconds for command in commands] for _ in range(rounds))))


def medians(commands: Sequence[Command], rounds: int = ROUNDS) -> list[float]:
    return [statistics.median(times) for times in alternated(commands, rounds)]


def quickest(commands: Sequence[Command], rounds: int) -> list[float]:
    """On a shared host a tight loop can run at half speed for seconds, which moves even a median."""
    return [min(times) for times in alternated(commands, rounds)]


def peak_megabytes(command: Command) -> float:
    """Of the largest process. A child of Python would count Python's own memory, so time(1) runs it."""
    report = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, check=True).stderr
    return int(report.split()[-1]) / 1000


def instructions(command: Command) -> int | None:
    if not shutil.which("valgrind"):
        return None
    report = subprocess.run(["valgrind", "--tool=callgrind", f"--callgrind-out-file={os.devnull}", *command],
                            stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True).stderr
    return int(re.findall(r"Collected : (\d+)", report)[-1])


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in (heading, ["---"] * len(heading), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)
