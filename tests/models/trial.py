"""A program, a scenario, and what the model says that the scenario must print."""

import math
import os
from dataclasses import dataclass, field
from pathlib import Path

from harness import Workshop, require
from models import floats
from models.memory import Place
from models.tree import REAL


def seeds(usual_count: int) -> range:
    """PL7C_SEEDS=first-last replaces the usual ones."""
    first, _, last = os.environ.get("PL7C_SEEDS", f"1-{usual_count}").partition("-")
    return range(int(first), int(last or first) + 1)


def float_key(value: float) -> str:
    """It tells the two zeros apart. `print` does not show a NaN's bits, which only %MW can."""
    return "nan" if math.isnan(value) else f"16#{floats.bits_of(value):08X}"


@dataclass
class Reading:
    scan: int
    name: str
    values: list[str]
    is_float: bool


@dataclass
class Trial:
    source: str
    commands: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    scans: int = 0
    right_output: str | None = None  # what a build printed that agreed with the readings

    def set(self, name: str, *values: int | str) -> None:
        self.commands.append(f"set {name} = {' '.join(map(str, values))}")

    def do(self, command: str) -> None:
        self.commands.append(command)

    def scan(self, periods: int = 1) -> None:
        self.commands.append(f"scan {periods}")
        self.scans += 1

    def read(self, name: str, values: list[int] | list[str], is_float: bool = False) -> None:
        self.commands.append(f"print {name}")
        texts = [float_key(floats.value_of(value)) if is_float else str(value) for value in values]
        self.readings.append(Reading(self.scans, name, texts, is_float))

    def read_place(self, name: str, place: Place) -> None:
        self.read(name, [element.read() for element in place.elements()], place.type == REAL)

    def check(self, shop: Workshop, *flags: str) -> None:
        """Leaves plc.st and plc.scn in the workshop, to look at after a failure."""
        self.check_executable(shop, shop.build(self.source, *flags), *flags)

    def check_executable(self, shop: Workshop, plc: Path, *flags: str, target: str | None = None) -> None:
        scenario = "".join(f"{command}\n" for command in self.commands)
        shop.write("plc.scn", scenario)
        done = shop.play(plc, scenario, target=target)
        if done.returncode == 0 and done.stdout == self.right_output:
            return
        lines = done.stdout.splitlines()
        assert len(lines) == len(self.readings), done.stderr[-1000:]
        faults = [(reading.scan, fault) for reading, line in zip(self.readings, lines)
                  for fault in differences(reading, line)]
        if faults:
            first_scan = faults[0][0]
            listed = "; ".join([fault for scan, fault in faults if scan == first_scan][:8])
            raise AssertionError(f"{shop.folder / 'plc.st'} {' '.join(flags)}, after scan {first_scan}: {listed}")
        assert done.returncode == 0, f"{shop.folder / 'plc.st'} {' '.join(flags)}: {done.stderr[:500]}"
        self.right_output = done.stdout

    def check_every_build(self, shop: Workshop, *flags: str) -> None:
        """A fault that only one shows is the optimiser's, or the C compiler's."""
        self.check(shop, "-O0", *flags)
        self.check(shop, *flags)
        require("clang")
        self.check(shop, "--cc=clang", *flags)


def differences(reading: Reading, line: str) -> list[str]:
    printed = [float_key(float(word)) if reading.is_float else word for word in line.split(" = ")[1].split()]
    return [f"{reading.name}{f' rank {rank}' * (len(printed) > 1)} is {actual}, not {wanted}"
            for rank, (actual, wanted) in enumerate(zip(printed, reading.values, strict=True)) if actual != wanted]
