"""Draws Grafcets: sequences with AND and OR branches and macro-steps, and a few links to anywhere."""

import random
from dataclasses import dataclass

from models.chart import Chart, Step, Transition
from models.evolution import CLEAR, CLEAR_MACROS, FREEZE, INITIALISE
from models.random_expressions import integer
from models.random_listings import ALWAYS, operation
from models.tree import (BOOL, DWORD, WORD, Assign, Binary, Body, Expression, If, Instruction, Listing, Literal,
                         Object, Unary, Verb)

# Every action folds its own number into this, so it shows which ones ran and in what order.
TRACE = Object(DWORD, "%MD", 0)
# The scenario writes these. Each order is obeyed by one rung of PRL.
SENSORS, ORDERS = 2, 3
SYSTEM_ORDERS = [INITIALISE, CLEAR, CLEAR_MACROS, FREEZE]
STEP_ORDERS = 12
BIT_COUNT, WORD_COUNT = 8, 8


@dataclass(frozen=True)
class Size:
    graphs: int
    macro_steps: int
    steps_a_graph: int
    share_with_actions: float
    is_in_order: bool = False


class ChartDrawer:
    def __init__(self, dice: random.Random, size: Size) -> None:
        self.dice = dice
        self.size = size
        self.chart = Chart()
        self.links: list[tuple[list[Step], list[Step]]] = []
        self.unused_labels: dict[int | None, list[int]] = {}
        self.unused_macros = dice.sample(range(64), size.macro_steps)
        self.unexpanded_macros: list[int] = []

    def step(self, owner: int | None, label: str | None = None) -> Step:
        """Numbers are out of order and leave gaps, unless each graph is to have a range of its own."""
        if owner not in self.unused_labels:
            count = 3 * self.size.steps_a_graph * (self.size.graphs if owner is None else 1)
            self.unused_labels[owner] = self.dice.sample(range(count), count)
            if self.size.is_in_order:
                self.unused_labels[owner].sort(reverse=True)
        self.chart.steps.append(Step(owner, label or str(self.unused_labels[owner].pop())))
        return self.chart.steps[-1]

    def macro_step(self, owner: int | None) -> Step:
        number = self.unused_macros.pop()
        self.unexpanded_macros.append(number)
        self.chart.macro_steps[number] = Step(owner, f"M{number}")
        return self.chart.macro_steps[number]

    def node(self, owner: int | None) -> Step:
        return self.macro_step(owner) if self.unused_macros and self.dice.random() < 0.2 else self.step(owner)

    def connect(self, first: Step, last: Step, between: int) -> None:
        """Leads from one step to another through `between` new ones."""
        shape = self.dice.choice(["sequence", "sequence", "and", "or"])
        if between == 0:
            self.links.append(([first], [last]))
        elif shape == "and" and between >= 4:
            heads, tails = ([self.node(first.owner) for _ in range(2)] for _ in range(2))
            self.links += [([first], heads), (tails, [last])]
            self.connect(heads[0], tails[0], between - 4)
            self.connect(heads[1], tails[1], 0)
        elif shape == "or" and between >= 2:
            self.connect(first, last, between // 2)
            self.connect(first, last, between - between // 2)
        else:
            middle, before = self.node(first.owner), self.dice.randrange(between)
            self.connect(first, middle, before)
            self.connect(middle, last, between - 1 - before)

    def draw_structure(self) -> None:
        for _ in range(self.size.graphs):
            initial = self.step(None)
            self.chart.initial_steps.add(initial)
            self.connect(initial, initial, self.size.steps_a_graph)
        while self.unexpanded_macros or self.unused_macros:
            if not self.unexpanded_macros:
                initial, macro = self.chart.steps[0], self.macro_step(None)
                self.links += [([initial], [macro]), ([macro], [initial])]
            owner = self.unexpanded_macros.pop(0)
            self.connect(self.step(owner, "IN"), self.step(owner, "OUT"),
                         self.dice.randint(self.size.steps_a_graph // 2, self.size.steps_a_graph))
        self.chart.initial_steps.add(self.dice.choice([step for step in self.chart.steps if step.label.isdigit()]))

    def draw_stray_links(self) -> None:
        nodes = [*self.chart.steps, *self.chart.macro_steps.values()]
        for _ in range(len(nodes) // 8):
            owner = self.dice.choice(nodes).owner
            neighbours = [node for node in nodes if node.owner == owner]
            inner = [node for node in neighbours if node.label != "OUT"]
            sources = self.dice.sample(inner, min(self.dice.choice([1, 1, 2, 3]), len(inner)))
            targets = self.dice.sample(neighbours, min(self.dice.choice([1, 1, 3]), len(neighbours)))
            self.links.append((sources, sources if self.dice.random() < 0.25 else targets))

    def any_step(self) -> Step:
        return self.dice.choice([*self.chart.steps, *self.chart.macro_steps.values()])

    def test(self, source: Step) -> Expression:
        return self.dice.choices([
            Object(WORD, "%MW", SENSORS, bit=self.dice.randrange(16)),
            Object(BOOL, "%M", self.dice.randrange(BIT_COUNT)),
            Object(BOOL, self.any_step().address()),
            Binary(">=", Object(WORD, source.address() + ".T"), integer(self.dice.randrange(3))),
            Literal(BOOL, 1)], [6, 1, 1, 2, 1])[0]

    def condition(self, source: Step) -> Expression | Listing:
        first, second, operator = self.test(source), self.test(source), self.dice.choice(["OR", "OR", "XOR", "AND"])
        if self.dice.random() < 0.3:
            return Listing([Instruction("LD", first), Instruction(operator, second)])
        return Binary(operator, first, second)

    def action(self) -> Body:
        flag, step = Object(BOOL, "%M", self.dice.randrange(BIT_COUNT)), self.any_step().address()
        statements = [Assign([TRACE], Binary("+", Binary("*", TRACE, integer(31)), integer(self.dice.randrange(9999))))]
        statements += self.dice.choice([
            [], [Assign([flag], Unary("NOT", flag))], [Assign([flag], Object(BOOL, step))],
            [Assign([Object(WORD, "%MW", self.dice.randrange(4, WORD_COUNT))], Object(WORD, step + ".T"))]])
        return Listing([ALWAYS, *map(operation, statements)]) if self.dice.random() < 0.3 else statements

    def preliminary(self) -> Body:
        """Few steps share the orders, so that one is often set and reset in the same scan."""
        steps = [Object(BOOL, step.address()) for step in self.dice.sample(self.chart.steps, 4)]
        orders = [Verb("SET", Object(BOOL, "%S", number)) for number in SYSTEM_ORDERS]
        orders += [Verb(self.dice.choice(["SET", "RESET"]), self.dice.choice(steps)) for _ in range(STEP_ORDERS)]
        rungs = [(Object(WORD, "%MW", ORDERS, bit=rank), order) for rank, order in enumerate(orders)]
        rungs.insert(0, (Literal(BOOL, 1), Verb("RESET", Object(BOOL, "%S", FREEZE))))
        glance = Assign([Object(BOOL, "%M", 0)], steps[0])
        if self.dice.random() < 0.5:
            return [*(If([(test, [order])]) for test, order in rungs), glance]
        lines = [line for test, order in rungs
                 for line in (Instruction("LD", test), Instruction(order.name[0], order.operand))]
        return Listing([*lines, ALWAYS, operation(glance)])

    def draw(self) -> Chart:
        self.draw_structure()
        self.draw_stray_links()
        self.dice.shuffle(self.links)
        chart = self.chart
        chart.transitions = [Transition(sources, targets, self.condition(sources[0]))
                             for sources, targets in self.links]
        chart.actions = {(step, kind): self.action() for step in chart.steps for kind in ("P1", "N1", "P0")
                         if self.dice.random() < self.size.share_with_actions}
        chart.preliminary, chart.posterior = self.preliminary(), self.action()
        return chart
