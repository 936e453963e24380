"""Short stretches of float code, aimed at what the compiler concludes about ranges.

Each starts from ordinary values or from the edges of what a guard lets through. It computes on very few
floats, overwrites them by every indirect way, and keeps its results and flags apart from the others'.
"""

import random
from collections.abc import Callable
from functools import partial, reduce

from models import floats
from models.machine import Machine
from models.memory import Place
from models.program_trials import DENORMALS_INFINITIES_AND_NANS
from models.random_expressions import FLOAT_FAULTS, OVERFLOW, PREFIXES, integer
from models.source import program_text
from models.tree import (BYTE, DWORD, REAL, WORD, Assign, Binary, Call, Dfb, Expression, For, If, Invoke, Literal,
                         Object, Program, Statement, Unary, Variable, Verb)
from models.trial import Trial

STRETCHES, SCANS, FLOATS = 14, 60, 4
INDEX, COUNTER, SELECTOR = (Object(WORD, "%MW", number) for number in (0, 1, 2))
WORK, POISON, INPUTS, RECORDS = 10, 20, 24, 100
MOST_RECORDS, RECORD_WORDS = 28, 2 * FLOATS + 6
WORD_COUNT = RECORDS + MOST_RECORDS * RECORD_WORDS
TABLE = Object(REAL, "%MF", WORK, length=FLOATS)
BAD_FLOAT, FREE = Object(REAL, "%MF", POISON), Object(REAL, "Free")
CONSTANT_EXPONENTS = [-126, -104, -103, -95, -94, -72, -71, -63, -62, -40, -39, 31, 32, 63, 64, 94, 95, 96, 126, 127]
# As the upper word of a float: a denormal, the least normal, the greatest, and not finite.
UPPER_WORDS = [0, 1, 0x0080, 0x7F7F, 0x7F80, 0x7FC0, -0x8000]


def near_power(dice: random.Random, exponent: int) -> int:
    """Neighbours, so that differences are as small as they can be."""
    return ((127 + exponent << 23) + dice.choice([0, 0, 1, 2, -1])) | dice.choice([0, 0, floats.SIGN])


def draw_poison(dice: random.Random) -> int:
    return dice.choice([dice.choice(DENORMALS_INFINITIES_AND_NANS), near_power(dice, dice.choice([-126, -125, 127]))])


def draw_input(dice: random.Random, exponents: list[int]) -> int:
    return dice.choices([near_power(dice, dice.choice(exponents)), floats.bits_of(dice.uniform(-9, 9)),
                         dice.choice([0, floats.SIGN]), draw_poison(dice)], [20, 3, 2, 0.6])[0]


def overwrites(dice: random.Random) -> list[Statement]:
    """Each changes a float of TABLE, or which one INDEX reaches, without naming it."""
    word, upper = WORK + 2 * dice.randrange(FLOATS), integer(dice.choice(UPPER_WORDS))
    return [Assign([Object(WORD, "%MW", word + 1)], upper),
            Assign([Object(WORD, "%MW", WORK + 1, Binary("*", INDEX, integer(2)))], upper),
            Assign([Object(BYTE, "%MB", 2 * word + 3)], integer(dice.choice([0, 127]))),
            Assign([Object(DWORD, "%MD", word - dice.choice([0, 0, 1, -1]))], Object(DWORD, "%MD", POISON)),
            Assign([Object(WORD, "%MW", word + 1, bit=14)], Unary("NOT", Object(WORD, "%MW", word + 1, bit=14))),
            Assign([Object(REAL, "%MF", WORK, length=2)], BAD_FLOAT),
            Assign([INDEX], Binary("XOR", INDEX, integer(1))),
            Assign([Object(BYTE, "%MB", 0)], integer(dice.randrange(FLOATS)))]


def clamp(subject: Object, *limits: tuple[str, float]) -> If:
    return If([(Binary(relation, subject, Literal(REAL, limit)), [Assign([subject], Literal(REAL, limit))])
               for relation, limit in limits], [])


class Writer:
    """Of code that computes on `names` and on the floats of TABLE."""

    def __init__(self, dice: random.Random, names: list[Object], calls: list[Variable], writes_table: bool) -> None:
        self.dice, self.names, self.calls, self.writes_table = dice, names, calls, writes_table

    def element(self) -> Object:
        index = self.dice.choice([INDEX, INDEX, COUNTER, *(Binary(sign, INDEX, integer(1)) for sign in "+-")])
        if self.dice.random() < 0.25:
            return Object(REAL, "%MF", WORK + 2 * (self.dice.random() < 0.2), index)
        return Object(REAL, "%MF", WORK + 2 * self.dice.randrange(FLOATS) + (self.dice.random() < 0.03))

    def target(self) -> Object:
        is_named = not self.writes_table or self.dice.random() < 0.2 + len(self.names) / 8
        return self.dice.choice(self.names) if is_named else self.element()

    def operand(self) -> Expression:
        exponent = self.dice.choice([self.dice.choice(CONSTANT_EXPONENTS), self.dice.randint(-8, 8)])
        constant = self.dice.choice([self.dice.choice([0.0, 1.0, -2.5, 0.1]), 2.0 ** exponent, -1.5 * 2.0 ** exponent])
        outputs = [Object(REAL, f"{instance.name}.Result") for instance in self.calls]
        return self.dice.choices([
            self.target(), self.element(), self.dice.choice(outputs or self.names),
            Literal(REAL, floats.value_of(floats.bits_of(constant))),
            Call("INT_TO_REAL", [SELECTOR]), Call("DINT_TO_REAL", [Object(DWORD, "%MD", POISON)])],
            [12, 3, 1.5, 2.5, 0.5, 0.3])[0]

    def real(self, depth: int) -> Expression:
        if not depth:
            return self.operand()
        left, operator = self.real(depth - 1), self.dice.choice([*"++---****//", "square", "ABS", "SQRT", "negate"])
        if operator == "square":
            return Binary("*", left, left)
        if operator == "negate":
            return left if isinstance(left, Literal) else Unary("-", left)
        if operator in ("ABS", "SQRT"):
            return Unary(operator, left)
        return Binary(operator, *self.dice.sample([left, self.real(self.dice.randrange(depth))], 2))

    def invocation(self) -> Invoke:
        instance = self.dice.choice(self.calls)
        wired = [member for member in instance.type.variables if member.role in ("VAR_INPUT", "VAR_IN_OUT")]
        return Invoke(instance.name, [(member, self.target() if member.role == "VAR_IN_OUT" else self.real(1))
                                      for member in wired])

    def choice(self, depth: int) -> If:
        comparison = Binary(self.dice.choice(["<", ">=", "="]), self.real(self.dice.randrange(3)), self.operand())
        test = self.dice.choice([Object(WORD, "%MW", SELECTOR.number, bit=self.dice.randrange(3)), comparison])
        body, otherwise = (self.block(self.dice.randint(least, 2), depth + 1) for least in (1, 0))
        return If([(test, body)], otherwise)

    def statement(self, depth: int) -> Statement:
        is_free = self.writes_table
        whole, conversion = self.dice.choice([(WORD, "REAL_TO_INT"), (DWORD, "REAL_TO_DINT")])
        return self.dice.choices([
            lambda: Assign([self.target()], self.real(self.dice.choice([0, 1, 1, 1, 2, 2, 3]))),
            lambda: Assign([total := self.target()], Binary(self.dice.choice("+-"), total, self.real(1))),
            lambda: Assign([self.target()], BAD_FLOAT),
            lambda: self.choice(depth),
            lambda: self.dice.choice(overwrites(self.dice)),
            self.invocation,
            lambda: Assign([Object(whole, PREFIXES[whole], 4)], Call(conversion, [self.real(1)])),
            lambda: Assign([Object(WORD, "%MW", 6)], Binary("XOR", Object(WORD, "%MW", 6), FLOAT_FAULTS))],
            [9, 2, 1, 2.5 * (depth < 2), 2.5 * is_free, 1.5 * bool(self.calls), 0.5 * is_free, 0.3 * is_free])[0]()

    def block(self, size: int, depth: int = 0) -> list[Statement]:
        return [self.statement(depth) for _ in range(size)]


def draw_dfb(dice: random.Random, name: str, references: int, writes_table: bool, inner: list[Variable]) -> Dfb:
    members = [Variable("Given", REAL, "VAR_INPUT"), Variable("Result", REAL, "VAR_OUTPUT"), Variable("Own", REAL),
               *(Variable(f"Shared_{rank}", REAL, "VAR_IN_OUT") for rank in range(references))]
    writer = Writer(dice, [Object(REAL, member.name) for member in members[1:]], inner, writes_table)
    opening = [Assign([Object(REAL, "Own")], Object(REAL, "Given")), Assign([Object(REAL, "Result")], writer.element())]
    return Dfb(name, members + inner, opening + writer.block(5))


def recorded(dice: random.Random, body: list[Statement], rank: int) -> list[Statement]:
    record = RECORDS + rank * RECORD_WORDS
    kept = [FREE, Object(DWORD, "%MD", 4), FLOAT_FAULTS]
    return [Assign([TABLE], Object(REAL, "%MF", INPUTS + 2 * dice.randrange(32), length=FLOATS)),
            Assign([FREE], Object(REAL, "%MF", INPUTS)),
            *body,
            Assign([Object(REAL, "%MF", record + 6, length=FLOATS)], TABLE),
            *(Assign([Object(source.type, PREFIXES[source.type], record + 2 * rank)], source)
              for rank, source in enumerate(kept)),
            Assign([Object(WORD, "%MW", record + 5, bit=0)], OVERFLOW),
            Assign([FLOAT_FAULTS], integer(0)), Verb("RESET", OVERFLOW)]


def draw_program(dice: random.Random) -> Program:
    program = Program(16, WORD_COUNT)
    contained = draw_dfb(dice, "Contained", 0, False, [])
    sharing = draw_dfb(dice, "Sharing", 2, False, [])
    program.dfbs = [contained, sharing, draw_dfb(dice, "Writing", 2, True, []),
                    draw_dfb(dice, "Nesting", 0, False, [Variable("Inner", dice.choice([contained, sharing]))])]
    instances = [Variable(f"Unit_{rank}", dfb) for rank, dfb in enumerate(program.dfbs)]
    program.variables = [Variable("Free", REAL), *instances]
    for rank in range(STRETCHES):
        writer = Writer(dice, [FREE], [dice.choice(instances)] * (rank % 2), True)
        body = writer.block(dice.randint(3, 7))
        if dice.random() < 0.25:
            body = [For(COUNTER, integer(0), integer(dice.choice([1, FLOATS - 1])), body)]
        program.sections.append((None, recorded(dice, body, rank)))
    return program


def around(change: Statement, target: Object, *operands: Object) -> list[Statement]:
    """Computes on `operands` both before and after the change."""
    total = reduce(partial(Binary, "+"), (Binary("*", each, Literal(REAL, 2.5)) for each in operands))
    return [Assign([target], total), change, Assign([target], total)]


def draw_traps(dice: random.Random) -> Program:
    """Chance alone seldom makes a stale range, or a bound that is off by one, show."""
    program = Program(16, WORD_COUNT)
    elements = a, b, _, _ = [Object(REAL, "%MF", WORK + 2 * rank) for rank in range(FLOATS)]
    indexed, result, first, second = Object(REAL, "%MF", WORK, INDEX), *(
        Object(REAL, name) for name in ("Result", "First", "Second"))
    *to_floats, flip_index, set_index = overwrites(dice)
    bodies = [around(change, FREE, *elements) for change in [*to_floats, Assign([indexed], BAD_FLOAT)]]
    bodies += [[Assign([b], BAD_FLOAT), *around(change, FREE, indexed)] for change in (flip_index, set_index)]
    cursor = Object(WORD, "Cursor")
    bodies.append([Assign([b], BAD_FLOAT), Assign([cursor], INDEX),
                   *around(Assign([cursor], integer(1)), FREE, Object(REAL, "%MF", WORK, cursor))])
    program.variables = [Variable("Free", REAL), Variable("Cursor", WORD)]
    for rank, body in enumerate([around(Assign([second], BAD_FLOAT), result, first),
                                 around(Assign([first], BAD_FLOAT), result, a),
                                 around(Assign([a], BAD_FLOAT), result, first),
                                 [Assign([a], BAD_FLOAT)], [Assign([result], BAD_FLOAT)]]):
        references = [Variable(name, REAL, "VAR_IN_OUT") for name in ("First", "Second")]
        program.dfbs.append(Dfb(f"Kind_{rank}", [Variable("Result", REAL, "VAR_PUBLIC"), *references], body))
        program.variables.append(Variable(f"Unit_{rank}", program.dfbs[-1]))
        call = Invoke(f"Unit_{rank}", [(reference, a) for reference in references])
        output = Object(REAL, f"Unit_{rank}.Result")
        bodies.append([call] if rank < 3 else [Assign([output], b), *around(call, FREE, a, output)])
    for operator, exponents in [("-", [-72, -71, 94, 95]), ("*", [-63, -62, 63, 65]), ("/", [-63, -62, 63, 65])]:
        bodies += [[Assign([FREE], Binary("*", Binary(operator, a, b), Literal(REAL, 2.0 ** exponent)))]
                   for exponent in exponents]
    program.sections = [(None, recorded(dice, body, rank)) for rank, body in enumerate(bodies)]
    return program


def draw_blocks(dice: random.Random) -> Program:
    """Clamps, and DFBs that are entered part way and whose output is read at once."""
    program = Program(16, WORD_COUNT)
    a, b, c, d = (Object(REAL, "%MF", WORK + 2 * rank) for rank in range(FLOATS))
    given, gain, result, other, shared = (Object(REAL, name) for name in ("Given", "Gain", "Result", "Other", "Shared"))
    bodies: list[list[Statement]] = [
        [Assign([c], Binary("*", a, b)), clamp(c, *limits), Assign([d], Binary("*", c, Literal(REAL, 2.0 ** 40)))]
        for limits in [[(">", 2.0), ("<", -2.0)], [("<", 0.0), (">=", 1.0)], [(">", 0.0)], [("<=", 0.0)], [(">=", 0.0)],
                       [(">", -1.0), ("<", 1.0)], [(">", 4.0), (">", 1.0)], [("=", 1.0)], [("<=", 2.0 ** 100)]]]
    members = [Variable("Given", REAL, "VAR_INPUT"), Variable("Gain", REAL, "VAR_INPUT"),
               Variable("Result", REAL, "VAR_OUTPUT"), Variable("Other", REAL, "VAR_OUTPUT")]
    work = [Assign([other], Binary("+", given, given)), clamp(other, (">", 8.0), ("<", -8.0)),
            If([(Object(WORD, "%MW", SELECTOR.number, bit=0), [Assign([result], Binary("*", other, gain))])],
               [Assign([result], given)])]
    program.dfbs = [Dfb("Plain", members, work),
                    Dfb("Sharing", [*members, Variable("Shared", REAL, "VAR_IN_OUT")],
                        [Assign([shared], Binary("-", shared, gain)), *work])]
    program.variables = [Variable("Free", REAL)]
    for dfb in program.dfbs:
        first, second = (Variable(f"{dfb.name}_{rank}", dfb) for rank in (1, 2))
        program.variables += [first, second]
        wired = [member for member in dfb.variables if member.role != "VAR_OUTPUT"]
        call = Invoke(first.name, list(zip(wired, [a, b, c])))
        other_call = Invoke(second.name, list(zip(wired, [b, d, c])))
        output, beside = (Object(REAL, f"{first.name}.{name}") for name in ("Result", "Other"))
        bodies += [[Assign([FREE], Binary("*", d, d)), *calls, Assign([d], Binary("-", Binary("*", output, d), beside))]
                   for calls in ([call], [call, other_call], [If([(Binary("<", a, b), [call])], [other_call])])]
    program.sections = [(None, recorded(dice, body, rank)) for rank, body in enumerate(bodies)]
    return program


def draw_loops(dice: random.Random) -> Program:
    """What a loop guards in its first pass alone must be guarded again after anything that can spoil it."""
    program = Program(16, WORD_COUNT, variables=[Variable("Free", REAL)])
    total, gain, result, _ = (Object(REAL, "%MF", WORK + 2 * rank) for rank in range(FLOATS))
    sample = Object(REAL, "%MF", INPUTS, COUNTER)
    adding = Assign([total], Binary("+", total, Binary("*", gain, sample)))
    barrier = For(INDEX, integer(0), integer(1), [Assign([FREE], sample)])
    shared = Variable("Shared", REAL, "VAR_IN_OUT")
    program.dfbs = [Dfb("Spoiler", [shared], [Assign([Object(REAL, "Shared")], BAD_FLOAT)])]
    program.variables.append(Variable("Unit", program.dfbs[0]))
    spoilers: list[Statement] = [
        Assign([gain], BAD_FLOAT), Assign([total], BAD_FLOAT), Invoke("Unit", [(shared, gain)]),
        Assign([Object(WORD, "%MW", WORK + 1, Binary("*", COUNTER, integer(2)))], integer(0x7F80))]
    is_second_pass = Binary("=", COUNTER, integer(1))
    bodies: list[list[Statement]] = [[Assign([FLOAT_FAULTS], integer(0)),
                                      Assign([total], Binary("+", total, Object(REAL, "%MF", POISON, COUNTER)))]]
    for spoiler in spoilers:
        once = If([(is_second_pass, [spoiler])], [])
        bodies.append([adding, barrier, once] if len(bodies) % 2 else [once, barrier, adding])
    bodies += [[adding, If([(is_second_pass, spoilers[:1])], []), Assign([result], Binary("*", sample, sample))],
               [Assign([result], Binary("*", gain, sample)), barrier, Assign([gain], sample)],
               [Assign([total], Binary("*", total, gain))], [Assign([total], Binary("+", total, total))],
               [Assign([result], Binary("/", Binary("*", sample, gain), gain))]]
    bodies += [[Assign([total], Binary("-", Binary("*", sample, Literal(REAL, 2.0 ** exponent)), total))]
               for exponent in (-72, -71, 39, 40, 95)]
    loops = [[For(COUNTER, integer(0), integer(5), body)] for body in bodies]
    twice = [For(COUNTER, integer(0), integer(5), [adding]), Assign([gain], BAD_FLOAT)]
    loops.append([For(Object(WORD, "%MW", 6), integer(0), integer(1), twice)])
    program.sections = [(None, recorded(dice, loop, rank)) for rank, loop in enumerate(loops)]
    return program


def float_trial(seed: int, draw: Callable[[random.Random], Program] = draw_program) -> Trial:
    dice = random.Random(f"float stretches {seed}")
    program = draw(dice)
    machine, trial = Machine(program), Trial(program_text(program))
    words = machine.areas["%MW"]
    for _ in range(SCANS):
        exponents = dice.choice([[-32], [-32], [31, 32], [-32, 31], [-33, -32, 0], [-1, 0, 15], [-40, 40, 95, 96]])
        for number in range(INPUTS, RECORDS, 2):
            Place(words.area, 2 * number, REAL).write(draw_input(dice, exponents))
        Place(words.area, 2 * POISON, REAL).write(draw_poison(dice))
        for word, limit in [(INDEX, FLOATS), (SELECTOR, 8)]:
            machine.locate(word).write(dice.randrange(limit))
        trial.set(f"%MW0:{RECORDS}", *(words.element(number).read() for number in range(RECORDS)))
        machine.scan()
        trial.scan()
        trial.read_place(f"%MW0:{WORD_COUNT}", words)
    return trial
