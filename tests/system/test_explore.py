"""--explore finds planted faults, writes scenarios that show them, and keeps within its bounds."""

import pytest

from harness import ROOT, run

FAULTS = ROOT / "tests/bench/faults"
# The fewest lines that could reach each, times two.
LONGEST = {"dozen-steps.gr7": 26, "five-minutes.st": 6, "counted-parts.st": 4, "analog-value.st": 10,
           "two-buttons.st": 6}


def explore(shop, plc, rules, time="3mn", *options):
    shop.write("rules.scn", rules)
    return run(plc, "--scenario", "rules.scn", "--explore", "found.scn", "--explore-for", time, *options,
               cwd=shop.folder)


def moves(shop):
    return (shop.folder / "found.scn").read_text().split("# Found by --explore\n")[1].splitlines()


@pytest.mark.parametrize("name", LONGEST)
def test_a_planted_fault_is_found_and_replayed(shop, name):
    plc = shop.build(FAULTS / name)
    assert explore(shop, plc, "never %Q2.0\n").returncode == 1
    replay = run(plc, "--scenario", "found.scn", cwd=shop.folder)
    assert replay.returncode == 1 and "expected never %Q2.0" in replay.stderr
    assert len(moves(shop)) <= LONGEST[name]


def test_a_halt_is_a_find_and_a_seed_repeats_it(shop):
    plc = shop.build("IF %I1.3 AND %IW3.0 > 500 THEN HALT; END_IF;\n")
    finds = []
    for _ in range(2):
        done = explore(shop, plc, "", "3mn", "--seed", "7")
        assert done.returncode == 1 and "HALT" in done.stderr
        finds.append(moves(shop))
    assert finds[0] == finds[1] and "set %I1.3 = 1" in finds[0]


def test_bounds_hold_and_what_was_missed_is_told(shop):
    plc = shop.build("""GRAFCET G INITIAL_STEP 0: END_STEP STEP 1: END_STEP STEP 2: END_STEP STEP 3: END_STEP
TRANSITION FROM 0 TO 1 := %I1.0 AND %I1.1; END_TRANSITION
TRANSITION FROM 0 TO 2 := %IW3.0 > 100 OR %MW0 = 77; END_TRANSITION
TRANSITION FROM 0 TO 3 := %I1.0; END_TRANSITION
END_GRAFCET""")
    rules = "never %X1 OR %X2\nassume NOT (%I1.0 AND %I1.1)\nvary %IW3.0 from 0 to 100\n"
    done = explore(shop, plc, rules, "500ms")
    assert done.returncode == 0 and not (shop.folder / "found.scn").exists()
    assert "Never reached: %X1, %X2\n" in done.stdout and "no proof" in done.stdout
    assert explore(shop, plc, rules + "vary %MW0 from 0 to 99\n").returncode == 1
    assert "set %MW0 = 77" in moves(shop)


def test_a_step_that_comes_and_goes_within_a_wait_counts_as_reached(shop):
    plc = shop.build("""GRAFCET G INITIAL_STEP 0: END_STEP STEP 1: END_STEP STEP 2: END_STEP STEP 3: END_STEP
TRANSITION FROM 0 TO 1 := %X0.T >= 777; END_TRANSITION
TRANSITION FROM 1 TO 2 := TRUE; END_TRANSITION
TRANSITION FROM 2 TO 3 := %I1.0 AND NOT %I1.0; END_TRANSITION
END_GRAFCET""")
    assert "Never reached: %X3\n" in explore(shop, plc, "never %X3\n", "500ms").stdout


def test_the_rules_are_not_written_over(shop):
    rules = shop.write("rules.scn", "never %Q2.0\n")
    scenario = shop.write("a.scn", "include rules.scn")
    done = run(shop.build("%Q2.0 := %I1.0;"), "--scenario", scenario, "--explore", rules)
    assert done.returncode == 2 and rules.read_text() == "never %Q2.0\n"


def test_a_scenario_that_ends_in_stop_is_no_pass(shop):
    assert explore(shop, shop.build("%Q2.0 := %I1.0;"), "never %Q2.0\nstop\n").returncode == 2


def test_presses_that_only_pass_time_become_a_wait(shop):
    plc = shop.build("IF RE %I1.1 THEN INC %MW1; END_IF; INC %MW0; %Q2.0 := %I1.0 AND %MW0 = 150;")
    assert explore(shop, plc, "never %Q2.0\n").returncode == 1
    assert len(moves(shop)) <= 3 and "%I1.1" not in "".join(moves(shop))


COUNTS = "IF RE %I1.0 THEN INC %MW0; END_IF; IF RE %I1.1 THEN INC %MW1; END_IF; %Q2.0 := %MW0 = 50 AND %MW1 = 7;"
EVENT = "EVENT EVT1 (TRIGGER := RE %I1.0) INC %MW0; END_EVENT SECTION S %Q2.0 := %MW0 = 200; END_SECTION"


@pytest.mark.parametrize("program, rule, longest", [
    ("FOR %MW0 := 0 TO 7 DO %M0[%MW0] := %I1.0[%MW0]; END_FOR; %Q2.0 := %M5;", "%Q2.0", 2),
    ("%Q2.0 := %I1.1;", "%I4.5 AND %Q2.0", 3), (COUNTS, "%Q2.0", 4), (EVENT, "%Q2.0", 4),
], ids=["indexed", "only-in-the-rule", "two-counters", "event"])
def test_inputs_that_are_easily_missed(shop, program, rule, longest):
    assert explore(shop, shop.build(program), f"never {rule}\n", "3mn", "--junit", "a.xml").returncode == 1
    assert len(moves(shop)) <= longest
    assert 'failures="1"' in (shop.folder / "a.xml").read_text()
