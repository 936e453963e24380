"""A float that is held at a limit of zero keeps its own sign unless it is past the limit, whatever compiles the C."""

import operator
from itertools import product

import pytest

from harness import require

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
BITS = {"0.0": "0", "-0.0": "16#80000000", "2.0": "16#40000000", "-2.0": "16#C0000000"}
# A limit may be a literal or be worked out, and the last form goes on computing.
FORMS = ["{x} := %MF0 * 1.0; IF {x} {relation} {limit} THEN {x} := {limit}; END_IF;",
         "{x} := %MF0; %MF2 := 0.0; IF {x} {relation} {worked_out} THEN {x} := {worked_out}; END_IF;",
         "{x} := %MF0 * 1.0; IF {x} {relation} {limit} THEN {x} := {limit}; END_IF; {x} := {x} * 1.0;"]
CASES = list(product(FORMS, RELATIONS, ["0.0", "-0.0"]))


def source():
    bodies = [form.format(x=f"%MF{10 + 2 * rank}", relation=relation, limit=limit,
                          worked_out=limit.replace("0.0", "%MF2"))
              for rank, (form, relation, limit) in enumerate(CASES)]
    return "".join(f"SECTION Case_{rank} {body} END_SECTION\n" for rank, body in enumerate(bodies))


def scenario():
    lines = []
    for value, bits in BITS.items():
        lines += [f"set %MD0 = {bits}", "scan"]
        lines += [f"expect %MD{10 + 2 * rank} = {BITS[limit] if RELATIONS[relation](float(value), 0) else bits}"
                  for rank, (_, relation, limit) in enumerate(CASES)]
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_a_limit_of_zero_changes_only_what_is_past_it(shop, compiler):
    require(compiler)
    shop.expect(shop.build(source(), f"--cc={compiler}"), scenario())
