"""A Grafcet as its source gives it, and that source."""

from dataclasses import dataclass, field
from textwrap import indent

from models.source import body_text, expression_text
from models.tree import Body, Expression, Listing


@dataclass(frozen=True)
class Step:
    """`label` is a number, IN, OUT, or M and a number. `owner` is None in the main chart."""
    owner: int | None
    label: str

    def macro_number(self) -> int | None:
        return int(self.label[1:]) if self.label.startswith("M") else None

    def address(self) -> str:
        is_qualified = self.owner is not None and self.macro_number() is None
        return f"%X{self.owner}.{self.label}" if is_qualified else f"%X{self.label}"


@dataclass(frozen=True)
class Transition:
    sources: list[Step]
    targets: list[Step]
    condition: Expression | Listing


@dataclass
class Chart:
    steps: list[Step] = field(default_factory=list)
    macro_steps: dict[int, Step] = field(default_factory=dict)
    initial_steps: set[Step] = field(default_factory=set)
    transitions: list[Transition] = field(default_factory=list)
    actions: dict[tuple[Step, str], Body] = field(default_factory=dict)
    preliminary: Body = field(default_factory=list)
    posterior: Body = field(default_factory=list)


def step_text(chart: Chart, step: Step) -> str:
    actions = "".join(f"ACTION {kind}:\n{body_text(chart.actions[step, kind])}END_ACTION\n"
                      for kind in ("P1", "N1", "P0") if (step, kind) in chart.actions)
    return f"{'INITIAL_' * (step in chart.initial_steps)}STEP {step.label}:\n{indent(actions, '  ')}END_STEP\n"


def branch_text(steps: list[Step]) -> str:
    return steps[0].label if len(steps) == 1 else f"({', '.join(step.label for step in steps)})"


def transition_text(transition: Transition) -> str:
    condition = transition.condition
    test = f":\n{body_text(condition)}" if isinstance(condition, Listing) else f" := {expression_text(condition)}; "
    sources, targets = branch_text(transition.sources), branch_text(transition.targets)
    return f"TRANSITION FROM {sources} TO {targets}{test}END_TRANSITION\n"


def graph_text(chart: Chart, owner: int | None) -> str:
    steps = [step_text(chart, step) for step in chart.steps if step.owner == owner]
    transitions = [transition_text(each) for each in chart.transitions if each.sources[0].owner == owner]
    return indent("".join(steps + transitions), "  ")


def chart_text(chart: Chart) -> str:
    macros = "".join(f"MACRO_STEP M{number}:\n{graph_text(chart, number)}END_MACRO_STEP\n"
                     for number in chart.macro_steps)
    return (f"GRAFCET Drawn\nPRL\n{body_text(chart.preliminary)}END_PRL\n{graph_text(chart, None)}{macros}"
            f"POST\n{body_text(chart.posterior)}END_POST\nEND_GRAFCET\n")
