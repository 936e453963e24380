"""Signals, terminals, a HALT through a power cut, systemd, and what must not stop the saving."""

import fcntl
import os
import pty
import resource
import shutil
import signal
import socket
import termios
import time

import pytest

from deployment import saved_state
from harness import Console, Workshop, succeed, wait_for

KEEP = ("--state", "kept", "--save-every", "10ms")

PROGRAM = """
CONFIGURATION TASK MAST (TMAX := 20s); END_CONFIGURATION
FUNCTION Crash END_FUNCTION
FUNCTION Stray END_FUNCTION
%Q2.0 := TRUE;
INC %MW0;
IF %M0 THEN Crash(); END_IF;
IF %M1 THEN RESET %M1; HALT; END_IF;
IF %M2 THEN WRITE_PCMCIA(0, 1, 0, %MW9); RESET %M2; END_IF;
IF %M3 THEN Stray(); END_IF;
IF %S0 THEN INC %MW1; END_IF;
IF %S1 THEN INC %MW2; END_IF;
"""

# The file `wire` holds what the output last got.
DRIVER = """
#include <pl7/pl7.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
static pl7_object output;
static int wire;
static bool open_wire(void) {
    wire = open("wire", O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    return pl7_find("%Q2.0", &output);
}
static void write_wire(void) {
    if (pwrite(wire, pl7_get(&output, 0) ? "1" : "0", 1, 0) != 1) abort();
}
void pl7_user_crash(void) { abort(); }
void pl7_user_stray(void) { static volatile int *volatile nowhere; *nowhere = 0; }
const pl7_driver pl7_io_driver = {.open = open_wire, .write = write_wire};
"""


@pytest.fixture(scope="module")
def plc(tmp_path_factory):
    shop = Workshop(tmp_path_factory.mktemp("build"))
    return shop.build(PROGRAM, shop.write("driver.c", DRIVER))


def wire(shop):
    path = shop.folder / "wire"
    return path.read_text() if path.exists() else ""


def no_core():
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def running(shop, plc, *options, **more):
    process = shop.start(plc, *options, **{"preexec_fn": no_core, **more})
    wait_for(lambda: wire(shop) == "1", "the output")
    return process


def test_harmless_signals_leave_it_scanning(shop, plc):
    console = shop.console(plc)
    for number in (signal.SIGUSR1, signal.SIGALRM, signal.SIGVTALRM, signal.SIGPROF, signal.SIGIO, signal.SIGPIPE,
                   signal.SIGTTIN, signal.SIGTTOU, signal.SIGXFSZ, signal.SIGRTMIN, signal.SIGRTMAX):
        console.process.send_signal(number)
    console.do("scan 3")
    assert wire(shop) == "1"
    assert console.quit()[0] == 0


def test_ctrl_z_at_a_console_is_a_stop(shop, plc):
    console = shop.console(plc)
    wait_for(lambda: wire(shop) == "1", "the output")
    console.process.send_signal(signal.SIGTSTP)
    wait_for(lambda: wire(shop) == "0", "the fallback")
    console.do("expect state = STOP", "start", "scan 2")
    assert wire(shop) == "1" and "`start` runs it again" in console.quit()[1]


def test_ctrl_z_without_a_console_leaves_it_scanning(shop, plc):
    process = running(shop, plc)
    process.send_signal(signal.SIGTSTP)
    assert "the PLC runs on" in process.stderr.readline() and wire(shop) == "1"


@pytest.mark.parametrize("number, status", [
    (signal.SIGHUP, 0), (signal.SIGQUIT, 0), (signal.SIGXCPU, 0), (signal.SIGPWR, 0),
    (signal.SIGABRT, -signal.SIGABRT), (signal.SIGSYS, -signal.SIGSYS),
    pytest.param(signal.SIGSEGV, -signal.SIGSEGV, marks=pytest.mark.unsanitized)])
def test_other_signals_release_the_outputs_and_save(shop, plc, number, status):
    process = running(shop, plc, "--state", "kept", "--save-every", "1h")
    process.send_signal(number)
    assert process.wait(30) == status
    assert wire(shop) == "0"
    assert f"ended by signal {int(number)}" in process.stderr.read()
    assert (shop.folder / "kept/state").exists()


def test_a_crash_in_the_scan_releases_the_outputs(shop, plc):
    process = running(shop, plc, "--console")
    process.stdin.write("set %M0 = 1\n")
    process.stdin.flush()
    assert process.wait(30) == -signal.SIGABRT
    assert wire(shop) == "0"


def test_a_refused_start_writes_no_output(shop, plc):
    assert shop.start(plc, "--trace", "no/such/folder.vcd").wait(30) == 2
    assert wire(shop) == ""


def test_a_lost_terminal_under_nohup_leaves_it_scanning(shop, plc):
    master, terminal = pty.openpty()

    def take_terminal():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    process = running(shop, plc, stdin=terminal, stdout=terminal, start_new_session=True, preexec_fn=take_terminal)
    os.close(terminal)
    os.close(master)
    assert "the terminal is lost" in process.stderr.readline()
    assert process.poll() is None and wire(shop) == "1"


def halted(shop, plc):
    """Cuts the power of a PLC in HALT, long before its next periodic save."""
    console = shop.console(plc, "--state", "kept", "--save-every", "1h")
    console.do("set %M1 = 1")
    wait_for(lambda: (state := saved_state(shop.folder / "kept")) and state.mode == 2, "the save")
    console.process.kill()
    console.process.wait()


def test_a_halt_outlasts_a_power_cut(shop, plc):
    halted(shop, plc)
    for _ in range(2):
        process = shop.start(plc, *KEEP)
        assert process.wait(30) == 3
        assert "--restart cold or --restart warm" in process.stderr.read()
        assert wire(shop) == "0"


@pytest.mark.parametrize("kind, starts", [("cold", "1 0"), ("warm", "1 1")])
def test_restart_gets_it_out_of_halt(shop, plc, kind, starts):
    halted(shop, plc)
    shop.expect(plc, f"scan\nexpect state = RUN\nexpect %MW1:2 = {starts}", *KEEP, "--restart", kind)


def test_systemd_hears_of_the_first_scan_and_of_those_after(shop, plc):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        name = f"pl7c-test-{os.getpid()}"
        systemd.bind("\0" + name)
        systemd.settimeout(30)
        shop.start(plc, "--period", "30s",
                   env={**os.environ, "NOTIFY_SOCKET": "@" + name, "WATCHDOG_USEC": "40000"})
        assert systemd.recv(99) == b"READY=1\nSTATUS=RUN" and wire(shop) == "1"
        assert [systemd.recv(99) for _ in range(3)] == [b"WATCHDOG=1"] * 3


def test_saving_follows_a_folder_that_is_made_anew(shop, plc):
    console = shop.console(plc, *KEEP)
    console.do("set %M2 = 1", "scan 2")
    kept = shop.folder / "kept"
    wait_for(lambda: list(kept.glob("archive-*")), "an archive")
    kept.rename(shop.folder / "moved")
    shutil.rmtree(shop.folder / "moved", ignore_errors=True)
    wait_for(lambda: saved_state(kept) and list(kept.glob("archive-*")), "the new folder")
    assert console.quit()[0] == 0
    assert shop.play(plc, "expect %S1 = 1", *KEEP).stderr == ""


def test_a_blocked_standard_error_stops_neither_the_start_nor_the_saving(shop, plc):
    reader, writer = os.pipe()
    os.write(writer, b"x" * fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ))
    shop.write("kept/state", "damaged, which is worth a message")
    process = running(shop, plc, *KEEP, stderr=writer)
    wait_for(lambda: (shop.folder / "kept/state.previous").exists(), "two saves")
    process.terminate()
    assert process.wait(30) == 0
    os.close(reader)
    os.close(writer)


def test_closed_descriptors_are_not_reused(shop, plc):
    process = running(shop, plc, *KEEP, preexec_fn=lambda: os.closerange(0, 3))
    assert {os.readlink(f"/proc/{process.pid}/fd/{number}") for number in range(3)} == {"/dev/null"}


def test_a_skipped_cycle_sets_the_overrun_bit_of_its_task(shop):
    console = shop.console(shop.build("""
        CONFIGURATION TASK MAST (INTERVAL := 20ms, TMAX := 20s); TASK FAST (INTERVAL := 5ms, TMAX := 20s);
        END_CONFIGURATION
        SECTION Slow %M0 := %S19; END_SECTION
        SECTION Quick (TASK := FAST) %M1 := %S19; END_SECTION"""))
    console.do("scan 2")
    console.process.send_signal(signal.SIGSTOP)
    time.sleep(0.1)
    console.process.send_signal(signal.SIGCONT)
    console.do("scan 3", "expect %M0 = 1", "expect %M1 = 1")


# The file `shift` says how many seconds the host's calendar is off.
SHIFTER = """
#define _GNU_SOURCE
#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
int clock_gettime(clockid_t clock, struct timespec *time) {
    const int result = (int)syscall(SYS_clock_gettime, clock, time);
    FILE *file = clock == CLOCK_REALTIME ? fopen("shift", "r") : NULL;
    long shift = 0;
    if (file && fscanf(file, "%ld", &shift) == 1) time->tv_sec += shift;
    if (file) fclose(file);
    return result;
}
"""
NOON_ON_1_MARCH_2027 = 1803902400


class Host:
    def __init__(self, shop):
        self.shop = shop
        succeed("gcc", "-shared", "-fPIC", shop.write("shift.c", SHIFTER), "-o", shop.folder / "shift.so")
        self.plc = shop.build("%MW0:4 := %SW50:4;")

    def says(self, seconds):
        self.shop.write("next", str(int(seconds - time.time()))).rename(self.shop.folder / "shift")

    def boot(self, zone="UTC"):
        console = Console(self.shop.start(self.plc, "--console", *KEEP,
                                          env={**os.environ, "TZ": zone, "LD_PRELOAD": "./shift.so"}))
        console.do("scan")
        return console


def hour_and_day(console):
    console.do("run 1100ms")
    return int(console.value("%MW1")) >> 8, int(console.value("%MW2"))


@pytest.mark.unsanitized
def test_a_clock_that_was_set_ignores_the_host(shop):
    host = Host(shop)
    host.says(NOON_ON_1_MARCH_2027)
    console = host.boot()
    console.do("clock 2027-03-04-08:00:00")
    host.says(NOON_ON_1_MARCH_2027 + 5 * 86400)
    assert hour_and_day(console) == (0x08, 0x0304)
    console.quit()
    console = host.boot("SUMMER-1")
    assert hour_and_day(console) == (0x08, 0x0304)
    console.quit()
    host.says(30)
    console = host.boot()
    assert console.value("%S51") == "1"
    host.says(NOON_ON_1_MARCH_2027 + 6 * 86400 + 600)
    assert hour_and_day(console) == (0x08, 0x0305)
    assert console.value("%S51") == "0"


@pytest.mark.unsanitized
def test_the_last_output_is_not_lost_when_the_hosts_clock_jumps(shop):
    host = Host(shop)
    host.says(30)
    done = succeed(host.plc, "--console", input="set %MW3999 = 77\n" + "print %MW0:4000\n" * 3 + "quit\n",
                   cwd=shop.folder, env={**os.environ, "LD_PRELOAD": "./shift.so"})
    assert done.stdout.count(" 0 77\n") == 3


@pytest.mark.unsanitized
def test_a_clock_that_was_set_ignores_summer_time_on_a_board_that_boots_in_1970(shop):
    zone = "WINTER0SUMMER,M2.1.0,M10.5.0"
    host = Host(shop)
    host.says(NOON_ON_1_MARCH_2027)
    console = host.boot(zone)
    console.do("clock 2027-03-04-08:30:00")
    console.quit()
    host.says(30)
    console = host.boot(zone)
    host.says(NOON_ON_1_MARCH_2027 + 600)
    assert hour_and_day(console) == (0x08, 0x0304)


@pytest.mark.unsanitized
def test_a_clock_that_was_set_while_the_host_had_no_time_does_not_outlast_a_power_cut(shop):
    host = Host(shop)
    host.says(30)
    console = host.boot()
    console.do("clock 2027-03-04-08:00:00")
    console.quit()
    host.says(NOON_ON_1_MARCH_2027 + 5 * 86400 + 600)
    console = host.boot()
    assert hour_and_day(console) == (0x12, 0x0306) and int(console.value("%MW3")) == 0x2027


@pytest.mark.unsanitized
def test_a_step_of_the_host_just_before_the_end_does_not_move_a_clock_that_was_set(shop):
    host = Host(shop)
    host.says(NOON_ON_1_MARCH_2027)
    console = host.boot()
    console.do("clock 2027-03-04-08:30:00")
    host.says(NOON_ON_1_MARCH_2027 + 5 * 86400)
    console.quit()
    assert hour_and_day(host.boot()) == (0x08, 0x0304)


def test_a_hangup_ends_it_while_its_terminal_is_held_by_ctrl_s(shop, plc):
    master, terminal = pty.openpty()
    termios.tcflow(terminal, termios.TCOOFF)
    shop.write("kept/state", "damaged, which is worth a message")
    process = running(shop, plc, *KEEP, stderr=terminal)
    process.send_signal(signal.SIGHUP)
    assert process.wait(15) == 0 and wire(shop) == "0"
    os.close(master)
    os.close(terminal)


@pytest.mark.unsanitized
def test_a_crash_releases_the_outputs_although_the_parent_had_blocked_its_signal(shop, plc):
    def block():
        no_core()
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGSEGV])

    process = running(shop, plc, "--console", preexec_fn=block)
    process.stdin.write("set %M3 = 1\n")
    process.stdin.flush()
    assert process.wait(30) == -signal.SIGSEGV
    assert wire(shop) == "0"
