"""The language server's side of the protocol: its life, wrong messages, positions, encodings and URIs."""

import random

import pytest

from bench.mixed import mixed_application
from editing import definition, editor, hover, references
from harness import PL7C, run
from language_client import Client, Refusal, edited, text_in

TANK = "VAR Level AT %MW10; END_VAR\nLevel := 1;\n"


def code_of(client, method, parameters=None):
    with pytest.raises(Refusal) as refusal:
        client.request(method, parameters)
    return refusal.value.code


def test_the_order_of_its_life(shop):
    client = Client([PL7C, "--lsp", "--stdio"], shop.folder)
    shop.processes.append(client.process)
    client.open("early.st", "Nothing := 1;")
    assert code_of(client, "textDocument/hover") == code_of(client, "shutdown") == -32002
    client.initialize()
    assert client.problems() == {}
    assert code_of(client, "initialize") == -32600
    assert client.request("shutdown") is None
    assert code_of(client, "shutdown") == code_of(client, "textDocument/hover") == -32600
    client.notify("exit")
    assert client.process.wait(30) == 0


@pytest.mark.parametrize("given",
                         ["", 'Content-Length: 17\r\n\r\n{"method":"exit"}', "Content-Length: 99\r\n\r\n{", "Content-"])
def test_an_end_without_shutdown_is_a_failure(given):
    done = run(PL7C, "--lsp", input=given)
    assert (done.returncode, done.stdout, done.stderr) == (1, "", "")


def test_stdio_is_only_for_the_server(shop):
    assert shop.pl7c("--stdio", shop.write("a.st", TANK)).returncode == 2


def test_wrong_messages_are_answered_and_do_no_harm(shop):
    with editor(shop, {"a.st": TANK}) as client:
        for body, code, given_id in [
                (b"{oops", -32700, None), (b"", -32700, None), (b'"\xff"', -32700, None), (b"[" * 5000, -32700, None),
                (b"[]", -32600, None), (b"7", -32600, None), (b'{"id": 5}', -32600, 5),
                (b'{"id": 6, "method": 1}', -32600, 6),
                (b'{"id": {}, "method": "shutdown"}', -32600, None), (b'{"id": "x", "method": "no/such"}', -32601, "x"),
                (b'{"id": 0, "method": "$/such"}', -32601, 0),
                (b'{"id": 7, "method": "textDocument/hover"}', -32602, 7)]:
            client.send(body)
            response = client.response()
            assert (response["error"]["code"], response["id"]) == (code, given_id) and "result" not in response
        for header in b"Other: a\r\n\r\n{}", b"Content-Length: -4\r\n\r\n", b"Content-Length: %d\r\n\r\n" % 2**70:
            client.write(header)
            assert client.response()["error"]["code"] == -32700
        document = {"textDocument": {"uri": client.uri("a.st")}}
        assert code_of(client, "textDocument/hover", {**document, "position": {"line": -1, "character": 0}}) == -32602
        assert code_of(client, "textDocument/rename", {**document, "position": {"line": 1, "character": 0}}) == -32602
        for method in "no/such", "$/cancelRequest", "textDocument/didOpen", "textDocument/didChange":
            client.notify(method, [1])
        client.change("a.st", {"range": 5, "text": "x"}, {}, 3)
        client.send({"id": "unasked", "result": None})
        assert client.ask("hover", "absent.st", position={"line": 0, "character": 0}) is None
        assert client.ask("hover", "a.st", position={"line": 2**31, "character": 2**31}) is None
        assert hover(client, "a.st", "Level :=") == "Level AT %MW10 : WORD"


def test_a_message_may_come_in_pieces_and_with_other_fields(shop):
    with editor(shop, {}) as client:
        header = "content-length: 22\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n\r\n"
        for byte in (header + '{"id":1,"method":"é"}').encode():
            client.write(bytes([byte]))
        assert client.response()["error"] == {"code": -32601, "message": "pl7c does not provide é"}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("name", ["Débit", "De\u0301bit"])
def test_positions_count_utf16_in_the_editors_text(shop, end, name):
    text = f"\ufeff(* 🙂é *) VAR {name} AT %MW1; END_VAR{end}{end}(* 🙂 e\u0301 *)\t{name} := {name} + Nope;{end}"
    with editor(shop, {"a.st": text}) as client:
        found = client.ask("references", "a.st", f"{name}^ + Nope", context={"includeDeclaration": True})
        assert [text_in(text, one["range"]) for one in found] == [name] * 3
        [error] = client.published[client.uri("a.st")]["diagnostics"]
        assert text_in(text, error["range"]) == "Nope"
        formatted = edited(text, client.ask("formatting", "a.st", options={"tabSize": 2, "insertSpaces": True}))
        assert "\t" not in formatted and formatted.count(end) == 3
        assert not {"\r", "\n"} & set(formatted.replace(end, ""))


def test_random_changes_give_the_text_that_the_editor_has(shop):
    dice = random.Random(1)
    pieces = ["Nope", " := ", "1;", "\r\n", "\n", " \r ", "(* 🙂 *)", "é", "%MW0", "\t", "(* \ud83d *)", ""]
    with editor(shop, {"a.st": TANK}) as client:
        for _ in range(150):
            text = client.texts["a.st"]
            places = [at for at in range(len(text) + 1) if text[at - 1:at + 1] != "\r\n"]
            first = dice.randrange(len(places))
            client.replace("a.st", places[first], places[min(first + dice.randrange(3), len(places) - 1)],
                           dice.choice(pieces))
        client.open("untitled:copy", client.texts["a.st"])
        assert client.problems()
        assert client.published[client.uri("a.st")]["version"] == 151
        assert client.published[client.uri("a.st")]["diagnostics"] == client.published["untitled:copy"]["diagnostics"]


def test_changes_apply_in_turn_and_stop_at_the_ends(shop):
    def at(line, start, end):
        return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}

    with editor(shop, {"a.st": TANK}) as client:
        client.change("a.st", {"text": "%MW0 := 1;\r\n%MW1 := 2;"}, {"range": at(0, 8, 99), "text": "One;"},
                      {"range": at(9, 0, 0), "text": " %MW2 := Two;"})
        assert client.problems() == {"a.st": ["One is not declared", "Two is not declared"]}
        client.change("a.st", {"text": "%M0 := \0;"})
        assert "binary" in client.problems()["a.st"][0]
        client.change("a.st", {"text": ""})
        assert client.problems() == {}


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16", "utf-16-be", "utf-8-sig"])
def test_files_on_the_disk_may_be_in_any_encoding(shop, encoding):
    symbols = "(* é *) VAR Débit AT %MW1; (* mesuré *)\r\nEND_VAR\r\n"
    with editor(shop, {"dé %20#/sym é.st": symbols.encode(encoding), "dé %20#/main.st": "Débit := 1;"},
                opened=["dé %20#/main.st"]) as client:
        [found] = client.ask("definition", "dé %20#/main.st", "Débit")
        assert (found["uri"], text_in(symbols, found["range"])) == (client.uri("dé %20#/sym é.st"), "Débit")
        assert hover(client, "dé %20#/main.st", "Débit").endswith("mesuré")


def test_a_uri_comes_back_as_the_client_spelt_it(shop):
    with editor(shop, {"a+b.st": TANK}, opened=[]) as client:
        uri = f"file://localhost{shop.folder}/%61+b%2est"
        client.open(uri, TANK + "Nope := 1;")
        assert client.problems() == {uri: ["Nope is not declared"]}
        assert client.ask("definition", uri, "Level :=")[0]["uri"] == uri


def test_diagnostics_follow_edits_the_disk_and_closing(shop):
    with editor(shop, {"symbols.st": "VAR Level AT %MW10; END_VAR", "main.st": "Level := 1;"},
                opened=["symbols.st"]) as client:
        assert client.receive()["params"] == {"uri": client.uri("symbols.st"), "version": 1, "diagnostics": []}
        client.retype("symbols.st", "Level", "Depth")
        assert client.problems() == {"main.st": ["Level is not declared"]}
        shop.write("main.st", "Depth := Height;")
        assert client.problems() == {"main.st": ["Height is not declared"]}
        (shop.folder / "main.st").unlink()
        assert client.problems() == {}
        client.open("main.st", "Depth := 1; (* (* *)")
        [warning] = client.problems() and client.published[client.uri("main.st")]["diagnostics"]
        assert (warning["severity"], warning["code"]) == (2, "open-comment")
        client.close("symbols.st")
        assert "Depth is not declared" in client.problems()["main.st"]
        client.close("main.st")
        assert client.problems() == {}


def test_a_file_need_not_be_open_and_a_scenario_is_no_source(shop):
    with editor(shop, {"a.st": TANK, "a.scn": "set Level = 1\n"}, opened=["a.scn"]) as client:
        assert client.problems() == {} and client.ask("hover", "a.scn", "Level") is None
        client.texts["a.st"] = TANK
        assert definition(client, "a.st", "Level :=") == ["a.st:1"]


def test_a_client_with_no_capabilities(shop):
    with editor(shop, {"a.st": TANK}, capabilities={}) as client:
        assert client.offers["renameProvider"] is True
        assert client.ask("hover", "a.st", "Level :=")["contents"] == {"kind": "plaintext",
                                                                       "value": "Level AT %MW10 : WORD"}
        outline = client.ask("documentSymbol", "a.st")
        assert [(one["name"], one.get("containerName"), one["location"]["range"]["start"]["line"])
                for one in outline] == [
            ("VAR", None, 0), ("Level", "VAR", 0), ("a", None, 1)]
        edits = client.ask("rename", "a.st", "Level", newName="Depth")["changes"][client.uri("a.st")]
        assert edited(TANK, edits) == TANK.replace("Level", "Depth")
        assert references(client, "a.st", "Level", declarations=False) == ["a.st:2"]
        assert "version" not in client.published[client.uri("a.st")] and client.calls == []


def test_a_client_that_watches_files_is_asked_to(shop):
    watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
    with editor(shop, {"a.st": "Level := 1;"}, capabilities=watching) as client:
        assert client.problems()
        [call] = client.calls
        assert call["params"]["registrations"][0]["method"] == "workspace/didChangeWatchedFiles"
        client.send({"id": call["id"], "result": None})
        shop.write("b.st", "VAR Level : WORD; END_VAR")
        client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": client.uri("b.st"), "type": 1}]})
        assert client.receive()["params"]["diagnostics"] == []


@pytest.mark.unsanitized
def test_edits_of_a_large_text_leave_no_memory_behind(shop):
    with editor(shop, {"a.st": TANK + mixed_application()}) as client:
        sizes = []
        for _ in range(10):
            client.change("a.st", {"text": client.texts["a.st"] + " " * len(sizes)})
            hover(client, "a.st", "Level :=")
            sizes.append(client.resident_megabytes())
        assert sizes[-1] < 1.5 * sizes[0]
