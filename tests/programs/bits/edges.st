(* Every write moves a bit's value to its history, however it is written. *)
VAR Flag : EBOOL; END_VAR
%Q2.0 := %I1.0;            IF RE %Q2.0 THEN INC %MW0; END_IF;
IF %I1.0 THEN SET %M0; END_IF;
IF RE %M0 THEN INC %MW1; END_IF;
IF RE %I1.0 THEN SET %M1; END_IF;
IF RE %M1 THEN INC %MW2; END_IF;
%M10:2 := %I1.0:2;         IF RE %M10 THEN INC %MW3; END_IF;
%M20[%MW20] := %I1.0;      IF FE %M23 THEN INC %MW4; END_IF;
%M30:16 := %IW1;           IF RE %M30 THEN INC %MW5; END_IF;
Flag := %I1.0;             IF RE(Flag) THEN INC %MW6; END_IF;
FTON(%I1.0, 0, %M50, %MW30, %MD32);
IF RE %M50 THEN INC %MW7; END_IF;
