(* Results that are known beforehand, and code that does nothing or never ends. *)
%M0 := %M0; %MW0 := %MW0; %MF2 := %MF2; %MW0:4 := %MW0:4; %MB0:4 := %MB2:4; %M0:8 := %M1:8;
%MW0:4 := %MW1:4; %MW0:X1 := %MW0:X1; %MD0 := %MD1; %MW0 := %MW0 := 1;
%M1 := %MW0 = %MW0 OR %MW0 <= 32767 OR %MW0 >= -32768 OR %MW0 < 100000 OR %MD0 >= -2147483648;
%M2 := (%MW0 AND 1) = 2 OR (%MW0 OR 1) = 0 OR (NOT %MW0) = 70000 OR %MF2 <> %MF2;
%M3 := %M0 AND NOT %M0 OR NOT NOT %M1 XOR NOT TRUE OR NOT (%MW0 > 1) AND NOT %MW0:X3;
%MW1 := %MW0 / 0 + %MW0 REM 0 + 1 / 0 + -32768 / -1 + 32767 * 32767 - - 1;
%MD4 := 2147483647 + 1; %MD4 := -2147483648 / -1; %MD4 := ABS(-2147483648); %MW1 := 16#FFFF;
%MF2 := 1.0 / 0.0; %MF2 := 3.4e38 * 10.0; %MF2 := SQRT(-1.0); %MF2 := -0.0; %MF2 := 1.2e-38 / 1.0e30;
%MW1 := SHL(%MW0, 0) + SHL(%MW0, 16) + SHR(-1, 15) + ROL(1, 16); %MD4 := SHL(%MD4, 32) + ROR(%MD4, 0);
%MW1 := NOT 0; %MW1 := %MD4; %MW1 := %MW32767[%MW0]; %MW0 := 32767; %MW32767[%MW0] := 1;
%MW0 := -1; %MD0[%MW0] := 1; %MW10[%MW0]:4 := 0;
IF %MW0 * 2 > 0 THEN Flag := 1; ELSIF %MW0 * 2 > 0 THEN Flag := 1; END_IF;
FOR %MW5 := 1 TO 0 DO %MW0[%MW5] := 0; END_FOR;
FOR %MW5 := 0 TO 32767 DO %MW100[%MW5] := 0; END_FOR;
FOR %MW5 := -32768 TO -1 DO %M0[%MW5] := TRUE; END_FOR;
FOR %MW5 := 0 TO 9 DO EXIT; END_FOR;
IF %M4 THEN WHILE TRUE DO END_WHILE; END_IF;
IF %M5 THEN REPEAT HALT; UNTIL FALSE END_REPEAT; END_IF;
JUMP %L2;
! %L1: JUMP %L1;
! %L2: HALT; %M0 := TRUE;
VAR Flag : WORD; END_VAR
