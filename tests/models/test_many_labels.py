"""Bodies with so many crossing jumps that they are cut into pages, against a model."""

import random

import pytest

COUNT, WORDS, FUEL = 150, 8, 400
TARGETS = {
    "overlapping": lambda rank, chance: max(0, rank - 3),
    "nested": lambda rank, chance: min(rank, COUNT - 1 - rank),
    "scattered": lambda rank, chance: chance.randrange(COUNT),
}


def as_st(rank, word, limit, target):
    return (f"! %L{rank}: %MW{word} := (%MW{word} * 3 + %MW{(word + 1) % WORDS} + {rank}) REM 1009;\n"
            f"IF %MW{word} < {limit} AND %MW20 > 0 THEN DEC %MW20; JUMP %L{target}; END_IF;\n")


def as_il(rank, word, limit, target):
    return (f"! %L{rank}: LD TRUE\n[%MW{word} := (%MW{word} * 3 + %MW{(word + 1) % WORDS} + {rank}) REM 1009]\n"
            f"! LD [%MW{word} < {limit}]\nAND [%MW20 > 0]\n[DEC %MW20]\nJMPC %L{target}\n")


def scan(sentences, words):
    """Changes `words`, and returns the fuel that is left."""
    at, fuel = 0, FUEL
    while at < COUNT:
        rank, word, limit, target = sentences[at]
        words[word] = (words[word] * 3 + words[(word + 1) % WORDS] + rank) % 1009
        is_taken = words[word] < limit and fuel > 0
        at, fuel = (target, fuel - 1) if is_taken else (at + 1, fuel)
    return fuel


def make_sentences(shape):
    chance = random.Random(shape)
    return [(rank, chance.randrange(WORDS), chance.randrange(600), TARGETS[shape](rank, chance))
            for rank in range(COUNT)]


def scenario_of(sentences):
    words, scenario = [0] * WORDS, ""
    for _ in range(20):
        fuel = scan(sentences, words)
        scenario += f"set %MW20 = {FUEL}\nscan\nexpect %MW20 = {fuel}\n"
        scenario += "".join(f"expect %MW{rank} = {value}\n" for rank, value in enumerate(words))
    return scenario


@pytest.mark.parametrize("shape, write", [("overlapping", as_st), ("nested", as_il), ("scattered", as_st)])
def test_many_labels(shop, shape, write):
    sentences = make_sentences(shape)
    shop.expect(shop.build("".join(write(*sentence) for sentence in sentences)), scenario_of(sentences))


def in_block(lines):
    numbers = [*range(WORDS), 20]
    return (f"FUNCTION_BLOCK Maze VAR_IN_OUT {', '.join(f'W{number}' for number in numbers)} : WORD; END_VAR\n"
            f"{''.join(lines).replace('%MW', 'W')}END_FUNCTION_BLOCK VAR Only : Maze; END_VAR\n"
            f"Only({', '.join(f'W{number} := %MW{number}' for number in numbers)});\n")


def in_subroutine(lines):
    return f"SECTION Main SR0; END_SECTION SUBROUTINE SR0\n{''.join(lines)}RETURN; %MW0 := 1;\nEND_SUBROUTINE\n"


def in_arms(lines):
    """%M0 stays 0, so no arm that clears %MW0 may run."""
    forms = ["IF NOT %M0 THEN\n{}END_IF;\n", "IF %M0 THEN %MW0 := 0; ELSE\n{}END_IF;\n",
             "IF %M0 THEN %MW0 := 0; ELSIF NOT %M0 THEN\n{}ELSE %MW0 := 0; END_IF;\n"]
    return "".join(forms[start % 3].format("".join(lines[start:start + 10]).replace("! ", ""))
                   for start in range(0, len(lines), 10))


@pytest.mark.parametrize("wrap, flags", [(in_block, ["-g"]), (in_subroutine, ["--coverage"]), (in_arms, [])])
def test_pages_elsewhere(shop, wrap, flags):
    sentences = make_sentences("scattered")
    shop.expect(shop.build(wrap([as_st(*sentence) for sentence in sentences]), *flags), scenario_of(sentences))


def test_labels_in_arms_do_not_make_one_long_function(shop):
    source = in_arms([as_st(*sentence) for sentence in make_sentences("scattered")])
    functions = shop.build(source, "--emit-c", name="plc.c").read_text().split("\n}\n")
    assert max(function.count("JUMP") for function in functions) < COUNT / 3


def test_result_and_stack_cross_pages(shop):
    """Every label is visited once, in a random order, with the result and a stacked bit in hand."""
    order = random.Random(1).sample(range(1, COUNT), COUNT - 1)
    following = dict(zip([0, *order], [*order, COUNT]))
    source = "! LD %M0\nMPS\nLD %M1\n" + "".join(
        f"%L{rank}: [%MW0 := (%MW0 * 3 + {rank}) REM 1009]\nN\nJMP %L{following[rank]}\n" for rank in range(COUNT))
    plc = shop.build(source + f"%L{COUNT}: ST %M3\nMPP\nST %M2\n")
    for bit in (0, 1):
        word = 0
        for rank in [0, *order][1 - bit::2]:
            word = (word * 3 + rank) % 1009
        shop.expect(plc, f"set %M0 = {bit}\nset %M1 = {bit}\nscan\n"
                         f"expect %MW0 = {word}\nexpect %M2 = {bit}\nexpect %M3 = {bit}\n")


def test_exit_from_pages(shop):
    steps = "".join(f"%L{rank}: INC %MW0; IF %MW0 = 400 THEN EXIT; END_IF; JUMP %L{(rank + 37) % COUNT};\n"
                    for rank in range(COUNT))
    shop.expect(shop.build(f"FOR %MW1 := 1 TO 5 DO\n{steps}END_FOR;\nINC %MW2;\n"),
                "scan\nexpect %MW0 = 400\nexpect %MW1 = 1\nexpect %MW2 = 1\n")
