"""Small families of cases that chance would draw too rarely, each compared in full with the model."""

from itertools import product

import pytest

from models import floats
from models.machine import Machine
from models.random_expressions import FLOAT_FAULTS, OVERFLOW, PREFIXES, integer
from models.source import program_text
from models.tree import (BYTE, DWORD, REAL, WORD, Assign, Binary, Dfb, For, Invoke, Object, Program, Unary, Variable,
                         Verb)
from models.trial import Trial

SWEPT_WORDS = 16
# The two tiny ones differ by a denormal.
TELLING_FLOATS = [0.0, -2.5, 1.2e-38, 1.3e-38, 3e38, -1e-40, float("-inf"), float("nan")]


def play(program, inputs):
    """Each scan is given the first words of memory."""
    machine, trial = Machine(program), Trial(program_text(program))
    memory = machine.areas["%MW"]
    for words in inputs:
        for place, word in zip(memory.elements()[:len(words)], words):
            place.write(word)
        trial.set(f"%MW0:{len(words)}", *(f"16#{word:X}" for word in words))
        machine.scan()
        trial.scan()
        trial.read_place(f"%MW0:{memory.length}", memory)
    return trial


def test_index_that_walks_onto_a_variable_of_its_loop(shop):
    counter, swept = Object(WORD, "Pass"), Object(WORD, "%MW", 0, length=SWEPT_WORDS)
    totals = [Object(WORD, "%MW", 7), Object(DWORD, "%MD", 6), Object(DWORD, "%MD", 7)]
    walks = [(2, counter), (12, Unary("-", counter))]
    body = []
    for rank, (total, type, (start, index), is_written) in enumerate(
            product(totals, [BYTE, WORD, DWORD], walks, [False, True])):
        element = Object(type, PREFIXES[type], 2 * start if type == BYTE else start, index)
        access = Verb("INC", element) if is_written else Assign([total], Binary("+", total, element))
        body += [For(counter, integer(0), integer(13), [Assign([total], Binary("*", total, integer(259))), access]),
                 Assign([Object(WORD, "%MW", SWEPT_WORDS * (rank + 1), length=SWEPT_WORDS)], swept)]
    program = Program(1, SWEPT_WORDS * (len(body) // 2 + 1), variables=[Variable("Pass", WORD)],
                      sections=[(None, body)])
    play(program, [[1001 * rank + 7 for rank in range(SWEPT_WORDS)]]).check(shop)


def float_chains(a, b, c, middle):
    """Every pair of operations, as statements before an expression."""
    for inner, outer in product("+-*/", repeat=2):
        yield [], Binary(outer, Binary(inner, a, b), c)
        yield [], Binary(outer, c, Unary("ABS" if inner in "+*" else "-", Binary(inner, a, b)))
        yield [Assign([middle], Binary(inner, a, b))], Binary(outer, c, middle)


def recorded(chains, first_word):
    """Each chain leaves its result, %SW17 and %S18 in four words."""
    body = []
    for rank, (before, chain) in enumerate(chains):
        word = first_word + 4 * rank
        body += [*before, Assign([Object(REAL, "%MF", word)], chain),
                 Assign([Object(WORD, "%MW", word + 2)], FLOAT_FAULTS), Assign([FLOAT_FAULTS], integer(0)),
                 Assign([Object(WORD, "%MW", word + 3, bit=0)], OVERFLOW), Verb("RESET", OVERFLOW)]
    return body


@pytest.mark.parametrize("is_in_dfb", [False, True])
def test_two_float_operations_on_every_kind_of_value(shop, is_in_dfb):
    in_memory = [Object(REAL, "%MF", 2 * rank) for rank in range(4)]
    members = [Variable(name, REAL, "VAR_INPUT") for name in ("First", "Second", "Third")] + [Variable("Middle", REAL)]
    chains = list(float_chains(*([Object(REAL, member.name) for member in members] if is_in_dfb else in_memory)))
    program, body = Program(1, 8 + 4 * len(chains)), recorded(chains, 8)
    if is_in_dfb:
        program.dfbs = [Dfb("Chains", members, body)]
        program.variables = [Variable("Unit", program.dfbs[0])]
        body = [Invoke("Unit", list(zip(members[:3], in_memory)))]
    program.sections = [(None, body)]
    inputs = [[half for value in values for half in reversed(divmod(floats.bits_of(value), 2 ** 16))]
              for values in product(TELLING_FLOATS, repeat=3)]
    play(program, inputs).check(shop)
