"""Random Grafcets must evolve as the model does. PL7C_SEEDS=1-100 runs more seeds."""

import random

import pytest

from models.chart_trials import chart_trial
from models.random_charts import ChartDrawer, Size
from models.trial import seeds


@pytest.mark.parametrize("seed", seeds(8))
def test_chart_evolves_as_the_model_does(shop, seed):
    dice = random.Random(seed)
    size = Size(graphs=dice.randint(1, 3), macro_steps=dice.choice([0, 2, 5]), steps_a_graph=dice.randint(4, 9),
                share_with_actions=0.7)
    chart_trial(dice, ChartDrawer(dice, size).draw(), scans=300).check(shop, *["-O0"] * (seed % 2))


def test_chart_of_1024_steps_and_64_macro_steps(shop):
    dice = random.Random(0)
    chart = ChartDrawer(dice, Size(graphs=24, macro_steps=64, steps_a_graph=15, share_with_actions=0.15)).draw()
    assert len(chart.steps) >= 1024 and len(chart.transitions) >= 1024 and len(chart.macro_steps) == 64
    chart_trial(dice, chart, scans=150, scans_between_full_readings=50).check(shop)


@pytest.mark.parametrize("seed", seeds(2))
def test_crowded_chart_whose_steps_are_in_order_and_alike(shop, seed):
    """Such steps share their code, and most tokens move without disturbing the order of the others."""
    dice = random.Random(seed)
    size = Size(graphs=5, macro_steps=dice.choice([0, 2]), steps_a_graph=20, share_with_actions=0.6, is_in_order=True)
    chart_trial(dice, ChartDrawer(dice, size).draw(), scans=300, scans_between_full_readings=50).check(shop)
