(* PID regulators whose settings are all variables, with a dead band and a filtered derivative. *)
FUNCTION_BLOCK Regulator
  VAR_INPUT Setpoint, Measure : REAL; Automatic : BOOL; END_VAR
  VAR_OUTPUT Drive : REAL; Limited : BOOL; END_VAR
  VAR_PUBLIC
    Gain : REAL := 2.0; Ti : REAL := 8.0; Td : REAL := 0.3; Dt : REAL := 0.1; Band : REAL := 0.05;
    Low : REAL := 0.0; High : REAL := 100.0;
  END_VAR
  VAR Error, Accrued, Slope, Last : REAL; END_VAR
  Error := Setpoint - Measure;
  IF ABS(Error) < Band THEN Error := 0.0; END_IF;
  IF Automatic THEN
    Accrued := Accrued + Gain * Error * Dt / Ti;
    IF Accrued > High THEN Accrued := High; END_IF;
    IF Accrued < Low THEN Accrued := Low; END_IF;
    Slope := 0.8 * Slope + 0.2 * Gain * Td * (Last - Measure) / Dt;
    Drive := Gain * Error + Accrued + Slope;
  END_IF;
  Last := Measure;
  Limited := Drive > High OR Drive < Low;
  IF Drive > High THEN Drive := High; ELSIF Drive < Low THEN Drive := Low; END_IF;
END_FUNCTION_BLOCK
VAR Checksum AT %MD0; Seed AT %MW2; Count AT %MW3; Target AT %MF10; Noise AT %MF12; Manual AT %M0; END_VAR
SECTION Stimulus
  Seed := Seed * 25173 + 13849;
  Count := (Count + 1) REM 300;
  IF Count = 1 THEN Target := INT_TO_REAL(SHR(Seed, 10)); END_IF;
  Noise := INT_TO_REAL(SHR(Seed, 12)) * 0.01;
  Checksum := ROL(Checksum, 1);
END_SECTION
VAR Loop_# : Regulator; END_VAR
SECTION Regulate_#
  Loop_#(Setpoint := Target + #.5, Measure := Level_# + Noise, Automatic := NOT Manual, Drive => Drive_#);
  Level_# := Level_# + (Drive_# - Level_#) * 0.03;
  Valve_# := REAL_TO_INT(Drive_# * 100.0);
  Checksum := Checksum XOR Valve_#;
END_SECTION
