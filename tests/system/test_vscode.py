"""The VS Code extension, as `make vsix` packs it."""

import fcntl
import json
import re
import zipfile

import pytest

from harness import BUILD, PL7C, ROOT, missing, require, run, succeed

pytestmark = pytest.mark.project

SCRIPTS = ROOT / "tests/system/vscode"
VERSION = re.search(r"AC_INIT\(\[pl7c\], \[(.*?)\]", (ROOT / "configure.ac").read_text())[1]


@pytest.fixture(scope="module")
def extension(tmp_path_factory):
    require("node", "npm")
    folder = tmp_path_factory.mktemp("vsix")
    with open(BUILD / "Makefile") as lock:  # other workers pack it too
        fcntl.flock(lock, fcntl.LOCK_EX)
        done = run("make", "-s", "-C", BUILD, "vsix")
    if re.search("ENOTFOUND|EAI_AGAIN|ECONNREFUSED", done.stderr):
        missing("what make vsix fetches")
    assert done.returncode == 0, done.stderr
    zipfile.ZipFile(BUILD / f"pl7-{VERSION}.vsix").extractall(folder)
    return folder / "extension"


def tokenize(extension, language, texts):
    """For each text, its tokens that are not blank, each with its innermost scope."""
    done = succeed("node", SCRIPTS / "tokenize.js", extension, BUILD / "vsix-work/extension/node_modules", language,
                   input=json.dumps(texts))
    return [[(text.strip(), scopes[-1].removesuffix(".pl7")) for text, scopes in tokens if text.strip()]
            for tokens in json.loads(done.stdout)]


def check_marked(extension, language, cases):
    """Each case is a text in which «» marks one token, and how the scope of that token begins."""
    results = tokenize(extension, language, [re.sub("[«»]", "", text) for text, _ in cases])
    wrong = []
    for (text, scope), tokens in zip(cases, results, strict=True):
        marked = re.search("«(.*)»", text)[1]
        if not any(token == marked and found.startswith(scope) for token, found in tokens):
            wrong.append((text, scope, tokens))
    assert wrong == []


def test_the_package_holds_what_its_manifest_names_and_no_tools(extension):
    manifest = json.loads((extension / "package.json").read_text())
    parts = manifest["contributes"]
    for path in [each.get("path") or each["configuration"] for each in parts["languages"] + parts["grammars"]]:
        assert json.loads((extension / path).read_text())
    assert (extension / manifest["main"]).is_file() and manifest["version"] == VERSION
    assert manifest["extensionKind"] == ["workspace"]  # or under WSL it could run on Windows
    assert parts["configurationDefaults"]["[pl7]"]["editor.insertSpaces"]  # a tab in a rung is an error
    modules = {path.name for path in (extension / "node_modules").iterdir()}
    assert "vscode-languageclient" in modules and not modules & {"@vscode", *manifest["devDependencies"]}
    suffixes = {suffix for each in parts["languages"] for suffix in each["extensions"]}
    assert suffixes == {".st", ".il", ".ld", ".gr7", ".pl7", ".scn"}


def test_sources_are_highlighted(extension):
    rung = "RUNG\n|--{}\nEND_RUNG".format
    check_marked(extension, "pl7", [
        ("(* a\n«IF x»\n*)", "comment"), ("(* a *) «if» x THEN", "keyword.control"),
        ("a := 'it«$'»s';", "constant.character"), ("a := '«(* IF»'; ", "string"), ("a := 'b\n«IF»", "keyword"),
        ("«%I1.0»", "support.type"), ("«%IW\\0.2.3\\0.1»", "support.type"), ("«%X2.IN».T", "support.type"),
        ("«%I1.MOD.ERR»", "support.type"), ("%MW0:«X3»", "variable.other.property"), ("«%L3»:", "entity.name.label"),
        ("%TM0.«Q»", "variable.other.property"), ("«Débit_2» := 1;", "variable.other"),
        ("a := «16#FF00»;", "constant.numeric"), ("a := «1.5e-3»;", "constant.numeric"), ("«10ms»", "constant.numeric"),
        ("«T#1h_30m»", "constant.numeric"), ("«ADR#{2.4}SYS»", "constant.numeric"), ("a «:=» b", "keyword.operator"),
        ("a := «SQRT»(b);", "entity.name.function"), ("«R»(1, 2);", "entity.name.function"),
        ("SECTION «Filling»", "entity.name.function"),
        ("INITIAL_STEP «0»: END_STEP", "entity.name"), ("TRANSITION FROM 0 «TO» (1, M0) := a;", "keyword"),
        ("! (* a *) %L1: «LD» a", "keyword.other.instruction"), ("«AND»( %M0", "keyword.other.instruction"),
        ("[«INC» %MW0]", "keyword.other.instruction"), ("«??? fill this in»", "invalid"),
        (rung("«[/» a ]--( b )"), "keyword.control.contact"), (rung("«[P» a ]"), "keyword.control.contact"),
        (rung("[ «P» ]"), "variable"), (rung("[«N» > 5]"), "variable"), (rung("«(S» b )"), "keyword.control.coil"),
        (rung("«(#»)"), "keyword.control.coil"), (rung("[ %MW0[%MW1] > 5 ]«--+--»( b )"), "punctuation"),
        (rung("«CU»{ Boxes }D"), "entity.other"), (rung("CU{ Boxes }«D»--( b )"), "entity.other"),
        (rung("( b ) (*«a»*)"), "comment"), (rung("[ a\n|") + "\n«IF»", "keyword.control")])


def test_a_word_that_is_not_reserved_is_a_name_where_it_is_used_as_one(extension):
    check_marked(extension, "pl7", [(text, "variable.other") for text in [
        "«Start» AT %I1.0;", "IF «Start» AND Stop THEN", "IF Start OR «Stop» THEN", "«Step» := 1;", "«Step» AT %MW0;",
        "«Post» := 1;", "«Event» AT %M0;", "«S» := 1;", "«R», S : WORD;", "«N» := 1;", "«In» AT %I1.0;", "a := «Time»;",
        "«Rung» := 1;", "«Port» AT %MW0;", "a := «Re» + 1;", "«Exit» := 1;", "LD «Up»", "«Iffy» := 1;",
        "«Endé» := 1;", "WHILE «Down» DO"]])


def table(path, name):
    return re.search(rf"\b{name}\[\] = (.*?)\}};", (ROOT / path).read_text(), re.S)[1]


def quoted(text):
    return set(re.findall(r'"([A-Z][A-Z_]*)"', text))


def keywords():
    """Each of the compiler's words, in a text where it is one."""
    words = table("compiler/syntax/keywords.c", "WORDS")
    units = set(re.findall(r"\bUNIT\((\w+)", words))
    mistakes = {"ELSEIF", "ELIF", "CASE", "END_CASE"}
    grammar = quoted(words) | set(re.findall(r"(?:KEYWORD|OPENER)\((\w+)", words)) | units
    grammar = (grammar | {f"END_{unit}" for unit in units}) - mistakes
    listing = table("compiler/check/il.c", "MNEMONICS")
    mnemonics = quoted(listing)
    for macro, endings in ("WITH_MODIFIERS", ["N", "R", "F"]), ("WITH_CONDITIONS", ["C", "CN"]):
        mnemonics |= {stem + ending for stem in re.findall(rf'{macro}\("(\w+)', listing) for ending in endings}
    alone = {word for word in mnemonics if re.fullmatch("N|M..|RET.*|END.*|HALT|NOP|OUT_BLK", word)}
    items = re.findall(r'keyword, "(\w+)"', "".join(path.read_text() for path in (ROOT / "compiler/check").glob("*.c")))
    uses = {word: f"«{word}» a" for word in
            grammar | mnemonics | quoted(table("compiler/dialects/pl7/statements.c", "PL7_VERBS")) | set(items)}
    uses |= {word: f"«{word}»" for word in alone | {"RETURN", "EXIT", "RUNG"}}
    uses |= {word: f"«{word}» a:" for word in ("STEP", "INITIAL_STEP", "MACRO_STEP", "ACTION")}
    for dialect in "pl7", "pc3000":
        uses |= {word: f"a : «{word}»;" for word in quoted(table(f"compiler/dialects/{dialect}/types.c", "TYPE_NAMES"))}
    numbered = {word: f"«{word}1»" for word in quoted(table("compiler/dialects/m221/instructions.c", "STEMS"))}
    return numbered | uses | {"AT": "a «AT» %M0", "TRANSITION": "«TRANSITION» FROM", "FROM": "TRANSITION «FROM»",
                              "END_RUNG": "RUNG\n«END_RUNG»"}


def test_the_grammar_has_the_words_of_the_compiler_and_no_others(extension):
    uses = keywords()
    check_marked(extension, "pl7", [(text, ("keyword", "storage", "constant.language")) for text in uses.values()])
    without_escapes = re.sub(r"\\p\{.\}|\\.", " ", " ".join(patterns(extension, "pl7")))
    assert set(re.findall("[A-Z][A-Z_]*", without_escapes)) == set(uses)


def patterns(extension, language):
    found = []
    json.loads((extension / f"syntaxes/{language}.json").read_text(),
               object_hook=lambda rule: found.extend(rule[key] for key in ("match", "begin", "end") if key in rule))
    return found


def test_the_grammar_has_the_commands_of_the_interpreter_and_no_others(extension):
    rows = re.findall(r'\{"([a-z]+)", "([^"]*)"', table("runtime/host/commands/command.c", "COMMANDS") +
                      "".join(path.read_text() for path in ROOT.glob("runtime/services/*/commands.c")))
    listed = {word for pattern in patterns(extension, "pl7-scenario")
              for choice in re.findall(r"\^\\s\*\((.*?)\)", pattern) for word in choice.split("|")}
    assert listed == {name for name, _ in rows}
    check_marked(extension, "pl7-scenario", [
        *((f"«{name}» a", "keyword.control.command") for name, _ in rows),
        *((f"{name} a «{word}» 1", ("keyword", "constant.language"))
          for name, arguments in rows for word in re.findall("[a-z]+", arguments))])


def test_scenarios_are_highlighted(extension):
    check_marked(extension, "pl7-scenario", [
        ("set a = «16#FF» # b", "constant.numeric"), ("set a = 1 «# b»", "comment"), ("«# set»", "comment"),
        ("set a = '«b # c»'", "string"), ("expect «%Q2.0» = 1", "support.type"), ("run «2s»", "constant.numeric"),
        ("expect «state» = RUN", "variable.language"), ("expect state = «HALT»", "constant.language"),
        ("pulse «Stop»", "variable.other"), ("set «start» = 1", "variable.other"), ("never a «AND» b", "keyword"),
        ("expect «output» %Q2.0 = 0", "keyword"), ("test it «stops»", "entity.name"), ("echo «AND»", "string"),
        ("clock «2004-11-24-17:32:43»", "constant.numeric"), ("«setting a»", "source")])


def test_no_sample_leaves_a_comment_or_a_rung_open(extension):
    paths = [path for path in sorted(ROOT.glob("examples/*/*")) if path.suffix in (".st", ".il", ".gr7")]
    texts = [path.read_text() + "\n;\nIF" for path in [*paths, ROOT / "examples/mixer/mixer.ld"]]
    assert [tokens[-1] for tokens in tokenize(extension, "pl7", texts)] == [("IF", "keyword.control")] * len(texts)


INDENTED = """\
VAR
  End_stop AT %I1.0;
END_VAR
SECTION Main (CONDITION := End_stop)
  IF End_stop THEN
    End_of_travel := TRUE;
  ELSIF %M0 THEN
    REPEAT
      INC %MW0;
    UNTIL %MW0 > 3
    END_REPEAT;
  ELSE
    WHILE End_format DO
      FOR %MW0 := 1 TO 2 DO INC %MW1; END_FOR;
    END_WHILE;
  END_IF;
END_SECTION
GRAFCET G
  INITIAL_STEP 0: END_STEP
  TRANSITION FROM 0 TO 1 := End_stop; END_TRANSITION
  STEP 1:
    ACTION N1:
      RUNG
      |--[ End_stop ]--( %M0 )
      END_RUNG
    END_ACTION
  END_STEP
END_GRAFCET
"""


def test_lines_are_indented_by_keywords_and_not_by_names_that_resemble_them(extension):
    rules = json.loads((extension / "languages/pl7.json").read_text())["indentationRules"]
    opens, closes = (re.compile(rules[f"{way}IndentPattern"]["pattern"], re.I) for way in ("increase", "decrease"))
    depth, typed = 0, ""
    for line in map(str.strip, INDENTED.splitlines()):
        depth -= bool(closes.search(line))
        typed += "  " * depth + line + "\n"
        depth += bool(opens.search(line))
    assert typed == INDENTED
    closers = {word for word in keywords() if word.startswith("END_")}
    assert {word for word in closers if not closes.search(word)} == {"END_REPEAT", "END_RUNG", "END_BLK"}


def activate(extension, shop, pl7c):
    source = shop.write("plant/main.st", "%MW0 := 1;\n%MW1 := Levle;\n")
    return json.loads(succeed("node", SCRIPTS / "host.js", extension, pl7c, source, timeout=60).stdout)


def test_the_client_starts_the_server_and_shows_what_it_finds(extension, shop):
    (shop.folder / "my tools").symlink_to(PL7C.parent)
    shown = activate(extension, shop, "../my tools/pl7c")
    assert shown["file"] == str(shop.folder / "plant/main.st")
    assert [(line, "Levle" in message) for line, message in shown["found"]] == [(1, True)]


@pytest.mark.parametrize("pl7c, fault", [("no-such-pl7c", "was not found"), ("true", "is not a pl7c that has --lsp"),
                                         ("./main.st", "cannot be run (EACCES)")])
def test_the_client_says_why_there_is_no_server(extension, shop, pl7c, fault):
    error = activate(extension, shop, pl7c)["error"]
    assert f'{pl7c.removeprefix("./")}" {fault}' in error and "pl7c.path" in error
