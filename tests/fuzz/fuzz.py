"""Builds the libFuzzer targets under ASan and UBSan, and runs each for a time.

The corpus grows from run to run in BUILD/tests/fuzzing/TARGET/, and an input that fails is left there too.
To see it fail again, give it to the `fuzzer` beside it.
"""

import argparse
import hashlib
import os
import re
import runpy
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SAMPLES = runpy.run_path(str(HERE.parent / "m221_projects.py"))["SAMPLES"]
# Tracing comparisons would take half of the time, to find words that the dictionary has.
SANITIZERS = ["-fsanitize=fuzzer,address,undefined,float-cast-overflow", "-fno-sanitize-recover=all",
              "-fno-sanitize-coverage=trace-cmp"]
COMPILER_TARGETS = ["source", "export", "symbols", "project"]
# These are linked with an application, the plant, of which each dialect has one.
RUNTIME_TARGETS = ["scenario-pl7", "scenario-pc3000", "state-pl7", "state-pc3000"]
# These take a service's requests, with those of its files that need no library.
SERVICE_TARGETS = ["modbus_tcp-pl7", "modbus_rtu-pl7", "unite_tcp-pl7", "unitelway-pl7", "monitor-pl7"]
COMMON = [f"common/{name}.c" for name in ("areas", "guard", "tcp_header")]
MODBUS = COMMON + [f"modbus/{name}.c" for name in ("identity", "memory", "options", "reply", "validation", "*_frames")]
UNITE = COMMON + [f"common/{name}.c" for name in ("serial*", "servers", "tcp_server", "times")] + ["unite/*.c"]
MONITOR = [f"monitor/{name}.c"
           for name in ("commands", "guard", "journal", "json", "options", "snapshot", "status", "trend", "values")]
REQUESTS = ["01 0000 0010", "02 0001 0009", "03 0000 0004", "04 0002 0001", "05 0001 ff00", "06 0001 1234", "2b 0e 01 00",
            "0f 0000 000a 02 ff03", "10 0000 0002 04 0001 0002", "16 0001 00f2 0025", "17 0000 0002 0001 0001 02 0005"]
UNITE_REQUESTS = ["00 07 0100", "01 07 0800", "04 07 0000", "06 07 3200", "10 07 0100 01", "15 07 0000 0a00", "0f 07", "4f 07",
                  "46 07 0200 10101010", "36 07 6808 0000 0200", "37 07 6807 0a00 0100 d204", "36 07 8001 0300 0100", "25 07",
                  "37 07 8001 0300 0100 00 02 43 32 17 24 11 04 20", "fa 07 0102"]
SERVICE_FILES = {"modbus_tcp": MODBUS, "modbus_rtu": MODBUS, "unite_tcp": UNITE, "unitelway": UNITE, "monitor": MONITOR}
LIBRARIES = {"pl7": ["library/*.c"], "pc3000": ["library/pc3000/*.c", "library/decimal.c"]}


def files(folder: Path, *patterns: str) -> list[Path]:
    return sorted(path for pattern in patterns for path in folder.glob(pattern))


def samples(*suffixes: str) -> list[bytes]:
    folders = ROOT / "examples", ROOT / "tests/programs", HERE / "seeds"
    return [path.read_bytes() for folder in folders for path in files(folder, *(f"**/*.{end}" for end in suffixes))]


def wrong_programs() -> list[bytes]:
    cases = b"".join(path.read_bytes() for path in files(ROOT, "tests/errors/*.cases"))
    return re.split(rb"(?m)^=== .*\n", re.sub(rb"(?m)^ *\^ .*\n", b"", cases))[1:]


def with_checksum(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return frame + crc.to_bytes(2, "little")


def is_fresh(output: Path) -> bool:
    rule = output.with_suffix(".d")
    if not output.exists() or not rule.exists():
        return False
    inputs = map(Path, rule.read_text().replace("\\\n", "").split()[1:])
    return all(path.exists() and path.stat().st_mtime < output.stat().st_mtime for path in inputs)


@dataclass(frozen=True)
class Fuzzer:
    target: str
    build: Path  # where make has run
    workspace: Path  # fuzzers that share one share their objects
    optimisation: str = "-O1"

    @property
    def reader(self) -> str:
        return self.target.partition("-")[0]

    @property
    def dialect(self) -> str:
        return self.target.partition("-")[2]

    @property
    def folder(self) -> Path:
        return self.workspace / self.target

    @property
    def corpus(self) -> Path:
        return self.folder / "corpus"

    def compile_plant(self, output: Path, *flags: str) -> Path:
        subprocess.run([self.build / "compiler/pl7c", f"--dialect={self.dialect}", "-g", *flags,
                        HERE / f"seeds/plant-{self.dialect}.st", "-o", output], check=True)
        return output

    def saved_states(self) -> list[bytes]:
        with tempfile.TemporaryDirectory() as scratch:
            plc, state = self.compile_plant(Path(scratch, "plc")), Path(scratch, "state")
            subprocess.run([plc, "--state", state, "--scenario", HERE / f"seeds/plant-{self.dialect}.scn"],
                           check=True, stdout=subprocess.DEVNULL)
            return [path.read_bytes() for path in files(state, "*")]

    def seeds(self) -> list[bytes]:
        """Without the long comments, on which mutations would be wasted."""
        if self.reader == "source":
            programs = samples("st", "il", "gr7", "ld") + wrong_programs()
            return [re.sub(rb"\(\*[^*]{20,}\*\)", b"", text) for text in programs]
        if self.reader == "project":
            # The size picks the goal and the options, so each comes in five sizes.
            return [text.encode() + b"\n" * extra for text in SAMPLES.values() for extra in range(5)]
        if self.reader == "symbols":
            return samples("scy", "tsv", "fef")
        if self.reader == "modbus_tcp":
            return [bytes([0, 1, 0, 0, 0, len(pdu) + 1, 1]) + pdu for pdu in map(bytes.fromhex, REQUESTS)]
        if self.reader == "modbus_rtu":
            frames = [with_checksum(bytes.fromhex("01" + request)) for request in REQUESTS]
            return [*frames, b"".join(frames)]
        if self.reader == "unite_tcp":
            packets = [bytes.fromhex(envelope + request) for request in UNITE_REQUESTS
                       for envelope in ("f0 2880 0190", "f1 2880 0190 0910")]
            return [bytes([0, 0, 0, 1, 0, len(packet) + 1, 0]) + packet for packet in packets]
        if self.reader == "unitelway":
            messages = [bytes.fromhex("20 00fe 000000" + request) for request in UNITE_REQUESTS]
            frames = [b"\x10\x02\x01" + bytes([len(data), *data]).replace(b"\x10", b"\x10\x10") for data in messages]
            return [frame + bytes([sum(frame) % 256]) for frame in frames]
        if self.reader == "monitor":
            commands = (HERE / f"seeds/plant-{self.dialect}.scn").read_bytes().splitlines()
            return [*commands, b"%MW0:4\n%M0\n%MW1[%MW0]", b"0\n%MW0\n%M1", b"localhost:80", b"[::1]:80"]
        if self.reader == "scenario":
            return [re.sub(rb"(?m)^#.*\n", b"", text) for text in samples("scn")]
        return samples("fef") if self.reader == "export" else self.saved_states()

    def sources(self) -> list[Path]:
        own = files(HERE, f"{self.reader}.c", "passes.c" if self.target in COMPILER_TARGETS else "power.c")
        own += [] if self.reader in ("state", "modbus_tcp", "modbus_rtu", "unite_tcp", "unitelway") else [HERE / "mutator.c"]
        if self.target in SERVICE_TARGETS:
            own += [HERE / "serving.c", *files(ROOT / "runtime/services", *SERVICE_FILES[self.reader])]
        if self.target in COMPILER_TARGETS:
            made = files(self.build / "compiler/syntax", "grammar.c", "scanner.c")
            return sorted({*own, *made, *files(ROOT, "compiler/*/**/*.c", "runtime/notation/*.c")})
        runtime = files(ROOT / "runtime", "core/*.c", "host/**/*.c", "notation/*.c", *LIBRARIES[self.dialect])
        replaced = {"interrupts.c", "cards.c"} if self.reader == "state" else {"interrupts.c"}
        replaced.add("stations.c")  # it needs a table that only a program with stations has
        return [*own, self.compile_plant(self.folder / "plant.c", "--emit-c"),
                *(path for path in runtime if path.name not in replaced and path.parent.name not in ("coverage", "debugger"))]

    def compile_object(self, source: Path) -> Path:
        output = self.workspace / f"objects{self.optimisation}" / f"{source.parent.name}-{source.stem}.o"
        output.parent.mkdir(exist_ok=True)
        folders = ROOT / "compiler", self.build / "compiler", ROOT / "runtime", ROOT / "runtime/include"
        macros = ["_GNU_SOURCE", "CHUNK_SIZE=0", "main=plc_main",
                  *(f'PL7C_{name}=""' for name in ("BINDIR", "LIBDIR", "DATADIR", "SOURCE_TREE"))]
        if not is_fresh(output):
            subprocess.run(["clang", "-std=c11", self.optimisation, "-gline-tables-only", *SANITIZERS,
                            *(f"-D{macro}" for macro in macros), *(f"-I{folder}" for folder in folders),
                            "-MMD", "-c", source, "-o", output], check=True)
        return output

    def prepare(self) -> None:
        self.corpus.mkdir(parents=True, exist_ok=True)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(pool.map(self.compile_object, self.sources()))
        wrapping = ["-Wl,--wrap=pl7_execute,--wrap=pl7_run_cycles,--wrap=fork"] if self.reader == "scenario" else []
        wrapping += ["-Wl,--wrap=pl7_call"] if self.target in SERVICE_TARGETS else []
        subprocess.run(["clang", *SANITIZERS, *objects, *wrapping, "-lexpat", "-ljansson", "-lm",
                        "-o", self.folder / "fuzzer"], check=True)
        for seed in self.seeds():
            (self.corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)

    def command(self, *flags: str) -> list[str]:
        longest = 10000 if self.reader in ("state", "project") else 4096  # a page of an archive is 4 KiB
        return [str(self.folder / "fuzzer"), f"-dict={HERE / 'pl7.dict'}", f"-max_len={longest}", "-timeout=60",
                "-close_fd_mask=3", "-print_final_stats=1", f"-artifact_prefix={self.folder}/", *flags,
                str(self.corpus)]


def main() -> int:
    targets = COMPILER_TARGETS + RUNTIME_TARGETS + SERVICE_TARGETS
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder in which make has run")
    parser.add_argument("--target", choices=targets, action="append", help="each in turn by default")
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    given = parser.parse_args()
    build = given.build.resolve()
    for target in given.target or targets:
        fuzzer = Fuzzer(target, build, build / "tests/fuzzing")
        fuzzer.prepare()
        command = fuzzer.command(f"-max_total_time={given.seconds}", "-entropic_scale_per_exec_time=1")
        if subprocess.run(command, check=False).returncode:
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
