"""What the tests of the language server share."""

from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

from harness import PL7C
from language_client import CAPABLE, Client, edited


@contextmanager
def editor(shop, files, *arguments, opened=None, capabilities=CAPABLE):
    """Writes the files and opens those named, or else all. The server must end well, and so without leaks."""
    for name, text in files.items():
        shop.write(name, text)
    client = Client([PL7C, "--lsp", *arguments], shop.folder)
    shop.processes.append(client.process)
    client.offers = client.initialize(capabilities)
    for name in files if opened is None else opened:
        client.open(name)
    yield client
    assert client.end() == 0


def name_of(client, uri):
    return str(Path(unquote(uri.removeprefix("file://"))).relative_to(client.folder))


def lines(client, locations):
    return [f"{name_of(client, one['uri'])}:{one['range']['start']['line'] + 1}" for one in locations or []]


def hover(client, name, place):
    found = client.ask("hover", name, place)
    return found and found["contents"]["value"].replace("```pl7\n", "").replace("\n```", "")


def definition(client, name, place):
    return lines(client, client.ask("definition", name, place))


def references(client, name, place, declarations=True):
    return lines(client, client.ask("references", name, place, context={"includeDeclaration": declarations}))


def labels(client, name, place):
    return [item["label"] for item in (client.ask("completion", name, place) or {"items": []})["items"]]


def renamed(client, name, place, new):
    """The new text of each file that changes."""
    changes = client.ask("rename", name, place, newName=new)["documentChanges"]
    edits = {name_of(client, change["textDocument"]["uri"]): change["edits"] for change in changes}
    return {file: edited(client.texts.get(file) or (client.folder / file).read_text(), edits[file]) for file in edits}
