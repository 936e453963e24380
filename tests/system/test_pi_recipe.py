"""The recipe of docs/deploy.md, with qemu as the Pi and loopback as its network."""

import re
import shlex
import shutil

import pytest

from deployment import environment
from harness import PL7C, ROOT, emulator, free_port, missing, require, run, succeed
from modbus_support import mbpoll
from monitoring import Monitor

RECIPE = (ROOT / "docs/deploy.md").read_text().split("\n## ")[1]
PROGRAM = re.search(r"```pl7\n(.*?)```", RECIPE, re.S)[1]
UNIT_FILES = ROOT / "examples/systemd"
SYSTEMS = [("arm64", "aarch64-linux-gnu"), ("armhf", "arm-linux-gnueabihf")]


def command_of_the_service(modbus_port):
    """Its options, for a test that has no privileges. The monitor's are left to Monitor."""
    line = re.findall(r"^ExecStart=/usr/local/bin/plc (.*)", (UNIT_FILES / "network.conf").read_text(), re.M)[-1]
    changes = {"--realtime": "", "/var/lib/plc": "kept", "0.0.0.0:502": modbus_port, "--monitor 8080": ""}
    for theirs, ours in changes.items():
        assert theirs in line
        line = line.replace(theirs, str(ours))
    return line.split()


def build_on_the_pc(shop, architecture, target):
    steps = re.search(rf"--add-architecture {architecture}\nsudo apt update\nsudo apt install (.*)\npl7c (.*)", RECIPE)
    require("dpkg-query")
    for package in steps[1].split():
        if run("dpkg-query", "--show", "--showformat=${db:Status-Status}", package).stdout != "installed":
            missing(package)
    assert f"--target={target}" in steps[2]
    shop.write("pump.st", PROGRAM)
    succeed(PL7C, *shlex.split(steps[2]), cwd=shop.folder)
    return shop.folder / "plc"


@pytest.mark.cross
@pytest.mark.parametrize("architecture, target", SYSTEMS)
def test_the_pump_is_started_from_the_monitor_and_counted_over_modbus(shop, architecture, target):
    emulator(target)
    plc, port = build_on_the_pc(shop, architecture, target), free_port()
    needed = set(re.findall(r"NEEDED.*\[(lib\w+)\.so\.(\d+)\]", succeed("readelf", "-d", plc).stdout))
    on_the_pi = re.search(r"on the Pi,.*?apt install ([^#]*)", RECIPE, re.S)[1].replace("t64", "").split()
    assert {name + version for name, version in needed} - {"libc6", "libm6"} == set(on_the_pi)

    for starts in (1, 2):  # The second time is after a reboot, which stops the pump and keeps the count.
        monitor = Monitor(shop, plc, *command_of_the_service(port), target=target)
        monitor.pass_scans(2)
        assert monitor.text("Pump") == "0" and mbpoll(port, 4, 0) == [starts - 1]
        monitor.do("set Start_button = 1")
        monitor.wait_until("Pump", "1")
        monitor.do("set Start_button = 0")
        monitor.pass_scans(2)
        assert monitor.text("Pump") == "1" and mbpoll(port, 4, 0) == [starts]
        assert monitor.end() == 0


def test_systemd_takes_the_two_files_together(shop):
    require("systemd-analyze")
    for name, place in [("plc.service", "plc.service"), ("network.conf", "plc.service.d/network.conf")]:
        shop.write(place, (UNIT_FILES / name).read_text().replace("/usr/local/bin/plc", shutil.which("true")))
    done = succeed("systemd-analyze", "verify", "--man=no", shop.folder / "plc.service",
                   env=environment(SYSTEMD_LOG_LEVEL="debug"))
    assert "--modbus 0.0.0.0:502" in done.stdout and "AmbientCapabilities: cap_net_bind_service" in done.stdout


@pytest.mark.parametrize("architecture, target", SYSTEMS)
def test_a_missing_library_is_named_with_its_architecture(shop, architecture, target):
    """This compiler makes empty files, and cannot link."""
    shop.write(f"tools/{target}-gcc", """#!/bin/sh
        case "$*" in
        *-print-prog-name=ar*) echo ar ;;
        *-lmodbus*) echo 'ld: cannot find -lmodbus' >&2; exit 1 ;;
        *) while [ "$1" != -o ]; do shift; done; : > "$2" ;;
        esac""").chmod(0o755)
    settings = environment(PATH=f"{shop.folder}/tools:/usr/bin:/bin", XDG_CACHE_HOME=shop.folder)
    done = shop.pl7c(shop.write("pump.st", PROGRAM), f"--target={target}", "--with=modbus", env=settings)
    assert done.returncode == 2
    assert f"libmodbus-dev:{architecture}, after `dpkg --add-architecture {architecture}`" in done.stderr
