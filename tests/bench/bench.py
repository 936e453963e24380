"""usage: bench.py PL7C [scans | builds | rebuilds | lateness | swaps | searches | waits | answers | WORKLOAD]...

Prints the tables of docs/performance.md. Set IEC2C to a matiec compiler to measure that too."""

import sys
import tempfile
from pathlib import Path

from answers import measure_answers
from builds import measure_builds, measure_rebuilds
from measure import run
from scans import measure_scans
from searches import measure_searches
from swaps import measure_swaps
from waits import measure_waits

PARTS = ("scans", "builds", "rebuilds", "lateness", "swaps", "searches", "waits", "answers")


def measure_lateness(pl7c: Path, folder: Path) -> None:
    (folder / "tick.st").write_text("CONFIGURATION TASK MAST (INTERVAL := 1ms); END_CONFIGURATION\n%M0 := NOT %M0;\n")
    run([pl7c, folder / "tick.st", Path(__file__).with_name("lateness.c"), "-o", folder / "tick"])
    print(run([folder / "tick", "--scans", "60001"]).output)


def main(arguments: list[str]) -> None:
    if not arguments:
        raise SystemExit(__doc__)
    pl7c, wanted = Path(arguments[0]).resolve(), arguments[1:] or list(PARTS)
    workloads = [word for word in wanted if word not in PARTS]
    with tempfile.TemporaryDirectory() as scratch:
        if "scans" in wanted or workloads:
            measure_scans(pl7c, Path(scratch), workloads)
        if "builds" in wanted:
            measure_builds(pl7c, Path(scratch))
        if "rebuilds" in wanted:
            measure_rebuilds(pl7c, Path(scratch))
        if "lateness" in wanted:
            measure_lateness(pl7c, Path(scratch))
        if "swaps" in wanted:
            measure_swaps(pl7c, Path(scratch))
        if "searches" in wanted:
            measure_searches(pl7c, Path(scratch))
        if "waits" in wanted:
            measure_waits(pl7c, Path(scratch))
        if "answers" in wanted:
            measure_answers(pl7c, Path(scratch))


if __name__ == "__main__":
    main(sys.argv[1:])
