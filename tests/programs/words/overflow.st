(* %M(n) is %S18 after the operation that gives word n. *)
%MW0 := %MW50 + %MW51;    %M0 := %S18; RESET %S18;
%MW1 := %MW52 - %MW51;    %M1 := %S18; RESET %S18;
%MW2 := %MW50 * %MW50;    %M2 := %S18; RESET %S18;
%MW3 := %MW52 / %MW53;    %M3 := %S18; RESET %S18;
%MW4 := %MW52 REM %MW53;  %M4 := %S18; RESET %S18;
%MW5 := %MW50 REM %MW54;  %M5 := %S18; RESET %S18;
%MW6 := -%MW52;           %M6 := %S18; RESET %S18;
%MW7 := ABS(%MW52);       %M7 := %S18; RESET %S18;
%MW8 := SQRT(%MW53);      %M8 := %S18; RESET %S18;
%MW9 := %MW50; INC %MW9;  %M9 := %S18; RESET %S18;
%MD20 := %MD60 / %MW53;   %M20 := %S18; RESET %S18;
%MD22 := %MD60; DEC %MD22; %M22 := %S18; RESET %S18;
%MD24 := SQRT(%MD22);     %M24 := %S18;
(* Operands are taken left to right, so only the second sees the overflow. *)
%M30 := %S18 AND %MW50 + %MW51 < 0; RESET %S18;
%M31 := %MW50 + %MW51 < 0 AND %S18;
%S18 := %MW50 + %MW51 > 0;
