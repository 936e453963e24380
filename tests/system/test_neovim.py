"""The language server through a real client: headless Neovim, set up with the manual's own lines."""

import os
import re
import shutil
from pathlib import Path

from harness import PL7C, ROOT, require, succeed


def test_a_session(shop):
    require("nvim")
    [setup] = re.findall(r"^```lua\n(.*?)^```$", (ROOT / "docs/editors.md").read_text(encoding="utf-8"), re.M | re.S)
    for name in "bottling", "mixer":
        shutil.copytree(ROOT / "examples" / name, shop.folder / name, copy_function=shutil.copyfile)
    homes = {f"XDG_{kind}_HOME": str(shop.folder / "home") for kind in ("CONFIG", "CACHE", "DATA", "STATE")}
    succeed("nvim", "--headless", "-n", "-i", "NONE", "-u", shop.write("init.lua", setup), "-c",
            f"luafile {Path(__file__).with_name('neovim_session.lua')}", cwd=shop.folder,
            env={**os.environ, **homes, "PATH": f"{PL7C.parent}:{os.environ['PATH']}"})
    for pattern, old, new in [("bottling/[1-5]*", "Must_fill", "Doit_être_rempli"),
                              ("mixer/*.ld", "Start_button", "Start_the_whole_batch")]:
        before, after = (succeed(PL7C, "--xref", *sorted(folder.glob(pattern))).stdout
                         for folder in (ROOT / "examples", shop.folder))
        assert new in after and re.sub(rf"\b{old}\b", new, before).split() == after.replace(
            str(shop.folder), str(ROOT / "examples")).split()
