(* Reports a cylinder whose sensor does not follow its command in time. *)
FUNCTION_BLOCK Supervisor
  VAR_INPUT Command, Sensor : BOOL; Acknowledge : EBOOL; END_VAR
  VAR_OUTPUT Stuck : BOOL; END_VAR
  VAR_PUBLIC Hundredths : WORD := 200; END_VAR
  VAR Late : BOOL; Elapsed : WORD; Timer : DWORD; END_VAR

  FTON(Command XOR Sensor, Hundredths, Late, Elapsed, Timer);
  IF Late THEN
    SET Stuck;
  ELSIF RE Acknowledge THEN
    RESET Stuck;
  END_IF;
END_FUNCTION_BLOCK

(* The mean of the last samples, as many as the table holds. *)
FUNCTION_BLOCK Average
  VAR_INPUT Sample : WORD; END_VAR
  VAR_IN_OUT History : AR_W; END_VAR
  VAR_OUTPUT Mean : WORD; END_VAR
  VAR Count, Rank : WORD; Total : DWORD; END_VAR

  ROL_ARW(1, History);
  History[0] := Sample;
  IF Count < LENGTH_ARW(History) THEN INC Count; END_IF;
  Total := 0;
  FOR Rank := 0 TO Count - 1 DO
    Total := Total + History[Rank];
  END_FOR;
  Mean := Total / Count;
END_FUNCTION_BLOCK

(* A proportional and integral regulator, with an output from 0 to 100. *)
FUNCTION_BLOCK Regulator
  VAR_INPUT Measure : REAL; END_VAR
  VAR_OUTPUT Output : REAL; END_VAR
  VAR_PUBLIC Setpoint : REAL := 80.0; Gain : REAL := 4.0; Integration : REAL := 0.002; END_VAR
  VAR Error, Integral : REAL; END_VAR

  Error := Setpoint - Measure;
  Output := Gain * Error + Integral;
  IF Output > 100.0 THEN
    Output := 100.0;
  ELSIF Output < 0.0 THEN
    Output := 0.0;
  ELSE
    Integral := Integral + Integration * Error;
  END_IF;
END_FUNCTION_BLOCK
