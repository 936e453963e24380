(* A denormal can reach a variable through an in-out, and must still be caught as an operand. *)
FUNCTION_BLOCK Fetch
  VAR_IN_OUT Source, Copy : REAL; END_VAR
  Copy := Source;
END_FUNCTION_BLOCK
VAR Reader : Fetch; Held : REAL; END_VAR
Reader(%MF0, Held);
%MF2 := Held * 1.0E30;
