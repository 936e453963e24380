"""--state: what comes back, and what happens when power, files or disks fail."""

import os
import random
import resource
import shutil
import signal
import struct
import time
from pathlib import Path

import pytest

from deployment import State, saved_state, seal
from harness import QEMU, Workshop, emulator, run, succeed, wait_for

RELEASED = Path(__file__).parent / "released"
EVERYTHING = RELEASED / "version-1.st"
BEFORE, AFTER = ((RELEASED / f"version-1-{name}.scn").read_text() for name in ("before", "after"))
KEEP = ("--state", "kept")
OFTEN = (*KEEP, "--save-every", "1ms")

RECIPES = """
IF %M0 THEN WRITE_PCMCIA(0, 1, 0, %MW9); RESET %M0; END_IF;
IF %M1 THEN READ_PCMCIA(0, 1, 1, %MW9); RESET %M1; END_IF;
IF %M2 THEN HALT; END_IF;
IF %M3 THEN SET %S0; END_IF;
%Q2.0 := %S4 AND %M5;
"""


def built_once(source):
    @pytest.fixture(scope="module")
    def executable(tmp_path_factory):
        return Workshop(tmp_path_factory.mktemp("build")).build(source)
    return executable


everything, recipes = built_once(EVERYTHING), built_once(RECIPES)


def store(shop, plc, value):
    """Puts a value in %MW0 and on a card, and saves."""
    shop.expect(plc, f"set %MW0 = {value}\nset %M0 = 1\nscan", *KEEP)


def recall(shop, plc, word, card, start="%S1"):
    """Checks %MW0, the card and the kind of start, and returns standard error."""
    done = shop.play(plc, f"expect {start} = 1\nset %M1 = 1\nscan\nexpect %MW0:2 = {word} {card}", *KEEP)
    assert done.returncode == 0, done.stderr
    return done.stderr


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 4
    path.write_bytes(content)
    return bytes(content)


def archive_of(path):
    return path.with_name(f"archive-{State(path.read_bytes()).generation}")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_warm_restart_brings_everything_back(shop, everything):
    for scenario in (BEFORE, AFTER):
        done = shop.play(everything, scenario, "--state", "new/with space")
        assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("target", [None, *(pytest.param(target, marks=pytest.mark.cross) for target in QEMU)])
@pytest.mark.parametrize("version", ["version-1", "version-2"])
def test_released_files_open_whole(shop, everything, version, target):
    emulator(target)
    plc = shop.build(EVERYTHING, f"--target={target}") if target else everything
    for name, content in contents(RELEASED / version).items():
        shop.write(f"kept/{name}", content)
    done = shop.play(plc, AFTER, *KEEP, target=target)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("flag", ["-O0", "-g", *(pytest.param(f"--target={target}", marks=pytest.mark.cross)
                                                 for target in QEMU)])
def test_every_build_writes_and_reads_the_same_files(shop, everything, flag):
    target = flag.partition("=")[2] or None
    emulator(target)
    other = shop.build(EVERYTHING, flag)
    shop.expect(everything, BEFORE, "--state", "ours")
    shop.expect(other, BEFORE, "--state", "theirs", target=target)
    assert contents(shop.folder / "ours") == contents(shop.folder / "theirs")
    shop.expect(everything, AFTER, "--state", "theirs")
    shop.expect(other, AFTER, "--state", "ours", target=target)


def test_the_files_are_as_documented(shop, everything):
    shop.expect(everything, BEFORE, *KEEP)
    state = saved_state(shop.folder / "kept")
    assert (state.time, state.word(11), state.system_words[57]) == (1500, -22, 0x2004)
    assert state.records["Level", 0] == struct.pack("<f", 1.5)
    assert state.records["%M", 1][7] == 1
    pages = (struct.pack("<II", 0, 2) + (bytes(2 * 904) + struct.pack("<3h", 11, -22, 33)).ljust(4096, b"\0")
             + struct.pack("<II", 1, 511) + struct.pack("<2h", -7, -7).rjust(4096, b"\0"))
    assert archive_of(shop.folder / "kept/state").read_bytes() == seal(b"PL7CARDS", pages)


def test_pc3000_variables_and_steps_come_back(shop):
    plc = shop.build("""
        VAR go : BOOL; starts : DINT; level : REAL; panel : STRING := 'Stopped'; soak : TIME; END_VAR
        STEP waiting : END_STEP
        TRANSITION FROM waiting TO pumping := go; END_TRANSITION
        (* SINGLE SHOT *)
        STEP pumping : starts := starts + 1; level := 2.5; panel := 'On'; soak := T#20m; END_STEP
        TRANSITION FROM pumping TO waiting := NOT go; END_TRANSITION
        """, "--dialect=pc3000")
    shop.expect(plc, "set go = 1\nscan 5", *KEEP)
    shop.expect(plc, "scan 5\nexpect starts = 1\nexpect level = 2.5\nexpect panel = 'On'\n"
                     "expect soak = T#20m\nexpect pumping = 1", *KEEP)


@pytest.mark.parametrize("ending, cause, is_first_cycle", [
    ("", 4, 0), ("stop", 1, 1), ("set %M2 = 1\nscan\nexpect state = HALT", 6, 1)])
def test_the_last_stop_has_its_time_and_cause(shop, recipes, ending, cause, is_first_cycle):
    shop.expect(recipes, f"clock 2004-11-28-23:59:58\nrun 1500ms\n{ending}", *KEEP)
    shop.expect(recipes, f"expect %SW54:5 = 16#0059 16#2359 16#1128 16#2004 16#070{cause}\n"
                         f"expect state = RUN\nexpect %S13 = {is_first_cycle}", *KEEP, "--restart", "warm")


def test_the_last_stop_in_real_time_is_on_the_local_clock(shop, recipes):
    earliest = int(time.time())
    succeed(recipes, *KEEP, "--scans", "2", cwd=shop.folder, env={**os.environ, "TZ": "TST-2"})
    words = saved_state(shop.folder / "kept").system_words
    assert "{:04x}{:04x}{:04x}{:02x}".format(*words[57:53:-1]) in [
        time.strftime("%Y%m%d%H%M%S", time.gmtime(second + 7200)) for second in range(earliest - 1, int(time.time()) + 1)]


def test_a_cold_start_that_was_asked_for_is_not_lost(shop, recipes):
    shop.expect(recipes, "scan\nset %MW0 = 5\nset %M3 = 1\nscan", *KEEP)
    recall(shop, recipes, 0, 0, start="%S0")


def test_an_overridden_period_holds_for_one_run(shop, recipes):
    shop.expect(recipes, "scan\nexpect %SW0 = 3", *KEEP, "--period", "3ms")
    shop.expect(recipes, "expect %SW0 = 0\nset %SW0 = 25\nscan", *KEEP)
    shop.expect(recipes, "expect %SW0 = 25", *KEEP)


def test_an_edited_program_keeps_words_and_cards(shop, recipes):
    store(shop, recipes, 42)
    shop.expect(recipes, "set %M9 = 1\nscan", *KEEP)
    without_cards = shop.build("INC %MW5;", name="second")
    done = shop.play(without_cards, "expect %S0 = 1\nexpect %S1 = 0\nexpect %M9 = 0\nexpect %MW0 = 42\nscan", *KEEP)
    assert done.returncode == 0 and "the program has changed" in done.stderr and "keeps %MW" in done.stderr
    for _ in range(2):
        assert shop.play(without_cards, "scan", *KEEP).stderr == ""
    recall(shop, recipes, 42, 42, start="%S0")


def test_kept_words_win_over_old_initial_values_and_new_words_get_theirs(shop):
    source = "CONFIGURATION NB_INTERNAL_WORDS := {}; END_CONFIGURATION VAR {} END_VAR INC %MW0;"
    small = shop.build(source.format(8, "%MW7 := 1;"), name="small")
    large = shop.build(source.format(16, "%MW7 := 1; %MW8 := 3;"), name="large")
    shop.expect(small, "set %MW7 = 0\nscan 4", *KEEP)
    shop.expect(large, "expect %MW0 = 4\nexpect %MW7:2 = 0 3\nscan", *KEEP)
    shop.expect(small, "expect %MW0 = 5", *KEEP)


def test_leaving_a_unit_of_an_export_out_makes_another_program(shop):
    unit = "[SOURCE_UNIT]\nSU_TYPE = PROG\nNAME = '{}'\nLANGUAGE = ST\nBODY =\nADDRESS = MAST MAIN\n" \
           "PROGRAM\nINC %MW0;\nEND_PROGRAM\n"
    export = shop.write("app.fef", "[HEADER]\n" + unit.format("One") + unit.format("Two") + "[EOF]\n")
    shop.expect(shop.build(export, "--exclude=One"), "scan", *KEEP)
    shop.expect(shop.build(export, "--exclude=Two"), "expect %S0 = 1\nexpect %MW0 = 1", *KEEP)


def test_hundreds_of_kills_each_leave_a_whole_state(shop):
    plc = shop.build("""
        CONFIGURATION TASK MAST (TMAX := t#30s); END_CONFIGURATION
        VAR Scans : DWORD; Torn : BOOL; END_VAR
        READ_PCM_EXT(0, 0, 1, 2, %MW9);
        READ_PCM_EXT(1, 9000, 1, 3, %MW9);
        IF Scans <> %MD0 OR %MW2 <> %MW0 OR %MW3 <> %MW0 OR %MW9000 <> %MW0 THEN SET Torn; END_IF;
        INC %MD0;
        SET_PCM_EXT(0, 0, 1, %MW0, %MW9);
        %MW10:9000 := %MW0;
        SET_PCM_EXT(1, 9000, 1, %MW0, %MW9);
        INC Scans;
        """)
    folder, chance, scans = shop.folder / "kept", random.Random(1), 0
    for kill in range(300):
        process = shop.start(plc, *OFTEN, "--period", "0")
        if kill % 3:  # the others die as they start
            scans = wait_for(lambda: (state := saved_state(folder)) and state.double(0) > scans and state.double(0),
                             "a save")
        time.sleep(chance.uniform(0, 0.006))  # not a wait: it chooses the moment
        if state := saved_state(folder):
            scans = state.double(0)
        process.kill()
        assert (process.communicate()[1], process.returncode) == ("", -signal.SIGKILL)
        if scans:  # on a copy, so that the next start finds the folder as the kill left it
            shutil.rmtree(shop.folder / "copy", ignore_errors=True)
            shutil.copytree(folder, shop.folder / "copy")
            done = shop.play(plc, f"expect %S1 = 1\nexpect %MD0 >= {scans}\nscan\nexpect Torn = 0", "--state", "copy")
            assert (done.returncode, done.stderr) == (0, "")
    assert scans >= 200 and len(list(folder.glob("archive-*"))) <= 4


def test_a_cut_between_the_two_renames_loses_nothing(shop, recipes):
    store(shop, recipes, 1)
    (shop.folder / "kept/state").rename(shop.folder / "kept/state.previous")
    shop.write("kept/unfinished", b"PL7STATE")
    assert recall(shop, recipes, 1, 1) == ""


@pytest.mark.parametrize("damage", [flip_a_bit, lambda path: path.write_bytes(b""),
                                    lambda path: path.write_bytes(path.read_bytes()[:-1]),
                                    lambda path: path.write_bytes(seal(b"PL7STATE", path.read_bytes()[16:-5]))],
                         ids=["bit", "empty", "short", "record"])
def test_a_damaged_state_falls_back_to_the_previous(shop, recipes, damage):
    store(shop, recipes, 1)
    store(shop, recipes, 2)
    damage(shop.folder / "kept/state")
    damaged = (shop.folder / "kept/state").read_bytes()
    said = recall(shop, recipes, 1, 1)
    assert "warning: kept/state is damaged" in said and "previous good state" in said
    assert (shop.folder / "kept/state.damaged").read_bytes() == damaged
    assert recall(shop, recipes, 1, 1) == ""


@pytest.mark.parametrize("damage, said", [(flip_a_bit, "is damaged"), (Path.unlink, "is missing")])
def test_a_bad_archive_falls_back_even_if_the_cards_changed_long_ago(shop, recipes, damage, said):
    store(shop, recipes, 1)
    for word in (2, 3, 4):
        shop.expect(recipes, f"set %MW0 = {word}\nscan", *KEEP)
    archive = archive_of(shop.folder / "kept/state")
    damage(archive)
    assert f"{archive.name} {said}" in recall(shop, recipes, 3, 1)


def test_without_a_good_state_the_start_is_cold_and_keeps_the_cards(shop, recipes):
    for aside in ("damaged", "damaged-2"):
        store(shop, recipes, 1)
        store(shop, recipes, 2)
        damaged = {name: flip_a_bit(shop.folder / "kept" / name) for name in ("state", "state.previous")}
        assert "this is a cold start" in recall(shop, recipes, 0, 2, start="%S0")
        for name, content in damaged.items():
            assert (shop.folder / f"kept/{name}.{aside}").read_bytes() == content


@pytest.mark.parametrize("is_archive", [False, True])
def test_a_later_format_is_refused_and_left_alone(shop, recipes, is_archive):
    store(shop, recipes, 1)
    path = archive_of(shop.folder / "kept/state") if is_archive else shop.folder / "kept/state"
    path.write_bytes(seal(path.read_bytes()[:8], b"anything", version=2 if is_archive else 3))
    before = contents(path.parent)
    done = shop.play(recipes, "scan", *KEEP)
    assert done.returncode == 2 and "a later pl7c" in done.stderr
    assert contents(path.parent) == before


def test_a_full_disk_at_the_end_is_reported_and_spoils_nothing(shop, recipes):
    store(shop, recipes, 1)
    (shop.folder / "kept/unfinished").symlink_to("/dev/full")
    done = shop.play(recipes, "set %MW0 = 2", *KEEP)
    assert done.returncode == 2 and "cannot save the state in kept: No space left" in done.stderr
    assert recall(shop, recipes, 1, 1) == ""


def test_the_plc_runs_on_while_it_cannot_save(shop):
    """The archive file fits under the limit and the state does not, which must not pile archives up."""
    plc = shop.build("INC %MD0; %MW9000 := 1; SET_PCMCIA(0, 1, %MW0, %MW9);")
    console, folder = shop.console(plc, *OFTEN), shop.folder / "kept"
    wait_for(lambda: saved_state(folder), "a save")
    limits = resource.prlimit(console.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(console.process.pid, resource.RLIMIT_FSIZE, (8192, limits[1]))
    said = console.process.stderr.readline()
    assert "cannot save the state in kept" in said and "the PLC runs on" in said
    scans = int(console.value("%MD0")) + 20
    wait_for(lambda: int(console.value("%MD0")) > scans, "more scans")
    assert saved_state(folder).double(0) < scans and len(list(folder.glob("archive-*"))) <= 3
    resource.prlimit(console.process.pid, resource.RLIMIT_FSIZE, limits)
    assert "being saved again" in console.process.stderr.readline()
    assert console.quit() == (0, "")
    assert saved_state(folder).double(0) > scans


def test_two_plcs_cannot_share_a_folder(shop, recipes):
    first = shop.console(recipes, *KEEP)
    (shop.folder / "link").symlink_to("kept")
    for options in (KEEP, ("--state", "link", "--scenario", "-")):
        done = run(recipes, *options, cwd=shop.folder)
        assert done.returncode == 2 and "in use by another PLC" in done.stderr
    assert first.quit() == (0, "")
    recall(shop, recipes, 0, 0)


# Holds the folder's lock, as the child of a killed PLC may, until the PLC has been refused twenty times.
LAST_HOLDER = """#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

int __real_flock(int file, int operation);

int __wrap_flock(int file, int operation) {
    static int holder, tries;
    if (tries == 0) {
        holder = openat(file, ".", O_RDONLY);
        if (__real_flock(holder, LOCK_EX) != 0)
            _exit(99);
    }
    if (tries++ == 20)
        close(holder);
    return __real_flock(file, operation);
}
"""


def test_a_start_waits_for_a_lock_that_is_about_to_go(shop):
    plc = shop.build(RECIPES, shop.write("holder.c", LAST_HOLDER), "-D_GNU_SOURCE", "-Wl,--wrap=flock")
    store(shop, plc, 7)
    assert recall(shop, plc, 7, 7) == ""


def test_a_file_is_no_state_folder(shop, recipes):
    shop.write("kept", "text")
    done = shop.play(recipes, "scan", *KEEP)
    assert done.returncode == 2 and "kept: Not a directory" in done.stderr


def test_nothing_is_saved_while_only_the_time_changes(shop, recipes):
    store(shop, recipes, 1)
    console, folder = shop.console(recipes, *OFTEN), shop.folder / "kept"
    console.do("set %M0 = 1", "set %MW7 = 1")  # writes the card with what it holds
    first = wait_for(lambda: (state := saved_state(folder)) and state.word(7) and not state.records["%M", 0][0]
                     and state, "a save")
    tenths = int(console.value("%SD18"))
    wait_for(lambda: int(console.value("%SD18")) > tenths + 11, "the clock to pass a second")
    assert saved_state(folder).time == first.time
    console.do("set %MW7 = 2")
    second = wait_for(lambda: (state := saved_state(folder)) and state.word(7) == 2 and state, "another save")
    assert second.generation != first.generation
    console.do("set %MW7 = 3")
    third = wait_for(lambda: (state := saved_state(folder)) and state.word(7) == 3 and state, "a third save")
    assert third.generation == first.generation


def test_a_running_timer_is_saved_by_default_without_an_exit(shop):
    plc = shop.build("VAR %TM0 (TB := 100ms, P := 9999); END_VAR START %TM0;")
    process = shop.start(plc, *KEEP)
    wait_for(lambda: (state := saved_state(shop.folder / "kept")) and state.time >= 1000, "a second save")
    process.kill()
    process.wait()
    shop.expect(plc, "expect %TM0.V >= 9", *KEEP)


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGINT])
def test_a_clean_exit_saves_however_long_the_interval(shop, recipes, ending):
    console = shop.console(recipes, *KEEP, "--save-every", "1h")
    wait_for(lambda: saved_state(shop.folder / "kept"), "the first save")
    console.do("set %MW0 = 9")
    assert saved_state(shop.folder / "kept").word(0) == 0
    console.process.send_signal(ending)
    assert console.process.wait(30) == 0
    recall(shop, recipes, 9, 0)
