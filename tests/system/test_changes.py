"""A changed program on the state of the old one: by default, with --carry-on, and in RUN."""

import shutil
from pathlib import Path

import pytest

from deployment import saved_state
from harness import Workshop, wait_for
from swapping import REFUSING_DRIVER, install, swap

RELEASED = Path(__file__).parent / "released"
KEEP = ("--state", "kept")
CARRY_ON = (*KEEP, "--carry-on")

OLD = """
VAR
  Tuned AT %MW1 := 10; Changed AT %MW3 := 30; Moved AT %MW4; %KW0 := 1;
  Total : DWORD; Gone : WORD; Ratio : WORD; Table : AR_W[4]; Belt : Counting;
  %TM0 (TB := 10ms, P := 100); %TM1 (TB := 10ms, P := 100); %C0 (P := 5);
END_VAR
FUNCTION_BLOCK Counting VAR_PUBLIC Count : WORD; END_VAR INC Count; END_FUNCTION_BLOCK
SECTION Main
  Belt(); Gone := 1; %Q2.0 := %M0; %M1 := TRUE; %M9 := %M9 OR RE %I1.0 AND %M8;
  IF %S0 THEN START %TM0; START %TM1; UP %C0; UP %C0; Total := 70000; Ratio := 3; Table[1] := 8; END_IF;
  IF %S0 OR %S1 OR %S13 THEN INC %MW9; END_IF;
END_SECTION
GRAFCET Cycle
  INITIAL_STEP 0: END_STEP STEP 1: END_STEP STEP 2: END_STEP
  TRANSITION FROM 0 TO 1 := %I1.0; END_TRANSITION
  TRANSITION FROM 1 TO 2 := %I1.1; END_TRANSITION
END_GRAFCET
"""


def edited(*changes):
    text = OLD
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return text


NEW = edited(("Changed AT %MW3 := 30", "Limit AT %MW2 := 800; Changed AT %MW3 := 31"), ("AT %MW4", "AT %MW5"),
             ("Gone : WORD; Ratio : WORD", "Fresh : WORD := 7; Ratio : REAL"), ("Ratio := 3", "Ratio := 3.0"),
             ("Gone := 1;", "IF RE %M1 THEN INC %MW8; END_IF; %Q1.0 := %I0.0;"), ("%KW0 := 1", "%KW0 := 2"),
             ("%TM1 (TB := 10ms, P := 100)", "%TM1 (TB := 10ms, P := 200)"), ("AR_W[4]", "AR_W[6]"),
             ("END_GRAFCET", "INITIAL_STEP 20: END_STEP STEP 21: END_STEP INITIAL_STEP 3: END_STEP "
              "TRANSITION FROM 20 TO 21 := %I1.2; END_TRANSITION TRANSITION FROM 3 TO 0 := %I1.2; END_TRANSITION "
              "END_GRAFCET"))
WITHOUT_STEP = edited(("STEP 1:", "STEP 5:"), ("TO 1", "TO 5"), ("FROM 1", "FROM 5"))
RESPELT = "(* only its look has changed *)\n" + OLD.lower().replace("; ", ";\n    ")
RUN_A_WHILE = ("set %I1.0 = 1", "set %M0 = 1", "scan 3", "set Tuned = 11", "set Changed = 33", "set %TM0.P = 77",
               "set %TM1.P = 77", "set %M8 = 1", "scan")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    shop = Workshop(tmp_path_factory.mktemp("build"))
    return {name: shop.build(text, name=name)
            for name, text in dict(old=OLD, new=NEW, without_step=WITHOUT_STEP, respelt=RESPELT).items()}


@pytest.fixture
def saved(shop, built):
    """Half a second, or 50 scans, after a cold start."""
    shop.expect(built["old"], "\n".join([*RUN_A_WHILE, "scan 46"]), *KEEP)
    return (shop.folder / "kept/state").read_bytes()


def test_comments_layout_case_and_file_names_are_no_change(shop, built, saved):
    done = shop.play(built["respelt"], "expect %S1 = 1\nexpect Belt.Count = 50\nexpect %X1 = 1", *KEEP)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_redrawn_rung_is_no_change_and_a_rewired_one_is(shop):
    def start(rows, bit):
        shop.expect(shop.build("RUNG\n" + "\n".join(rows) + "\nEND_RUNG"), f"expect {bit} = 1", *KEEP)

    start(["|--[ %M0 ]--+--[ %M2 ]--( %M3 )", "|--[ %M1 ]--+"], "%S0")
    start(["|-[%m0]-----+-[%m2]-(%m3)", "|           |", "|-[%m1]-----+"], "%S1")
    start(["|-[%m0]-[%m2]-+-(%m3)", "|-[%m1]-------+"], "%S0")


def test_by_default_a_change_is_a_cold_start_in_which_new_initial_values_count(shop, built, saved):
    done = shop.play(built["new"], "expect %S0 = 1\nexpect %MW1:3 = 11 800 31\nexpect %M0 = 0", *KEEP)
    assert done.returncode == 0, done.stderr
    assert "set aside in kept/earlier-1" in done.stderr
    shop.expect(built["new"], "scan", *KEEP)
    shop.expect(built["old"], "scan", *KEEP)
    assert (shop.folder / "kept/earlier-1/state").read_bytes() == saved
    shop.expect(built["old"], "expect %S1 = 1\nexpect Belt.Count = 50", "--state", "kept/earlier-1")


CARRIED = """
expect %MW1:3 = 11 800 31
expect %KW0 = 2
expect Total = 70000
expect Fresh = 7
expect Ratio = 0.0
expect Table = 0 8 0 0 0 0
expect %M0 = 1
expect %C0.V = 2
expect %TM0.P = 77
expect %TM1.P = 200
expect %X0:4 = 0 1 0 0
expect %X20 = 1
expect %MW8 = 0
expect %M9 = 0
"""


def test_carry_on_keeps_what_both_have_and_lists_the_rest(shop, built, saved):
    done = shop.play(built["new"], "set %I1.0 = 1\nexpect %S1 = 1\nexpect %TM0.V = 50\nscan\nexpect Belt.Count = 51"
                     "\nexpect %X1.T = 4" + CARRIED, *CARRY_ON)
    assert done.returncode == 0, done.stderr
    for words in ("has them: Gone", "initial values: Ratio", "the old one: Moved", "new presets: %TM1"):
        assert words + "\n" in done.stderr


def test_carry_on_refuses_when_an_active_step_is_gone(shop, built, saved):
    done = shop.play(built["without_step"], "scan", *CARRY_ON)
    assert done.returncode == 2 and "lacks them: %X1" in done.stderr
    assert (shop.folder / "kept/state").read_bytes() == saved
    assert not list((shop.folder / "kept").glob("earlier*"))


def test_a_state_of_version_1_names_the_values_that_it_passes_over(shop):
    shutil.copytree(RELEASED / "version-1", shop.folder / "kept", copy_function=shutil.copyfile)
    plc = shop.build((RELEASED / "version-1.st").read_text() + "VAR Limit AT %MW902 := 800; END_VAR")
    done = shop.play(plc, "expect Limit = 0", *KEEP)
    assert done.returncode == 0 and "passed over: %MW902" in done.stderr
    assert saved_state(shop.folder / "kept").version == 2
    assert saved_state(shop.folder / "kept/earlier-1").version == 1


@pytest.mark.parametrize("version", ["version-1", "version-2"])
def test_a_released_state_carries_on(shop, version):
    shutil.copytree(RELEASED / version, shop.folder / "kept", copy_function=shutil.copyfile)
    plc = shop.build((RELEASED / "version-1.st").read_text() + "VAR Added : WORD; END_VAR")
    shop.expect(plc, (RELEASED / "version-1-after.scn").read_text(), *CARRY_ON)


@pytest.mark.parametrize("options", [(), KEEP])
def test_a_swap_keeps_the_plc_running(shop, built, options):
    install(shop, built["old"])
    console = shop.console("./plc", *options)
    console.do("force %I1.5 = 1", *RUN_A_WHILE)
    assert "has them: Gone" in swap(shop, console, built["new"])
    console.do("expect output %Q2.0 = 1", "scan 2", *CARRIED.split("\n"), "expect %MW9 = 1", "expect %I1.0 = 1",
               "set %I1.5 = 0", "scan", "expect %I1.5 = 1", "unforce %I1.5", "scan", "expect %I1.5 = 0")
    assert "has taken over" in swap(shop, console, built["new"])
    assert console.quit()[0] == 0
    if options:
        shop.expect(built["new"], "expect %S1 = 1\nexpect Total = 70000", *KEEP)
        shop.expect(built["old"], "expect %S1 = 1\nexpect Gone = 1", "--state", "kept/earlier-1")


def test_the_old_program_goes_on_when_the_new_one_cannot(shop, built):
    install(shop, built["old"])
    console = shop.console("./plc")
    console.do(*RUN_A_WHILE)
    assert "lacks them: %X1" in swap(shop, console, built["without_step"])
    assert "it is no PLC" in swap(shop, console, shutil.which("true"))
    cut_short = shop.write("cut", built["new"].read_bytes()[:5000])
    cut_short.chmod(0o755)
    assert "goes on" in swap(shop, console, cut_short)
    (shop.folder / "plc").unlink()
    assert "No such file" in swap(shop, console, None)
    console.do("scan", "expect output %Q2.0 = 1", "expect Gone = 1", "expect %MW9 = 1")


def test_a_new_program_that_cannot_start_gives_the_plc_back(shop, built):
    install(shop, built["old"])
    console = shop.console("./plc", *KEEP)
    console.do(*RUN_A_WHILE)
    driver = shop.write("driver.c", REFUSING_DRIVER)
    assert "could not be opened" in swap(shop, console, shop.build(NEW, driver, name="driven"))
    console.do("scan", "expect output %Q2.0 = 1", "expect Changed = 33", "expect %MW9 = 1")
    wait_for(lambda: (state := saved_state(shop.folder / "kept")) and state.word(3) == 33, "a save")


def test_forcing_stays_on_io_that_only_the_new_program_names(shop):
    source = "VAR Same : WORD := {0}; Tuned : WORD := {0}; END_VAR %Q2.0 := %I1.0; {1}"
    install(shop, shop.build(source.format(10, ""), name="old"))
    new = shop.build(source.format(20, "%Q2.3 := %I5.0; %Q6.0 := TRUE;"), name="new")
    console = shop.console("./plc")
    console.do("force %Q6.0 = 0", "force %I5.0 = 1", "force %Q7.1 = 1", "set Tuned = 11")
    swap(shop, console, new)
    console.do("scan 3", "expect NOT output %Q6.0 AND output %Q7.1 AND %Q2.3", "expect Same = 20 AND Tuned = 11")


def test_a_released_state_gives_no_false_edge(shop):
    shutil.copytree(RELEASED / "version-1", shop.folder / "kept", copy_function=shutil.copyfile)
    plc = shop.build("SECTION First %M30 := RE %M8; END_SECTION\n" + (RELEASED / "version-1.st").read_text())
    shop.expect(plc, "expect %M8\nscan\nexpect NOT %M30", *CARRY_ON)
