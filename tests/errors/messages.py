"""Reads the diagnostics that pl7c prints."""

import re
from typing import NamedTuple

HEAD = re.compile(r"^(\S+):(\d+):(\d+): (error|warning): (.*)$", re.MULTILINE)


class Message(NamedTuple):
    file: str
    line: int
    column: int
    kind: str
    text: str


def messages_of(done):
    return [Message(file, int(line), int(column), kind, text)
            for file, line, column, kind, text in HEAD.findall(done.stderr)]


def only_message(done):
    messages = messages_of(done)
    assert len(messages) == 1, done.stderr
    return messages[0]
