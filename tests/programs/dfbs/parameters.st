FUNCTION_BLOCK Every
  VAR_INPUT Pulse : EBOOL; Gain : REAL := 2.0; Name : STRING; Fixed : AR_W[2]; END_VAR
  VAR_IN_OUT Total : DWORD; Flag : EBOOL; Bits : AR_X; Reals : AR_R; END_VAR
  VAR_OUTPUT Edges : WORD; Text : STRING[8]; END_VAR
  VAR Rank : WORD; END_VAR
  IF RE Pulse THEN INC Edges; END_IF;
  Flag := NOT Flag;
  IF RE Flag THEN Total := Total + SUM(Fixed); END_IF;
  FOR Rank := 0 TO LENGTH_ARX(Bits) - 1 DO Bits[Rank] := NOT Bits[Rank]; END_FOR;
  Reals[2] := Reals[1] * Gain;
  Text := CONCAT(Name, '!');
END_FUNCTION_BLOCK
FUNCTION_BLOCK Twice
  VAR_IN_OUT A, B : WORD; END_VAR
  A := A + 1; B := B + A;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Outer
  VAR_PUBLIC Limit : WORD := 3; END_VAR
  VAR_OUTPUT Sum : WORD; END_VAR
  VAR Inner : Twice; Own : WORD; END_VAR
  LD [Own < Limit]
  [Inner(Own, Sum)]
END_FUNCTION_BLOCK
VAR One, Two : Every; Alias : Twice; Nest : Outer; END_VAR
One(%M0, 3.0, 'ab', %MW10:2, %MD21, %M1, %Q2.0:2, %MF30:3, %MW0, %MB100:8);
Two(Pulse := %I1.0 AND TRUE, Name := %MB100:8, Total := %MD24, Flag := %M2, Bits := %M10:3, Reals := %MF40:2);
IF RE %M10 THEN INC %MW1; END_IF;
Alias(%MW2, %MW2);
Nest();
