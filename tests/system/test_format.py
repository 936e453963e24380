"""--format: its style, what it refuses, and how it treats files. tests/models checks that programs stay the same."""

import os
import socket
from textwrap import dedent

import pytest

from harness import ROOT
from m221_projects import SAMPLES

UNTIDY, TIDY = "if %m0 then\n%mw0:=1; (* été € *)\nend_if;", "IF %M0 THEN\n  %MW0 := 1;  (* été € *)\nEND_IF;\n"

# Each has a text, a line of tildes, and what must become of it.
STYLES = {
    "blanks and case": """
        var speed at %mw0:=-5;t : ar_w [ 3 ];a,b:Pump; %mf2 :3:=[ 1.0,2.0 ,3.0]; end_var
        speed:=- -speed*(2+%mw1 [ speed ] )rem 3;inc speed ;%q2 . 0:=not(re %i1.0)or speed : x3;
        a (go:=true,done=>%m0);smove %ch2.0 (1,90);%mb0:9:='a  := b';jump %l1;
        %l1 : return;sr2;
        ~~~
        VAR speed AT %MW0 := -5; t : AR_W[3]; a, b : Pump; %MF2:3 := [1.0, 2.0, 3.0]; END_VAR
        speed := - -speed * (2 + %MW1[speed]) REM 3; INC speed; %Q2.0 := NOT (RE %I1.0) OR speed:X3;
        a(go := TRUE, done => %M0); SMOVE %CH2.0(1, 90); %MB0:9 := 'a  := b'; JUMP %L1;
        %L1: RETURN; SR2;
        """,
    "a block is on one line or spread out": """
        a := 1; IF a
        THEN b := 1; ELSIF c THEN IF d THEN e := 1; END_IF;
        ELSE FOR i := 0 TO 3 DO
        f := 1; END_FOR
        ; END_IF; g := 1;
        REPEAT INC i;
        UNTIL i > 3 END_REPEAT;
        ~~~
        a := 1;
        IF a THEN
          b := 1;
        ELSIF c THEN
          IF d THEN e := 1; END_IF;
        ELSE
          FOR i := 0 TO 3 DO
            f := 1;
          END_FOR;
        END_IF;
        g := 1;
        REPEAT
          INC i;
        UNTIL i > 3 END_REPEAT;
        """,
    "line ends": """


        a := b
        AND (c OR
        d);



        f(1,
        2); SET
        x;
        g(
        1, 2
        );
        h(1
        , 2
        );

        ~~~
        a := b
            AND (c OR
                 d);

        f(1,
          2); SET x;
        g(
            1, 2
        );
        h(1, 2);
        """,
    "comments": """
        SECTION Main(* what *)
        (* Two
           lines. *)
        a := 1;(* one *)
        b := (*in*)2 (*side*) ;
        longer := 3; (* three,
                        and more *)
                     (* and yet more *)

        (* before *) c := 4;        (* four *)
        (* last *)
        END_SECTION
            (* end *)
        ~~~
        SECTION Main  (* what *)
          (* Two
             lines. *)
          a := 1;       (* one *)
          b := (*in*) 2 (*side*);
          longer := 3;  (* three,
                           and more *)
                        (* and yet more *)

          (* before *) c := 4;  (* four *)
          (* last *)
        END_SECTION
        (* end *)
        """,
    "declarations": """
        configuration task MAST(INTERVAL:=10 ms);
        end_configuration
        VAR Été AT %I1.0; (* a *)

        Timer_1 AT %TM0(P:=5);
        x AT %M0; y AT %M1;
        END_VAR
        function F:real var_input a:word; end_var
        end_function
        ~~~
        CONFIGURATION
          TASK MAST (INTERVAL := 10ms);
        END_CONFIGURATION
        VAR
          Été     AT %I1.0;  (* a *)

          Timer_1 AT %TM0 (P := 5);
          x AT %M0; y AT %M1;
        END_VAR
        FUNCTION F : REAL
          VAR_INPUT a : WORD; END_VAR
        END_FUNCTION
        """,
    "IL": """
        !ld a
        and(n b
        or ( [ c>1 ]
        and( N[1]
        )
        )
        )
        [ inc c ]
           !(* title *)
        %l1:
        ldn a (* one
        line ends here *) jmpcn %l1
        !%l2:(* title *)
        ld b
        ~~~
        ! LD   a
          AND(N b
          OR(  [c > 1]
          AND( N[1]
          )
          )
          )
          [INC c]
        ! (* title *)
        %L1:
        LDN  a  (* one
          line ends here *)
        JMPCN %L1
        ! %L2: (* title *)
        LD   b
        """,
    "Grafcet": """
        grafcet G initial_step 0 : action p1 : ld a end_action end_step
        step 1: action n1:
        set a; end_action end_step
        transition from(0,1)to 1
        := a; end_transition end_grafcet
        ~~~
        GRAFCET G
          INITIAL_STEP 0: ACTION P1: LD a END_ACTION END_STEP
          STEP 1:
            ACTION N1:
              SET a;
            END_ACTION
          END_STEP
          TRANSITION FROM (0, 1) TO 1 :=
            a;
          END_TRANSITION
        END_GRAFCET
        """,
    "ladder": """
        SECTION S rung(* title *)
        |[p go]+-[/(a>1)]-in{%tm0}q-(s été)-| (* first *)
           |[b]---+                (* second *)   |

        (* between *)
        |
        |-----[x:=1(* ) *);]----(jump %l1) end_rung
        END_SECTION
        ~~~
        SECTION S
          RUNG (* title *)
          |--[P go ]--+--[/ (a > 1) ]--IN{ %TM0 }Q--(S été )  (* first *)
          |--[ b ]----+                                       (* second *)

          (* between *)
          |
          |--[ x := 1 (* ) *); ]--------------------(JUMP %L1)
          END_RUNG
        END_SECTION
        """,
    "PC3000": """
        (* heading *) dialect PC3000 ; x.Val:=-2**3 mod 4&y;
        var a:sint;b:usint;c:uint;d:udint;e:enum;f:long_string;g:io_address; end_var
        (* SINGLE SHOT *) STEP idle :
        x.Val:=ADD(IN1:=1);
        END_STEP
        ~~~
        (* heading *)
        DIALECT pc3000;
        x.Val := -2 ** 3 MOD 4 & y;
        VAR a : SINT; b : USINT; c : UINT; d : UDINT; e : ENUM; f : LONG_STRING; g : IO_ADDRESS; END_VAR
        (* SINGLE SHOT *) STEP idle:
          x.Val := ADD(IN1 := 1);
        END_STEP
        """,
    "M221": """
        DIALECT m221;
        SECTION S
        =*=   1
        ld 1
        oper[%mw0:=#ff]
        for0 (%mw1,0,<,4,-1)
        #d2
        END_SECTION
        ~~~
        DIALECT m221;
        SECTION S
        =*= 1
          LD   1
          OPER [%MW0 := #FF]
          FOR0(%MW1, 0, <, 4, -1)
          #D   2
        END_SECTION
        """,
}


@pytest.mark.parametrize("name", STYLES)
def test_style(shop, name):
    given, wanted = dedent(STYLES[name]).split("~~~\n")
    for text in given, wanted:
        done = shop.pl7c("--format", shop.write("a.st", text))
        assert (done.returncode, done.stderr, done.stdout) == (0, "", wanted)


def test_the_examples_are_formatted(shop):
    sources = [path for path in ROOT.glob("examples/*/*")
               if path.suffix in (".st", ".il", ".gr7") or (path.suffix == ".ld" and "END_RUNG" in path.read_text())]
    assert len(sources) > 15
    for source in sources:
        done = shop.pl7c("--format", "--check", source, *["--dialect=pc3000"] * (source.parent.name == "furnace"))
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_printing_and_checking_write_nothing(shop):
    untidy, tidy = shop.write("a.st", UNTIDY), shop.write("b.st", TIDY)
    assert shop.pl7c("--format", untidy, tidy).stdout == TIDY * 2
    done = shop.pl7c("--check", "--format", "a.st", "b.st")
    assert (done.returncode, done.stdout) == (1, "a.st is not formatted\n")
    assert shop.pl7c("--format", untidy, "-o", "c.st").returncode == 0
    assert ((shop.folder / "c.st").read_text(), untidy.read_text()) == (TIDY, UNTIDY)


def test_rewriting_replaces_the_file_and_keeps_its_mode_and_links(shop):
    untidy, tidy = shop.write("real/a.st", UNTIDY), shop.write("b.st", TIDY)
    untidy.chmod(0o640)
    (shop.folder / "link.st").symlink_to(untidy)
    before = tidy.stat()
    with untidy.open() as reader:
        done = shop.pl7c("--format", "--write", "link.st", tidy)
        assert (done.returncode, done.stdout, reader.read()) == (0, "", UNTIDY)
    assert (untidy.read_text(), untidy.stat().st_mode & 0o7777, os.listdir(untidy.parent)) == (TIDY, 0o640, ["a.st"])
    assert (shop.folder / "link.st").is_symlink()
    assert (tidy.stat().st_ino, tidy.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


@pytest.mark.parametrize("encoding, mark, line_end, tail", [
    ("utf-8", "\ufeff", "\n", ""), ("utf-8", "", "\r\n", ""), ("utf-8", "", "\r", ""),
    ("cp1252", "", "\r\n", "\x1a\x1a"),
    ("utf-16-le", "\ufeff", "\r\n", ""), ("utf-16-le", "", "\n", "\x1a"), ("utf-16-be", "\ufeff", "\r\n", "")])
def test_a_file_is_saved_as_it_was(shop, encoding, mark, line_end, tail):
    def saved(text):
        text = text if encoding == "cp1252" else text.replace("€", "€ \U0001F527")
        return (mark + text.replace("\n", line_end) + tail).encode(encoding)

    path = shop.write("a.st", saved(UNTIDY))
    assert shop.pl7c("--format", "--write", path).returncode == 0
    assert path.read_bytes() == saved(TIDY)
    assert shop.pl7c("--format", "--check", path).returncode == 0


@pytest.mark.parametrize("content, status, message", [
    ("IF a THEN\nb:=1;\n", 1, "bad:1:1: error: this IF is never closed"),
    ("RUNG\n|-[a]-+-(b)\n|-[c]-(d)\nEND_RUNG\n", 1, "meets nothing"),
    ("DIALECT basic;\na:=1;\n", 1, "basic is not a dialect"),
    ("??? retype this\na:=1;\n", 1, "this marked place must be filled in"),
    (b"\0\0\1\2\0\0", 2, "bad is a binary file"),
    (next(iter(SAMPLES.values())), 2, "bad is an M221 project"),
    (next(ROOT.glob("tests/fuzz/seeds/*.fef")).read_bytes(), 2, "bad is an export"),
    ("VAR_GLOBAL\nGo AT %I1.0 : EBOOL;\nEND_VAR\n", 2, "bad is a symbol file"),
    # On one line, these three tokens would be one.
    ("a:=%I1\n.ERR;\n", 2, "bad would not read the same"),
], ids=range(9))
def test_a_refused_file_is_left_alone_and_the_others_are_done(shop, content, status, message):
    bad, good = shop.write("bad", content), shop.write("good.st", UNTIDY)
    before = bad.read_bytes()
    assert shop.pl7c("--format", "good.st", "bad").stdout == ""
    done = shop.pl7c("--format", "--write", "bad", "good.st")
    assert (done.returncode, bad.read_bytes(), good.read_text()) == (status, before, TIDY)
    assert message in done.stderr


def test_the_parser_warns_before_a_slip_is_tidied_away(shop):
    text = "RUNG\n|-[a]-+-(b)\n|-[c]-+\n|-[d]--+-(e)\n|-[f]--+\nEND_RUNG\n"
    path = shop.write("a.ld", text)
    assert shop.pl7c("--format", "--write", "-Werror", path).returncode == 1
    assert path.read_text() == text
    done = shop.pl7c("--format", "--write", path)
    assert done.returncode == 0 and "near-junction" in done.stderr


def rung(rows):
    return "RUNG\n" + dedent(rows).strip() + "\nEND_RUNG\n"


@pytest.mark.parametrize("slid, straight", [("""
    |-[Départ_moteur]-+-[/b]-+-(c) (* on *)
    |-[c]-+      +-IN{%TM0}Q-(d)
    """, """
    |-[Départ_moteur]-+-[/b]-+-(c) (* on *)
    |-[c]-------------+      +-IN{%TM0}Q-(d)
    """), ("""
    |-[a]-+-(x)   |
    |          |  |
    |-[b]------+  |
    |-[c]---+
    |-[d]--+
    """, """
    |-[a]-+-(x)
    |     |
    |-[b]-+
    |-[c]-+
    |-[d]-+
    """), ("""
    |-[Clear_all]--R{%C0}D-(x)
    |-[b]-CU{}F-+-(y)
    |-[c]-----------------+
    """, """
    |-[Clear_all]--R{%C0}D-(x)
    |-[b]---------CU{}F-+-(y)
    |-[c]---------------+
    """)], ids=["fork", "bar and rail", "block"])
def test_a_rung_with_one_possible_wiring_is_lined_up(shop, slid, straight):
    path = shop.write("a.ld", rung(slid))
    done = shop.pl7c("--format", path)
    assert (done.returncode, done.stdout) == (0, shop.pl7c("--format", "-", input=rung(straight)).stdout)
    assert "can be wired in no other way [-Wnear-junction]" in done.stderr
    for refusing in ["--check"], ["--format", "--check"], ["--format", "--write", "-Werror"]:
        assert (shop.pl7c(*refusing, path).returncode, path.read_text(encoding="utf-8")) == (1, rung(slid))


@pytest.mark.parametrize("rows, message", [
    ("|-[aa]-+-(x)\n|-[b]-+\n|-[c]---+-(y)\n|-[d]---+", "more than one way: line it up with the + of line 3"),
    ("|-[aaaaaaa]-+-[b]-+-(x)\n|-[c]-+\n|-[d]---------+", "meets nothing above or below"),
    ("|-[a]-+-(x)\n\n|-[b]---+", "meets nothing above or below: "),
    ("|-[a]-+-[b]-+-(x)\n|-[c]---------+", "meets nothing above or below: "),
    # An unfinished branch is not tidied away, nor are junctions parted that share a column.
    ("|-[aa]-+-(x)\n|-[b]-+\n|     |", "meets nothing above or below: "),
    ("|-[aaaaaaa]-+-[b]-+-(x)\n|-[c]-+-[d]-+", "meets nothing above or below: "),
    ("\n".join("|" + "-" * (row % 2) + "-+-[a]" * (30 - row % 2 * 15) + "-(x)" for row in range(40)), "meets nothing"),
], ids=range(7))
def test_any_other_rung_that_is_out_of_line_is_refused(shop, rows, message):
    done = shop.pl7c("--format", "-", input=rung(rows))
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("<stdin>:") and message in done.stderr


def test_standard_input_may_be_a_socket(shop):
    """That is what Neovim and Node give a filter."""
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall(UNTIDY.encode())
        ours.shutdown(socket.SHUT_WR)
        assert shop.pl7c("--format", "-", stdin=theirs).stdout == TIDY
    assert shop.pl7c("--format", "--check", "-", input=UNTIDY).stdout == "<stdin> is not formatted\n"


def test_a_source_in_small_letters_is_not_taken_for_a_symbol_file(shop):
    done = shop.pl7c("--format", "-", input="var\u00a0t\u00a0at\u00a0%tm0(p:=5); end_var")
    assert done.stdout == "VAR t AT %TM0 (p := 5); END_VAR\n"


def test_the_dialect_comes_from_the_file_the_option_or_another_file(shop):
    shop.write("head.st", "DIALECT pc3000;\n")
    shop.write("part.st", "a := b MOD 2;\n")
    shop.write("other.il", "LD   a\n")
    assert shop.pl7c("--format", "--check", "part.st").returncode == 1
    assert shop.pl7c("--format", "--check", "part.st", "--dialect=pc3000").returncode == 0
    assert shop.pl7c("--format", "--check", "part.st", "other.il", "head.st").returncode == 0


@pytest.mark.parametrize("words, message", [
    ("--write", "--write goes only with --format"),
    ("--format --write --check", "--write and --check cannot be asked for at once"),
    ("--format --write -", "only --format without --write reads"),
    ("--check -", "only --format without --write reads"),
    ("--format --emit-c", "--format and --emit-c cannot be asked for at once"),
    ("--format --write -o b.st", "-o does not go with --format --write"),
    ("--format -o a.st", "the output a.st is also an input"),
    ("--format driver.c", "--format takes only PL7 sources"),
    ("--format missing.st", "missing.st cannot be read"),
])
def test_wrong_commands(shop, words, message):
    path = shop.write("a.st", UNTIDY)
    done = shop.pl7c(*words.split(), "a.st")
    assert (done.returncode, done.stdout, path.read_text()) == (2, "", UNTIDY)
    assert message in done.stderr
