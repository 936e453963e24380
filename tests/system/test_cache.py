"""Large builds: the cache of compiled parts, and the progress line."""

import os
import pty
import re
import resource
import select
import shutil
import signal

import pytest

from bench.mixed import EDITS, edited, mixed_application
from deployment import environment
from harness import PADDING, PL7C, Workshop, succeed, wait_for

COUNTER, COUNTS = PADDING + "INC %MW0;\n", "scan 3\nexpect %MW0 = 3\n"
PLANT = mixed_application(25)


def compiled(shop, text, *flags, **settings):
    """Builds `text` as plc, and returns the generated files that went through the C compiler."""
    shop.write("plc.st", text)
    settings = environment(**{"XDG_CACHE_HOME": shop.folder / "cache", **settings})
    said = succeed(PL7C, "-v", "-w", "plc.st", *flags, cwd=shop.folder, env=settings).stderr
    return re.findall(r"/part-(\w+)\.c", said)


def entries(shop):
    return sorted((shop.folder / "cache").glob("pl7c/*/*"))


def tool(shop, name, script):
    """Returns a PATH on which `script` runs before that tool."""
    shop.write(f"tools/{name}", f'#!/bin/sh\n{script}\nexec {shutil.which(name)} "$@"\n').chmod(0o755)
    return f"{shop.folder / 'tools'}:{os.environ['PATH']}"


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    shop = Workshop(tmp_path_factory.mktemp("plant"))
    assert len(compiled(shop, PLANT)) >= 5
    return shop


@pytest.mark.unsanitized
@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_disturbs_few_parts(plant, edit):
    again = compiled(plant, edited(PLANT, edit))
    most = {"add a symbol": 0, "add a variable": 0, "add a section": 2}.get(edit, 1)
    assert "tables" in again and len(again) - 1 <= most


@pytest.mark.unsanitized
def test_a_rebuild_gives_the_bytes_of_a_clean_build(plant):
    text = PLANT
    for edit in ("insert a line", "add a variable", "use a new timer", "use a new module"):
        text = edited(text, edit)
    assert len(compiled(plant, text, "-o", "rebuilt")) == 2
    assert len(compiled(plant, text, "-o", "clean", PL7C_CACHE_SIZE=0)) >= 5
    assert (plant.folder / "rebuilt").read_bytes() == (plant.folder / "clean").read_bytes()


@pytest.mark.unsanitized
def test_an_edit_moves_few_cuts_in_one_long_section(shop):
    rungs = [f"%M{rank} := %M{rank + 1} AND %I1.0 OR %M{rank + 2};\n" for rank in range(3000)]
    assert len(compiled(shop, "".join(rungs))) >= 5
    assert len(compiled(shop, "".join(rungs[:7] + ["INC %MW0;\n"] * 20 + rungs[7:]))) <= 3


def test_reused_code_follows_the_fields_and_lines_that_moved(shop):
    code = ("VAR Total : DWORD; %TM9 (TB := 10ms, P := 2); END_VAR\n"
            "Total := Total + 2; START %TM9; %Q4.1 := %TM9.Q AND %I3.1;\nIF %I3.2 THEN HALT; END_IF;\n")
    compiled(shop, PADDING + code)
    earlier = "VAR First : WORD := 7; %TM1 (P := 1); Lamp AT %Q2.0; Button AT %I1.0; END_VAR\n\n"
    assert compiled(shop, PADDING + earlier + code) == ["tables"]
    shop.expect(shop.folder / "plc", "set %I3.1 = 1\nscan 5\nexpect Total = 10\nexpect First = 7\n"
                                     "expect %Q4.1 = 1\nexpect Lamp = 0\n")
    assert "plc.st:6" in shop.play(shop.folder / "plc", "set %I3.2 = 1\nscan\n").stderr


def test_code_that_reads_steps_outlasts_a_new_step(shop):
    """The loop keeps the reader out of the chart's file."""
    text = PADDING + """
        GRAFCET Line
          INITIAL_STEP 0: END_STEP
          TRANSITION FROM 0 TO (M0, M1) := TRUE; END_TRANSITION
          MACRO_STEP M0:
            STEP IN: END_STEP STEP OUT: END_STEP
            TRANSITION FROM IN TO OUT := %I1.0; END_TRANSITION
          END_MACRO_STEP
          MACRO_STEP M1:
            STEP IN: END_STEP STEP 2: END_STEP STEP OUT: END_STEP
            TRANSITION FROM IN TO 2 := TRUE; END_TRANSITION
            TRANSITION FROM 2 TO OUT := %I1.0; END_TRANSITION
          END_MACRO_STEP
        END_GRAFCET
        SECTION Reader
          %M0 := %X0; %M1 := %XM1; %M2 := %X1.IN; %M3 := %X1.2; %M4 := %X1.OUT; %MW0 := %X1.0:3;
          WHILE %MW1 < 5 DO INC %MW1; END_WHILE;
        END_SECTION
        """
    assert "pl7_code_Reader" in compiled(shop, text)
    longer = text.replace("STEP IN: END_STEP STEP OUT:", "STEP IN: END_STEP STEP 6: END_STEP STEP OUT:")
    assert "pl7_code_Reader" not in compiled(shop, longer)
    shop.expect(shop.folder / "plc", "scan\nexpect %M0:5 = 1 0 0 0 0\nscan\nexpect %M0:5 = 0 1 1 0 0\n"
                                     "scan\nexpect %M0:5 = 0 1 0 1 0\nexpect %MW0 = 4\n"
                                     "set %I1.0 = 1\nscan\nexpect %M0:5 = 0 1 0 0 1\n")


@pytest.mark.parametrize("flags", [[], ["-O2"]])
def test_callers_outlast_a_change_of_a_dfbs_own_variables(shop, flags):
    """One caller is a loop, which puts it in the DFB's own file. Some own variables lie among the pins."""
    text = PADDING + """
        FUNCTION_BLOCK Tick VAR Calls : DWORD; END_VAR INC Calls; END_FUNCTION_BLOCK
        FUNCTION_BLOCK Sum
          VAR_INPUT Go : EBOOL; END_VAR VAR Inner : Tick; Odd : BOOL; END_VAR
          VAR_OUTPUT Total : DWORD; END_VAR VAR_PUBLIC Steps : AR_W[2]; END_VAR VAR Kept : WORD; END_VAR
          Inner(); Kept := Kept + Steps[1]; Total := Kept; IF RE Go THEN INC Steps[0]; END_IF;
        END_FUNCTION_BLOCK
        VAR A, B : Sum; Bare : Tick; END_VAR
        SECTION Straight A.Steps[1] := 3; A(Go := %I1.0); Bare(); %MD0 := A.Total; %MW2 := A.Steps[0]; END_SECTION
        SECTION Looping
          FOR %MW3 := 1 TO 4 DO B.Steps[1] := %MW3; B(Go := %I1.0); %MD4 := B.Total; END_FOR;
        END_SECTION
        """
    compiled(shop, text, *flags)
    again = compiled(shop, text.replace("Kept : WORD", "Spare : DWORD; Kept : WORD"), *flags)
    assert len(again) == 2 and "pl7_code_Straight" not in again
    shop.expect(shop.folder / "plc", "scan\nset %I1.0 = 1\nscan 2\n"
                                     "expect %MD0 = 9\nexpect %MW2 = 1\nexpect %MD4 = 30\n")


def test_a_dfb_without_loops_has_a_file_apart_from_loops_and_rungs(shop):
    text = PADDING + """
        FUNCTION_BLOCK Tick VAR_OUTPUT Calls : WORD; END_VAR INC Calls; END_FUNCTION_BLOCK
        VAR Clock : Tick; END_VAR
        SECTION Straight Clock(); %MW0 := Clock.Calls; END_SECTION
        SECTION Looping WHILE %MW1 < 5 DO INC %MW1; END_WHILE; END_SECTION
        """
    assert sorted(compiled(shop, text)) == ["pl7_code_Looping", "pl7_code_Straight", "pl7_code_Tick", "tables"]
    shop.expect(shop.folder / "plc", COUNTS)


@pytest.mark.unsanitized
def test_a_tasks_list_of_sections_has_a_file_apart(plant):
    assert "pl7_code_MAST" in compiled(plant, PLANT.replace("SECTION Station2\n", "SECTION Renamed\n"))


def test_a_long_directory_has_a_file_apart_that_follows_the_memory(shop):
    names = "VAR " + "".join(f"Word{rank} : WORD := {rank};\n" for rank in range(3000)) + "END_VAR\n"
    assert "directory" in compiled(shop, names + "INC Word7;\n")
    assert "directory" not in compiled(shop, names + "DEC Word7;\n")
    assert "directory" in compiled(shop, "VAR First : DWORD; END_VAR\n" + names + "DEC Word7;\n")
    shop.expect(shop.folder / "plc", "scan 2\nexpect Word7 = 5\nexpect Word2999 = 2999\nexpect First = 0\n")


def test_a_small_build_leaves_the_cache_alone(shop):
    assert compiled(shop, "INC %MW0;\n") == ["0"]
    assert not (shop.folder / "cache").exists()


@pytest.mark.unsanitized
def test_what_changes_an_object_is_in_its_key(shop):
    def files(*flags, **settings):
        return len(compiled(shop, COUNTER, *flags, **settings))

    assert [files(), files(), files("-O1"), files("-g")] == [2, 0, 2, 2]
    header = shop.write("include/stdint.h", "#include_next <stdint.h>\n")
    assert [files(CPATH=header.parent), files(CPATH=header.parent)] == [2, 0]
    header.write_text("#include_next <stdint.h>\n#define CHANGED\n")
    assert files(CPATH=header.parent) == 2
    path = tool(shop, "as", "")
    assert [files(PATH=path), files(PATH=path), files(PATH=tool(shop, "as", "# upgraded"))] == [2, 0, 2]
    path = tool(shop, "gcc", 'set -- $HIDDEN_FLAGS "$@"')
    assert [files(PATH=path), files(PATH=path), files(PATH=path, HIDDEN_FLAGS="-fno-plt")] == [2, 0, 2]
    assert [files(PATH=path, HIDDEN_FLAGS="-gsplit-dwarf") for _ in range(2)] == [2, 2]


def test_the_users_c_is_compiled_each_time(shop):
    text = PADDING + "FUNCTION Answer : WORD END_FUNCTION\n%MW0 := Answer();\n"
    shop.write("answer.c", '#include "answer.h"\nshort pl7_user_answer(void) { return ANSWER; }\n')
    for value, files in ((4, 2), (5, 0)):
        shop.write("answer.h", f"#define ANSWER {value}\n")
        assert len(compiled(shop, text, "answer.c")) == files
        shop.expect(shop.folder / "plc", f"scan\nexpect %MW0 = {value}\n")


@pytest.mark.unsanitized
def test_debugging_information_names_no_temporary_folder(shop):
    shop.write("answer.c", "short pl7_user_answer(void) { return 4; }\n")
    for name in ("first", "second"):
        compiled(shop, "FUNCTION Answer : WORD END_FUNCTION\n%MW0 := Answer();\n", "answer.c", "-g", "-o", name)
    assert (shop.folder / "first").read_bytes() == (shop.folder / "second").read_bytes()


@pytest.mark.unsanitized
def test_a_service_is_the_same_whichever_folder_built_it(shop):
    path = tool(shop, "gcc", 'set -- -g "$@"')
    for name in ("here", "there"):
        source = shop.write(f"{name}/plc.st", "INC %MW0;\n")
        succeed(PL7C, "-w", "plc.st", "--with=unite", cwd=source.parent,
                env=environment(XDG_CACHE_HOME=shop.folder / "cache", PATH=path))
    assert len(entries(shop)) == 2
    assert bytes(shop.folder / "here") not in (shop.folder / "there/plc").read_bytes()


@pytest.mark.parametrize("damage", [
    lambda old: b"", lambda old: old[:-200] + bytes([old[-200] ^ 1]) + old[-199:],
    lambda old: b"?" + old[1:]], ids=["empty", "flipped", "another key"])
def test_a_damaged_entry_is_replaced(shop, damage):
    compiled(shop, COUNTER)
    for entry in entries(shop):
        entry.write_bytes(damage(entry.read_bytes()))
    assert [len(compiled(shop, COUNTER)) for _ in range(2)] == [2, 0]
    shop.expect(shop.folder / "plc", COUNTS)


@pytest.mark.parametrize("settings", [
    {"PL7C_CACHE_SIZE": 0}, {"XDG_CACHE_HOME": "", "HOME": ""}, {"XDG_CACHE_HOME": "/dev/null/cache"}])
def test_a_build_needs_no_cache(shop, settings):
    assert [len(compiled(shop, COUNTER, **settings)) for _ in range(2)] == [2, 2]
    assert sorted(path.name for path in shop.folder.iterdir()) == ["plc", "plc.st"]
    shop.expect(shop.folder / "plc", COUNTS)


def test_an_entry_that_cannot_be_written_leaves_nothing_behind(shop):
    compiled(shop, COUNTER)
    blocked = entries(shop)
    for entry in blocked:
        entry.unlink()
        entry.mkdir()
    done = shop.pl7c("-w", "plc.st", env=environment(XDG_CACHE_HOME=shop.folder / "cache"))
    assert (done.returncode, done.stderr, entries(shop)) == (0, "", blocked)


@pytest.mark.unsanitized
def test_an_entry_that_is_too_large_for_the_disk_is_left_out(shop):
    compiled(shop, COUNTER + "VAR Long AT %KW0:20000 := 12345; END_VAR")
    limit = max(entry.stat().st_size for entry in entries(shop)) - 1
    shutil.rmtree(shop.folder / "cache")
    done = shop.pl7c("-w", "plc.st", env=environment(XDG_CACHE_HOME=shop.folder / "cache", LDFLAGS="-s"),
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert (done.returncode, done.stderr, len(entries(shop))) == (0, "", 1)


def test_what_was_used_longest_ago_makes_room(shop):
    compiled(shop, COUNTER)
    kilobytes = sum(entry.stat().st_size for entry in entries(shop)) * 5 // 2 // 1024
    old_runtime = shop.write("cache/pl7c/0123456789abcdef/libpl7rt.a", bytes(1024 * kilobytes))
    foreign = shop.write("cache/pl7c/notes/mine", "kept")
    os.utime(old_runtime, (0, 0))
    second, third = "\n" + COUNTER, "\n\n" + COUNTER
    counts = [len(compiled(shop, text, PL7C_CACHE_SIZE=f"{kilobytes}K"))
              for text in (second, COUNTER, third, COUNTER, second)]
    assert counts == [1, 0, 1, 0, 1]
    assert sum(entry.stat().st_size for entry in entries(shop) if entry != foreign) <= 1024 * kilobytes
    assert foreign.exists() and not old_runtime.parent.exists()


@pytest.mark.parametrize("size", ["big", "100", "-1M", "1.5G", "5MB", "1T", "99999999999999999999G"])
def test_a_wrong_size_is_refused(shop, size):
    done = shop.pl7c(shop.write("plc.st", "INC %MW0;\n"), env=environment(PL7C_CACHE_SIZE=size))
    assert done.returncode == 2 and f"PL7C_CACHE_SIZE is {size}" in done.stderr


def test_parallel_builds_may_evict_each_others_entries(shop):
    settings = environment(XDG_CACHE_HOME=shop.folder / "cache", PL7C_CACHE_SIZE="600K")
    for rank in range(4):
        shop.write(f"p{rank}.st", COUNTER + f"%MW1 := {rank % 2};\n")
    builds = [shop.start(PL7C, "-w", f"p{rank}.st", "-o", f"p{rank}", env=settings) for rank in range(4)]
    for rank, build in enumerate(builds):
        assert (build.communicate()[1], build.returncode) == ("", 0)
        shop.expect(shop.folder / f"p{rank}", COUNTS + f"expect %MW1 = {rank % 2}\n")


def test_what_a_killed_compiler_wrote_is_not_kept(shop):
    path = tool(shop, "gcc", 'case "$*" in *part-tables.c*) [ -e die ] && for word; do '
                             'case $word in *.o) echo half > "$word"; kill -9 $$;; esac; done;; esac')
    shop.write("die", "")
    done = shop.pl7c("-w", shop.write("plc.st", COUNTER).name,
                     env=environment(XDG_CACHE_HOME=shop.folder / "cache", PATH=path))
    assert done.returncode == 2
    (shop.folder / "die").unlink()
    assert "tables" in compiled(shop, COUNTER, PATH=path)
    shop.expect(shop.folder / "plc", COUNTS)


def test_an_interrupted_build_keeps_what_it_had_compiled(shop):
    """With one job at a time, the first file is done when the second begins."""
    path = tool(shop, "gcc", 'case "$*" in *part-*.c*) if [ -e stall ]; then '
                             'mkdir first || { touch second; exec sleep 600; }; fi;; esac')
    shop.write("stall", "")
    build = shop.start(PL7C, "-w", shop.write("plc.st", COUNTER).name,
                       env=environment(XDG_CACHE_HOME=shop.folder / "cache", PATH=path, MAKEFLAGS="-j1"))
    wait_for(lambda: (shop.folder / "second").exists(), "the second file")
    build.terminate()
    assert build.wait() == -signal.SIGTERM
    (shop.folder / "stall").unlink()
    assert len(compiled(shop, COUNTER, PATH=path)) == 1
    shop.expect(shop.folder / "plc", COUNTS)


def test_a_long_build_shows_progress_at_a_terminal_only(shop):
    path = tool(shop, "gcc", 'case "$*" in *part-tables.c*) touch "began-$$"; '
                             'until [ -e go ]; do sleep 0.05; done;; esac')
    settings = environment(PATH=path, PL7C_CACHE_SIZE=0, TERM="xterm")
    shop.write("plc.st", COUNTER)
    piped = shop.start(PL7C, "-w", "plc.st", "-o", "piped", env=settings)
    wait_for(lambda: list(shop.folder.glob("began-*")), "the C compiler")
    screen, terminal = pty.openpty()
    shown = shop.start(PL7C, "-w", "plc.st", env=settings, stderr=terminal)
    is_shown = select.select([screen], [], [], 200)[0]
    shop.write("go", "")
    assert (piped.communicate()[1], piped.returncode, shown.wait()) == ("", 0, 0)
    os.write(terminal, b".")
    text = b""
    while not text.endswith(b"."):
        text += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert is_shown and re.fullmatch(rb"(\rpl7c: compiled [01] of 2 files)+\r {27}\r\.", text)


@pytest.mark.unsanitized
def test_fields_are_not_taken_to_be_aligned(shop):
    """The loop is vectorised, and its table lies at an odd multiple of two."""
    text = PADDING + ("VAR Odd : WORD; Table : AR_W[64]; END_VAR\n"
                      "Odd := 1; FOR %MW0 := 0 TO 63 DO Table[%MW0] := 3; END_FOR;\n")
    shop.expect(shop.build(text, "-w", "-O3"), "scan\nexpect Table[63] = 3\nexpect Odd = 1\n")
