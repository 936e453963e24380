"""No include runs against the order of the folders."""

import os
import re
from pathlib import Path, PurePosixPath

import pytest

from harness import ROOT

pytestmark = pytest.mark.project

# A folder may include itself and those before it. "." is the top of the tree, and each service has a folder in
# services/, which counts as "services/*".
ORDERS = {
    "compiler": ["support", "syntax", "import", "model", "check", "dialects", "lower", "emit", "reports", "editor",
                 "driver", "."],
    "runtime": ["include", "notation", "core", "library", "host/realtime", "host/storage", "host/commands",
                "host/explore", "host/testing", "host", "host/coverage", "host/debugger", "services/common",
                "services/*"],
}
# The later passes see the program only through the model.
BARRED = {(user, used) for user in ("lower", "emit", "reports") for used in ("check", "dialects")}
MADE_BY_CONFIGURE = {"config.h"}
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">]+)', re.MULTILINE)


def folder_of(path: PurePosixPath) -> str:
    """Deeper folders count as their parent, except those of the host and of the services."""
    tree, *folders = path.parent.parts
    is_divided = tree == "runtime" and folders[:1] in (["host"], ["services"])
    return "/".join(folders[:2 if is_divided else 1]) or "."


def rank_of(path: PurePosixPath) -> int | None:
    order, folder = ORDERS[path.parts[0]], folder_of(path)
    if folder not in order and folder.startswith("services/"):
        folder = "services/*"
    return order.index(folder) if folder in order else None


def resolve(root: Path, source: PurePosixPath, bracket: str, name: str) -> PurePosixPath | None:
    """The file that is meant, or None for a header from outside the project."""
    if bracket == "<" and name.startswith("pl7/"):
        return PurePosixPath("runtime/include", name)
    beside = [source.parent] if bracket == '"' else []
    for base in *beside, source.parts[0], *ORDERS, "runtime/include":
        if (root / base / name).is_file():
            return PurePosixPath(os.path.normpath(f"{base}/{name}"))
    # What flex and bison make is not in the tree.
    return PurePosixPath(source.parts[0], name) if beside and name not in MADE_BY_CONFIGURE else None


def may_include(source: PurePosixPath, header: PurePosixPath, is_public: bool) -> bool:
    if source.parts[0] != header.parts[0]:
        return is_public
    user, used = folder_of(source), folder_of(header)
    own_rank, used_rank = rank_of(source), rank_of(header)
    if own_rank is None or used_rank is None:
        return False
    return user == used or (used_rank < own_rank and (user, used) not in BARRED)


def violations(root: Path, tree: str) -> list[str]:
    found = []
    for path in sorted((root / tree).rglob("*.[chyl]")):
        source = PurePosixPath(path.relative_to(root))
        if rank_of(source) is None:
            found.append(f"{source} is in a folder that has no place in the order")
            continue
        for bracket, name in INCLUDE.findall(path.read_text(encoding="utf-8")):
            header = resolve(root, source, bracket, name)
            if header and not may_include(source, header, bracket == "<" and name.startswith("pl7/")):
                found.append(f"{source} may not include {name}")
    return found


@pytest.mark.parametrize("tree", ORDERS)
def test_includes_follow_the_order(tree):
    assert any((ROOT / tree).rglob("*.c"))
    assert violations(ROOT, tree) == []


def write(root: Path, name: str, text: str) -> None:
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_text(text)


@pytest.mark.parametrize("source, include, header, is_allowed", [
    ("compiler/check/a.c", '"model/b.h"', "compiler/model/b.h", True),
    ("compiler/model/a.c", '"check/b.h"', "compiler/check/b.h", False),
    ("compiler/model/a.c", "<check/b.h>", "compiler/check/b.h", False),
    ("compiler/model/a.c", '"../check/b.h"', "compiler/check/b.h", False),
    ("compiler/syntax/a.y", '"model/b.h"', "compiler/model/b.h", False),
    ("compiler/lower/a.c", '"check/b.h"', "compiler/check/b.h", False),
    ("compiler/reports/a.c", '"dialects/pl7/b.h"', "compiler/dialects/pl7/b.h", False),
    ("compiler/emit/a.c", '"reports/b.h"', "compiler/reports/b.h", False),
    ("compiler/emit/a.c", "<pl7/b.h>", "runtime/include/pl7/b.h", True),
    ("compiler/emit/a.c", '"core/b.h"', "runtime/core/b.h", False),
    ("runtime/host/a.c", '"support/b.h"', "compiler/support/b.h", False),
    ("runtime/core/a.c", '"library/b.h"', "runtime/library/b.h", False),
    ("runtime/host/commands/a.c", '"host/storage/b.h"', "runtime/host/storage/b.h", True),
    ("runtime/host/realtime/a.c", '"host/b.h"', "runtime/host/b.h", False),
    ("runtime/services/one/a.c", '"services/common/b.h"', "runtime/services/common/b.h", True),
    ("runtime/services/one/a.c", '"services/two/b.h"', "runtime/services/two/b.h", False),
    ("runtime/services/common/a.c", '"services/two/b.h"', "runtime/services/two/b.h", False),
])
def test_the_check_judges_an_include(tmp_path, source, include, header, is_allowed):
    write(tmp_path, source, f"#include <stdio.h>\n#include {include}\n")
    write(tmp_path, header, "")
    expected = [] if is_allowed else [f"{source} may not include {include[1:-1]}"]
    assert violations(tmp_path, source.partition("/")[0]) == expected


@pytest.mark.parametrize("source", ["compiler/extras/a.c", "runtime/host/extras/a.c"])
def test_the_check_refuses_an_unknown_folder(tmp_path, source):
    write(tmp_path, source, "")
    assert violations(tmp_path, source.partition("/")[0]) == [f"{source} is in a folder that has no place in the order"]
