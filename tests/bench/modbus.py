"""usage: modbus.py PL7C

Prints the tables of docs/modbus.md: requests per second, and the scan's lateness under 32 busy clients."""

import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from measure import run, table

HERE = Path(__file__).parent
PROGRAM = "CONFIGURATION TASK MAST (INTERVAL := 1ms); END_CONFIGURATION\n%M0 := NOT %M0;\n"
RATE_SCANS = 5000
LATENESS_SCANS = 60001  # what lateness.c records
BUSY_CLIENTS = 32


class Load(NamedTuple):
    requests_per_second: int
    plc_output: str


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def load(plc: Path, scans: int, clients: Path, count: int) -> Load:
    port = str(free_port())
    with subprocess.Popen([str(plc), "--modbus", port, "--scans", str(scans)], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True) as process:
        rate = int(run([clients, port, str(count)]).output)
        output = process.communicate()[0]
    if process.returncode:
        raise SystemExit(f"{plc.name} ended with status {process.returncode}")
    return Load(rate, output)


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        raise SystemExit(__doc__)
    pl7c = Path(arguments[0]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        source, plain, timed, clients = (Path(scratch, name) for name in ("tick.st", "plain", "timed", "clients"))
        source.write_text(PROGRAM)
        run([pl7c, "--with=modbus", source, "-o", plain])
        run([pl7c, "--with=modbus", source, HERE / "lateness.c", "-o", timed])
        run(["cc", "-O2", HERE / "modbus_clients.c", "-o", clients])
        table(["Clients", "Requests per second"],
              [[str(count), f"{load(plain, RATE_SCANS, clients, count).requests_per_second:,}"]
               for count in (1, BUSY_CLIENTS)])
        print(load(timed, LATENESS_SCANS, clients, BUSY_CLIENTS).plc_output)


if __name__ == "__main__":
    main(sys.argv[1:])
