"""The README, docs/ and man/: their examples run, their links lead somewhere, and they list every option."""

import os
import re
import shutil

import pytest

from harness import PL7C, ROOT, require, require_header, run, succeed, wait_for
from monitoring import Monitor, build_with_monitor

PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def examples():
    """Each program, with the scenario and console blocks that follow it."""
    found = []
    for page in PAGES:
        for block in BLOCK.finditer(text_of(page)):
            if block[1] in ("pl7", "pc3000"):
                line = text_of(page).count("\n", 0, block.start()) + 1
                found.append(pytest.param(block[1], block[2], [], id=f"{page}:{line}"))
            elif block[1] in ("scenario", "failing", "console") and found and found[-1].id.startswith(page):
                found[-1].values[2].append((block[1], block[2]))
    return found


def shell(shop, command):
    return succeed("sh", "-c", command, cwd=shop.folder, env={**os.environ, "PATH": f"{PL7C.parent}:{os.environ['PATH']}"})


@pytest.mark.parametrize("dialect, program, sequel", examples())
def test_example(shop, dialect, program, sequel):
    flags = [] if program.startswith("DIALECT") else [f"--dialect={dialect}"]
    if not sequel:
        succeed(PL7C, "--check", *flags, shop.write("a.st", program))
        return
    if "DEVICE" in program:
        require_header("modbus/modbus.h")
        flags.append("--with=modbus")
    plc, scenario = shop.build(program, *flags), ""
    for kind, text in sequel:
        if kind == "scenario":
            shop.expect(plc, scenario := text)
            continue
        if kind == "failing":
            assert shop.play(plc, scenario := text).returncode == 1
            continue
        for name in re.findall(r"\w+\.(?:st|scn)\b", text):
            shop.write(name, program if name.endswith(".st") else scenario)
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
            assert shell(shop, command).stdout == shown


def test_the_sample_diagnostic(shop):
    shown = BLOCK.search(text_of("docs/diagnostics.md"))[2]
    shop.write("tank.st", "VAR\n  Level AT %MW10;\nEND_VAR\n" + shown.splitlines()[1] + "\n")
    assert shop.pl7c("--check", "tank.st").stderr == shown


def test_the_sample_requests_to_the_monitor(shop):
    monitor = Monitor(shop, build_with_monitor(shop, ROOT / "examples/garland/garland.gr7"))
    command, values = re.findall(r"^curl -d '(.*)' http://[\d.:]+(/\S+)\n(.*)", text_of("docs/monitor.md"), re.M)
    assert monitor.request(command[1], command[0]).text.strip() == command[2]
    wait_for(lambda: monitor.request(values[1], values[0]).text.strip() == values[2], "the lamp")


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", text_of(page))):
        target = (ROOT / page).parent / path if path else ROOT / page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    assert [page for page in PAGES[1:] if f"({page})" not in text_of("README.md")] == []


def test_teachers_are_shown_every_example_that_has_a_scenario():
    folders = [path.parent.name for path in ROOT.glob("examples/*/*.scn") if path.stem == path.parent.name]
    assert sorted(re.findall(r"\(\.\./examples/([\w-]+)\)", text_of("docs/teaching.md"))) == sorted(folders)


def plain(page):
    return text_of(f"man/{page}").replace("\\-", "-").replace("\\&", "")


def man_examples(page):
    return "".join(re.findall(r"^\.EX\n(.*?)^\.EE", plain(page), re.M | re.S))


@pytest.mark.parametrize("page", ["pl7c.1", "pl7c-plc.1", "pl7.7"])
def test_man_page_is_well_formed(page):
    require("man")
    done = run("man", "--warnings", "-l", ROOT / "man" / page, env={**os.environ, "LC_ALL": "C.UTF-8"})
    assert (done.returncode, done.stderr) == (0, "") and "SEE ALSO" in done.stdout


def test_the_commands_in_the_man_pages_run(shop):
    for name in ("motor.st", "motor.scn"):
        shutil.copy(ROOT / "examples/motor" / name, shop.folder)
    for command in (man_examples("pl7c.1") + man_examples("pl7c-plc.1")).splitlines():
        shell(shop, command)
    assert (shop.folder / "motor.vcd").exists() and (shop.folder / "kept/state").exists()


def test_the_language_page_is_one_program(shop):
    shop.expect(shop.build(man_examples("pl7.7")), "set %M0 = 1\nset Cell = 1\nscan 2\nexpect %MW11 = 1\nexpect %Q2.1 = 1\n")


def options_in(text):
    return set(re.findall(r"(?<!\w)--[a-z][a-z-]*", text))


def test_the_man_pages_have_every_option_and_command(shop):
    require_header("modbus/modbus.h")
    require_header("microhttpd.h")
    plc = shop.build("INC %MW0;\n", "--with=modbus,monitor")
    assert options_in(succeed(PL7C, "--help").stdout) <= options_in(plain("pl7c.1"))
    assert options_in(succeed(plc, "--help").stdout) <= options_in(plain("pl7c-plc.1"))
    for line in shop.expect(plc, "help\n").splitlines():
        assert line.split()[0] in plain("pl7c-plc.1") and f"`{line.split()[0]}" in text_of("docs/scenarios.md")
