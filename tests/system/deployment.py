"""What the tests of deployment share: an installed pl7c, the examples, and state files."""

import os
import shutil
import struct
import zlib
from pathlib import Path

from harness import BUILD, IS_SANITIZED, PL7C, ROOT, succeed

SANITIZERS = ["-fsanitize=address,undefined"] if IS_SANITIZED else []


def environment(**settings):
    return {**os.environ, **{name: str(value) for name, value in settings.items()}}


def install(folder):
    """Stages an installation, and returns its pl7c."""
    succeed("make", "-C", BUILD, "install", f"DESTDIR={folder}")
    return next(Path(folder).rglob("bin/pl7c"))


def make_example(shop, name, *arguments, pl7c=PL7C, **options):
    """Runs an example's own Makefile on a copy."""
    if not (shop.folder / name).exists():
        shutil.copytree(ROOT / "examples" / name, shop.folder / name, copy_function=shutil.copyfile)
        (shop.folder / name).chmod(0o755)
    return succeed("make", "-sB", f"PL7C={pl7c} -Werror", *arguments, cwd=shop.folder / name, **options)


def seal(magic, body, version=1):
    """A file in the envelope that docs/deploy.md describes."""
    whole = magic + struct.pack("<II", version, len(body) + 20) + body
    return whole + struct.pack("<I", zlib.crc32(whole))


class State:
    """A state file, read as docs/deploy.md describes it."""

    def __init__(self, content):
        self.body = content[16:-4]
        self.version = content[8]
        assert content == seal(b"PL7STATE", self.body, self.version)
        self.system_words = struct.unpack_from("<256H", content, 24)
        self.time, self.generation, self.mode = struct.unpack_from("<qQB", content, 680)
        self.records, at = {}, 704
        while at < len(content) - 4:
            end = content.index(0, at)
            part, size, stored = struct.unpack_from("<BII", content, end + 1)
            self.records[content[at:end].decode(), part] = content[end + 10:end + 10 + stored].ljust(size, b"\0")
            at = end + 10 + stored

    def word(self, number):
        return struct.unpack_from("<h", self.records["%MW", 0], 2 * number)[0]

    def double(self, number):
        return struct.unpack_from("<i", self.records["%MW", 0], 2 * number)[0]


def saved_state(folder):
    """The last finished save, or None while there is none or it is being replaced."""
    try:
        return State((folder / "state").read_bytes())
    except FileNotFoundError:
        return None
