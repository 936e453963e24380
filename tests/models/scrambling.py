"""Spoils the form of a source, and leaves its program as it is."""

import random
import re

COMMENT = r"\(\*.*?\*\)"
STRING = r"'(?:[^'$\n]|\$.)*'"
PIECE = re.compile("|".join([
    COMMENT, STRING, rf"\bRUNG\b(?=(?:\s|{COMMENT})*\|)(?:{COMMENT}|.)*?END_RUNG", r"DIALECT \w+;", r"\s+",
    r"%[A-Z_]*(?:\\[\d.]*\\|\{[\d.]*\})?\d*(?: *\. *(?:\d+|MOD|ERR|IN|OUT)\b)*",
    r"(?:D|DT|DATE|DATE_AND_TIME|TOD|TIME_OF_DAY)#[-\w:]+", r"ADR#[\w.{}\\]*",
    r"(?:T#|TIME#)?\d[\d.]* +(?:ms|s|mn|min|h)\b", r"\d[\d_]*\.[\d_]*(?:E[-+]?\d+)?\w*", r"\w*#[\w.]*",
    r"(?<=\()[NRF]\[", r"\w+", r":=|=>|<>|<=|>=|\*\*|=\*=|-\*-", "."]), re.S | re.I)
KEYWORD = re.compile(r"%.*|END_(IF|WHILE|REPEAT|FOR|VAR|STEP|ACTION|TRANSITION|SECTION)|IF|THEN|ELSE|ELSIF"
                     r"|WHILE|DO|FOR|TO|REPEAT|UNTIL|AND|OR|XOR|NOT|TRUE|FALSE|VAR|VAR_INPUT|AT|LDN?|ANDN|ORN")


def comments_of(source: str) -> list[list[str]]:
    """The words of each."""
    return [found.split() for found in re.findall(f"{STRING}|{COMMENT}", source, re.S) if found.startswith("(")]


def is_rung(piece: str) -> bool:
    return piece.upper().endswith("END_RUNG")


def respaced(source: str, dice: random.Random) -> str:
    """Other blanks, indentation and case of keywords. Lines stay lines."""
    def blanks(least: int) -> str:
        return "".join(dice.choices(" \t", [5, 1], k=dice.randint(least, 3)))

    text = ""
    for piece in PIECE.findall(source):
        if piece.isspace():
            text += "".join(blanks(0) + "\n" for _ in range(piece.count("\n"))) + blanks("\n" not in piece)
        elif is_rung(piece):
            text += re.sub(r"(?m)^ *(?=\|)", lambda _: blanks(0), piece)
        else:
            text += dice.choice([str.lower, str.title, str.upper])(piece) if KEYWORD.fullmatch(piece) else piece
            text += blanks(0)
    return text


def cluttered(source: str, dice: random.Random) -> str:
    """Comments between any two tokens, and line ends inside statements."""
    def comment(*kinds: str) -> str:
        return dice.choice(kinds).format(dice.randrange(1000))

    text = ""
    pieces = PIECE.findall(source)
    for rank, piece in enumerate(pieces):
        if is_rung(piece):
            piece = re.sub(r"(?m)(?<=[)+|]|G)$(?=\n *[|E])",
                           lambda _: comment("", "", " (* {} *)", "(* {}\n | *)"), piece)
        text += piece
        if dice.random() < 0.15:
            rest = next((later for later in pieces[rank:rank + 60] if later == ";" or "\n" in later), "")
            may_break = rest == ";" and not piece.isspace() and pieces[rank + 1:rank + 2] != ["]"]
            breaks = ["\n", "\n\n(* {} *)", " (* {}\n  à *)\n"] if may_break else []
            text += comment("(*{}*)", " (* it's {}: END_IF; *) (**) ", *breaks)
    return text
