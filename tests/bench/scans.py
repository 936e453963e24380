"""Scan times of pl7c's executables beside plain C and, if IEC2C names it, matiec."""

import os
from pathlib import Path
from typing import Callable

from measure import Command, instructions, quickest, run, table
from workloads import FOLDER, Workload, all_workloads

Runner = Callable[[int], Command]
IEC_CONFIGURATION = """
CONFIGURATION Bench
  VAR_GLOBAL Checksum : DWORD; END_VAR
  RESOURCE Processor ON PLC
    TASK Cyclic(INTERVAL := T#10ms, PRIORITY := 0);
    PROGRAM Main WITH Cyclic : Work;
  END_RESOURCE
END_CONFIGURATION
"""
IEC_MAIN = """
#include "iec_std_lib.h"
#include <stdlib.h>
TIME __CURRENT_TIME;
BOOL __DEBUG;
void config_init__(void);
void config_run__(unsigned long tick);
DWORD *__GET_GLOBAL_CHECKSUM(void);
int main(int count, char **arguments) {
    config_init__();
    for (long scan = 0, scans = atol(arguments[count - 1]); scan < scans; scan++) {
        __CURRENT_TIME = (TIME){scan / 100, scan % 100 * 10000000};
        config_run__(scan);
    }
    printf("%d\\n", (int)*__GET_GLOBAL_CHECKSUM());
}
"""


def build_pl7(pl7c: Path, workload: Workload, folder: Path) -> Runner:
    (folder / "work.st").write_text(workload.pl7)
    run([pl7c, folder / "work.st", "-o", folder / "plc"])

    def command(scans: int) -> Command:
        scenario = folder / f"{scans}.scn"
        scenario.write_text(f"scan {scans}\nprint %MD0\n")
        return [folder / "plc", "--scenario", scenario, "--every-scan"]

    return command


def plain_c_command(workload: Workload, folder: Path) -> Command:
    (folder / "work.c").write_text(workload.c)
    return ["gcc", "-O2", "-ffp-contract=off", "-I", FOLDER, folder / "work.c", FOLDER / "plain_main.c", "-o", folder / "plain",
            "-lm"]


def build_plain_c(workload: Workload, folder: Path) -> Runner:
    run(plain_c_command(workload, folder))
    return lambda scans: [folder / "plain", str(scans)]


def build_iec(iec2c: Path, workload: Workload, folder: Path) -> tuple[Runner, float]:
    """Also gives the time that the build took. The compiler's library is expected beside it."""
    library = iec2c.resolve().parent / "lib"
    (folder / "work.iec").write_text(workload.iec + IEC_CONFIGURATION)
    (folder / "iec_main.c").write_text(IEC_MAIN)
    seconds = run([iec2c, "-I", library, "-T", folder, folder / "work.iec"]).seconds
    sources = [folder / name for name in ("iec_main.c", "Bench.c", "Processor.c")]
    seconds += run(["gcc", "-O2", "-w", "-ffp-contract=off", "-fsingle-precision-constant", "-I", library / "C",
                    *sources, "-o", folder / "iec", "-lm"]).seconds
    return lambda scans: [folder / "iec", str(scans)], seconds


def checksum(runner: Runner, scans: int) -> str:
    return run(runner(scans)).output.split()[-1]


def instructions_a_scan(runner: Runner, scans: int) -> str:
    """The difference between two runs, which leaves the start-up out."""
    short, long = instructions(runner(scans)), instructions(runner(2 * scans))
    return "-" if short is None or long is None else f"{(long - short) // scans:,}"


def microseconds(seconds: float, scans: int) -> str:
    return f"{seconds / scans * 1e6:.3g} µs"


def measure_scans(pl7c: Path, folder: Path, only: list[str]) -> None:
    iec2c = os.environ.get("IEC2C")
    rows, iec_rows = [], []
    for workload in all_workloads():
        if only and workload.name not in only:
            continue
        ours, plain, scans = build_pl7(pl7c, workload, folder), build_plain_c(workload, folder), workload.scans // 4
        if checksum(ours, scans) != checksum(plain, scans):
            raise SystemExit(f"{workload.name}: the checksums of PL7 and plain C differ")
        our_time, plain_time = quickest([ours(scans), plain(scans)], rounds=21)
        rows.append([workload.name, microseconds(our_time, scans), microseconds(plain_time, scans), f"{our_time / plain_time:.2f}",
                     f"{workload.target}", instructions_a_scan(ours, scans // 50), instructions_a_scan(plain, scans // 50)])
        if iec2c and workload.iec:
            (iec, build_time), scans = build_iec(Path(iec2c), workload, folder), scans // 5
            if checksum(ours, scans) != checksum(iec, scans):
                raise SystemExit(f"{workload.name}: the checksums of PL7 and IEC 61131-3 differ")
            our_time, iec_time = quickest([ours(scans), iec(scans)], rounds=3)
            iec_rows.append([workload.name, microseconds(iec_time, scans), f"{iec_time / our_time:.1f}", f"{build_time:.1f} s"])
    table(["Workload", "pl7c", "Plain C", "Ratio", "Goal", "pl7c's instructions", "C's instructions"], rows)
    if iec2c:
        table(["Workload", "matiec", "Times pl7c's scan", "matiec and gcc build"], iec_rows)
