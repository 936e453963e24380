(* Few words are reserved. *)
VAR Start AT %I1.0; Stop AT %I1.1; Step, Action, Post, Section, End, Re, From, At, Mod, Ld, Rem : WORD; Reset, N, R : BOOL; END_VAR
SECTION Words
  End := 1; Step := End + 1; Action := Step REM 5; Post := Action; Section := Post; Re := Section;
  From := Re; At := From; Mod := At; Ld := Mod; Rem := Ld REM 7; INC Rem; INC Step;
  IF Start AND NOT Stop THEN SET Reset; END_IF;
END_SECTION
SECTION Bits
  LD Reset
  ST N
  AND(N R
  )
  ST R
END_SECTION
