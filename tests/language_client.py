"""A small client of `pl7c --lsp`, for the tests of the protocol and for the benchmark."""

import json
import re
import subprocess
from pathlib import Path
from typing import Any, Sequence

Json = Any

CAPABLE = {
    "textDocument": {"hover": {"contentFormat": ["markdown"]}, "rename": {"prepareSupport": True},
                     "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
                     "publishDiagnostics": {"versionSupport": True}},
    "workspace": {"workspaceEdit": {"documentChanges": True}}}
LINE_END = re.compile(r"\r\n|\r|\n")


class Refusal(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code = error["code"]


def position_of(text: str, index: int) -> Json:
    lines = LINE_END.split(text[:index])
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le", "surrogatepass")) // 2}


def index_of(text: str, position: Json) -> int:
    starts = [0, *(end.end() for end in LINE_END.finditer(text))]
    if position["line"] >= len(starts):
        return len(text)
    start, units = starts[position["line"]], position["character"]
    return start + len(text[start:start + units].encode("utf-16-le")[:2 * units].decode("utf-16-le"))


def text_in(text: str, span: Json) -> str:
    return text[index_of(text, span["start"]):index_of(text, span["end"])]


def edited(text: str, edits: Json) -> str:
    spans = sorted((index_of(text, edit["range"]["start"]), index_of(text, edit["range"]["end"]), edit["newText"])
                   for edit in edits)
    assert all(first[1] <= second[0] for first, second in zip(spans, spans[1:])), "edits overlap"
    for start, end, new in reversed(spans):
        text = text[:start] + new + text[end:]
    return text


class Client:
    def __init__(self, command: Sequence[str | Path], folder: Path) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=folder)
        self.folder = folder
        self.last_id = 0
        self.texts: dict[str, str] = {}
        self.versions: dict[str, int] = {}
        self.published: dict[str, Json] = {}
        self.calls: list[Json] = []

    def write(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def send(self, message: Json) -> None:
        body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.write(b"Content-Length: %d\r\n\r\n" % len(body) + body)

    def receive(self) -> Json:
        assert self.process.stdout
        header = re.fullmatch(rb"Content-Length: (\d+)\r\n\r\n",
                              self.process.stdout.readline() + self.process.stdout.readline())
        assert header, "the server has ended, or has printed something else"
        message = json.loads(self.process.stdout.read(int(header[1])))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        elif "method" in message:
            self.calls.append(message)
        return message

    def response(self) -> Json:
        while "method" in (message := self.receive()):
            pass
        return message

    def notify(self, method: str, parameters: Json = None) -> None:
        self.send({"method": method, "params": parameters})

    def request(self, method: str, parameters: Json = None) -> Json:
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": parameters})
        response = self.response()
        assert response["id"] == self.last_id
        if "error" in response:
            raise Refusal(response["error"])
        return response["result"]

    def initialize(self, capabilities: Json = CAPABLE) -> Json:
        result = self.request("initialize", {"processId": None, "rootUri": None, "capabilities": capabilities})
        self.notify("initialized", {})
        return result["capabilities"]

    def end(self) -> int:
        self.request("shutdown")
        self.notify("exit")
        self.process.communicate()
        return self.process.returncode

    def resident_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1000

    def uri(self, name: str) -> str:
        return name if ":" in name else (self.folder / name).as_uri()

    def open(self, name: str, text: str | None = None) -> None:
        self.texts[name] = (self.folder / name).read_bytes().decode() if text is None else text
        self.versions[name] = 1
        self.notify("textDocument/didOpen",
                    {"textDocument": {"uri": self.uri(name), "languageId": "pl7", "version": 1,
                                      "text": self.texts[name]}})

    def close(self, name: str) -> None:
        del self.texts[name]
        self.notify("textDocument/didClose", {"textDocument": {"uri": self.uri(name)}})

    def change(self, name: str, *changes: Json) -> None:
        self.versions[name] += 1
        self.notify("textDocument/didChange",
                    {"textDocument": {"uri": self.uri(name), "version": self.versions[name]},
                     "contentChanges": changes})

    def replace(self, name: str, start: int, end: int, new: str) -> None:
        text = self.texts[name]
        self.texts[name] = text[:start] + new + text[end:]
        self.change(name, {"range": {"start": position_of(text, start), "end": position_of(text, end)}, "text": new})

    def retype(self, name: str, old: str, new: str) -> None:
        start = self.texts[name].index(old)
        self.replace(name, start, start + len(old), new)

    def ask(self, method: str, name: str, place: str | None = None, **more: Json) -> Json:
        """`place` is a piece of the text, with a ^ at the cursor unless that is at its start."""
        if place is not None:
            index = self.texts[name].index(place.replace("^", "")) + max(place.find("^"), 0)
            more["position"] = position_of(self.texts[name], index)
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": self.uri(name)}, **more})

    def problems(self) -> dict[str, list[str]]:
        """The messages of each file that has any. The server sends them before it answers a request."""
        self.ask("documentSymbol", next(iter(self.texts), "nothing.st"))
        return {uri.removeprefix(self.folder.as_uri() + "/"): [one["message"] for one in sent["diagnostics"]]
                for uri, sent in self.published.items() if sent["diagnostics"]}
