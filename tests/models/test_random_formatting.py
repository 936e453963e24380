"""--format on all the programs at hand, as they are and with their form spoilt. PL7C_SEEDS=1-30 runs more."""

import random
import re

import pytest

from harness import ROOT
from models.chart_trials import chart_trial
from models.ladder_trials import random_source
from models.random_charts import ChartDrawer, Size
from models.random_programs import STYLES, draw_program
from models.scrambling import cluttered, comments_of, respaced
from models.source import program_text
from models.trial import seeds

# What only tells of the source's form in the generated C: quotations, line numbers and the fingerprint.
FORM = re.compile(r'^ */\*.*\*/\n|/\*.*?\*/|a\.st:\d+|\.fingerprint = \w+|\.writers =(\s*".*")+', re.M)


def headed(text, dialect):
    return f"DIALECT {dialect};\n" * (dialect != "pl7" and "DIALECT" not in text) + text


def programs(_):
    texts = {path: path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("tests/programs/*/*.st"))}
    return [headed(text, "pc3000" if path.parent.name == "pc3000" else "m221" if "--dialect=m221" in text else "pl7")
            for path, text in texts.items()]


def manual(_):
    return [headed(text, tag) for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
            for tag, text in re.findall(r"^```(pl7|pc3000)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)]


def models(dice):
    chart = ChartDrawer(dice, Size(graphs=2, macro_steps=2, steps_a_graph=6, share_with_actions=0.7)).draw()
    return [*(program_text(draw_program(dice, style)) for style in STYLES), chart_trial(dice, chart, scans=0).source,
            *(random_source(dice.randrange(10**9)) for _ in range(8))]


def formatted(shop, folder, texts):
    """The check after the rewriting shows that formatting again would change nothing."""
    paths = [shop.write(f"{folder}/{rank}.st", text) for rank, text in enumerate(texts)]
    for mode in "--write", "--check":
        done = shop.pl7c("--format", mode, "-w", *paths)
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    return [path.read_text(encoding="utf-8") for path in paths]


def code_of(shop, text):
    done = shop.pl7c("--emit-c", "--with=modbus", "-w", shop.write("a.st", text).name)
    assert done.returncode == 0, done.stderr
    return re.sub(FORM, "", done.stdout).splitlines()


def without_comments_layout(text):
    return re.sub(r"\s*\(\*.*?\*\)", lambda comment: " ".join(comment[0].split()), text, flags=re.S).splitlines()


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("corpus", [programs, manual, models])
def test_blanks_and_case_make_no_difference(shop, corpus, seed):
    dice = random.Random(seed)
    texts = corpus(dice)
    plain, spoilt = formatted(shop, "plain", texts), formatted(shop, "spoilt", [respaced(text, dice) for text in texts])
    for text, one, other in zip(texts, plain, spoilt):
        assert without_comments_layout(one) == without_comments_layout(other)
        assert comments_of(one) == comments_of(text)


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.parametrize("corpus", [programs, manual, models])
def test_comments_and_the_program_are_kept(shop, corpus, seed):
    dice = random.Random(seed)
    texts = [respaced(cluttered(text, dice), dice) for text in corpus(dice)]
    for text, result in zip(texts, formatted(shop, "spoilt", texts)):
        assert comments_of(result) == comments_of(text)
        assert code_of(shop, result) == code_of(shop, text)


def slid(rung, dice):
    """As if up to three names had grown or shrunk."""
    for _ in range(dice.randint(1, 3)):
        at = dice.choice(list(re.finditer(r" *[]}]|--+", rung)))
        moved = "-" * dice.randint(1, 20) if "-" in at[0] else " " * dice.randint(0, 14) + at[0][-1]
        rung = rung[:at.start()] + moved + rung[at.end():]
    return rung


@pytest.mark.parametrize("seed", seeds(1))
def test_a_rung_that_is_mended_is_the_one_that_was_drawn(shop, seed):
    dice = random.Random(seed)
    drawn = re.findall(r"^RUNG.*?END_RUNG\n", random_source(seed, count=300), re.M | re.S)
    rungs = formatted(shop, "plain", [re.sub(r"\(\*.*?\*\)", "", rung) for rung in drawn])
    paths = [shop.write(f"slid/{rank}.st", slid(rung, dice)) for rank, rung in enumerate(rungs)]
    told = shop.pl7c("--format", "--write", *paths).stderr
    mended = {int(rank) for rank in re.findall(r"(\d+)\.st:.*in no other way", told)}
    assert len(mended) > len(rungs) / 10
    for rank in mended:
        assert paths[rank].read_text(encoding="utf-8") == rungs[rank]
