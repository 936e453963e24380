"""Steps whose code differs only in its numbers share a function, and each must still do its own work."""

import operator
from itertools import product

import pytest

STEPS = range(20)


def step_text(step):
    """Double words start at odd and at even words, and only every other bit has its edge tested."""
    edge = f"%M{60 + step} := RE %M{step};" * (step % 2)
    return f"""
    {"INITIAL_" * (step == 0)}STEP {step}:
      ACTION P1: %MD{100 + 3 * step} := {100_000 * (step - 9)} / %MW99; %MW{200 + step}:X{step % 16} := TRUE; END_ACTION
      ACTION N1: %Q2.{step} := %M{step}; %QW3.{step} := %IW4.{19 - step} + {step}; {edge} END_ACTION
      ACTION P0: %MW{300 + step} := %X{step}.T; %M{30 + step} := %X{(step + 1) % 20};
        %MW{400 + step} := %MB{1001 + step}; END_ACTION
    END_STEP
    TRANSITION FROM {step} TO {(step + 1) % 20} := %I1.{step} AND %MW0 = {step - 5}; END_TRANSITION"""


COPIES = " ".join(f"%M{step} := %X{step};" for step in STEPS)
SOURCE = f"GRAFCET Ring PRL {COPIES} END_PRL {''.join(map(step_text, STEPS))} END_GRAFCET"


def visit(step):
    """Starts after the scan that entered the step, and stays there a tenth of a second for each of its number."""
    return f"""
    expect %MD{100 + 3 * step} = {50_000 * (step - 9)}
    expect %MW{200 + step} = 16#{1 << step % 16:X}
    expect %Q2.{step} = 0
    set %IW4.{19 - step} = {100 * step}
    set %MB{1001 + step} = {step + 1}
    set %I1.{step} = 1
    scan
    expect %Q2.{step} = 1
    expect %M{60 + step} = {step % 2}
    expect %QW3.{step} = {101 * step}
    set %I1.{step} = 0
    set %MW0 = {step - 5}
    scan {10 * step + 1}
    expect %X{step} = 1
    set %I1.{step} = 1
    scan
    set %I1.{step} = 0
    expect %X{step} = 0
    expect %M{30 + step} = 1
    expect %MW{300 + step} = {step}
    expect %MW{400 + step} = {step + 1}"""


@pytest.mark.parametrize("flags", [[], ["-Os"], ["-g"]], ids=str)
def test_each_step_works_on_its_own_objects(shop, flags):
    shop.expect(shop.build(SOURCE, *flags), "set %MW99 = 2\nscan" + "".join(map(visit, STEPS)) + "\nexpect %X0 = 1\n")


@pytest.mark.parametrize("flags, functions", [([], 6), (["-g"], 0), (["-g", "-O2"], 0), (["-O0"], 0)], ids=str)
def test_code_is_shared_unless_it_is_to_be_debugged(shop, flags, functions):
    """The tests and P0 have one shape each. P1 and N1 have two: for odd steps and for even ones."""
    shop.build(SOURCE, "--emit-c", *flags, name="plc.c")
    assert (shop.folder / "plc.c").read_text().count("_and_its_like(void) {") == functions


RELATIONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
             ">=": operator.ge}
CONDITIONS = list(product(["", "NOT "], RELATIONS, [-32768, -1, 0, 32767]))


def test_conditions_that_differ_in_their_signs_share_code_and_keep_their_meaning(shop):
    """Each is the only transition of a graph of its own."""
    source = "GRAFCET Many " + "".join(
        f"INITIAL_STEP {2 * rank}: END_STEP STEP {2 * rank + 1}: END_STEP TRANSITION FROM {2 * rank} TO {2 * rank + 1}"
        f" := {negation}%M0 AND %MW0 {relation} {bound}; END_TRANSITION\n"
        for rank, (negation, relation, bound) in enumerate(CONDITIONS)) + "END_GRAFCET"
    assert shop.build(source, "--emit-c", name="plc.c").read_text().count("_and_its_like(void) {") == 1
    lines = []
    for bit, word in product([0, 1], [-32768, -32767, -2, -1, 0, 1, 32766, 32767]):
        lines += ["restart cold", f"set %M0 = {bit}", f"set %MW0 = {word}", "scan 2"]
        lines += [f"expect %X{2 * rank + 1} = {int(bit != bool(negation) and RELATIONS[relation](word, bound))}"
                  for rank, (negation, relation, bound) in enumerate(CONDITIONS)]
    shop.expect(shop.build(source), "\n".join(lines) + "\n")


@pytest.mark.parametrize("relation", [">", "<>"])
def test_sharing_adds_no_constant_to_those_that_guide_a_search(shop, relation):
    """One more would change what a seed finds. The program's own are its bounds and the numbers of its steps."""
    bounds = [1000 * (step + 1) for step in range(10)]
    source = "GRAFCET Ring " + "".join(
        f"{'INITIAL_' * (step == 0)}STEP {step}: END_STEP"
        f" TRANSITION FROM {step} TO {(step + 1) % 10} := %IW3.0 {relation} {bound}; END_TRANSITION\n"
        for step, bound in enumerate(bounds)) + "END_GRAFCET"
    code = shop.build(source, "--emit-c", name="plc.c").read_text()
    assert "_and_its_like(void) {" in code
    constants = code.partition(".constants = (const double[]){")[2].partition("}")[0].replace(",", " ").split()
    assert list(map(float.fromhex, constants)) == [*range(10), *bounds]
