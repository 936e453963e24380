(* Analog processing on %MF: scaling, filters and statistics, then flow control for each line. *)
VAR
  Checksum AT %MD0; Seed AT %MW2; I AT %MW3; Alarms AT %MW4; Raw AT %MW20;
  Low AT %MF60; High AT %MF62; Alpha AT %MF64; Limit AT %MF66; Sum AT %MF68; Squares AT %MF70;
  Mean AT %MF72; Spread AT %MF74; Peak AT %MF76; Gap AT %MF78; Scaled AT %MF120; Filtered AT %MF200;
END_VAR
SECTION Acquire
  Low := -20.0; High := 180.0; Alpha := 0.125; Limit := 110.0;
  FOR I := 0 TO 31 DO
    Seed := Seed * 25173 + 13849;
    Raw[I] := SHR(Seed, 3);
  END_FOR;
  FOR I := 0 TO 31 DO
    Scaled[I] := Low + INT_TO_REAL(Raw[I]) * (High - Low) / 8191.0;
    Filtered[I] := Filtered[I] + Alpha * (Scaled[I] - Filtered[I]);
  END_FOR;
END_SECTION
SECTION Watch
  Sum := 0.0; Squares := 0.0; Peak := 0.0; Alarms := 0;
  FOR I := 0 TO 31 DO Sum := Sum + Filtered[I]; END_FOR;
  Mean := Sum / 32.0;
  FOR I := 0 TO 31 DO
    Gap := ABS(Filtered[I] - Mean);
    Squares := Squares + Gap * Gap;
    IF Gap > Peak THEN Peak := Gap; END_IF;
    IF Filtered[I] > Limit * 1.05 THEN INC Alarms; END_IF;
  END_FOR;
  Spread := SQRT(Squares / 31.0);
  Checksum := ROL(Checksum, 1) XOR (TRUNC(Peak * 16.0) + Alarms);
END_SECTION
SECTION Regulate_#
  Pressure_# := Mean * 0.05 + 1.013;
  Kelvin_# := Inlet_# + 273.15;
  Density_# := Pressure_# * 348.4 / Kelvin_#;
  Flow_# := 12.5 * SQRT(ABS(Outlet_# - Inlet_#) / Density_#);
  Smooth_# := 0.0675 * Flow_# + 0.135 * X1_# + 0.0675 * X2_# + 1.143 * Y1_# - 0.413 * Y2_#;
  X2_# := X1_#; X1_# := Flow_#; Y2_# := Y1_#; Y1_# := Smooth_#;
  Volume_# := Volume_# + Smooth_# / 3600.0;
  IF Volume_# >= 1000.0 THEN Volume_# := Volume_# - 1000.0; END_IF;
  Wanted_# := Spread * 1.5;
  IF Wanted_# > Ramp_# + 0.25 THEN Ramp_# := Ramp_# + 0.25;
  ELSIF Wanted_# < Ramp_# - 0.25 THEN Ramp_# := Ramp_# - 0.25;
  ELSE Ramp_# := Wanted_#;
  END_IF;
  Error_# := Ramp_# - Smooth_#;
  Accrued_# := Accrued_# + 0.01 * Error_#;
  IF Accrued_# > 50.0 THEN Accrued_# := 50.0; ELSIF Accrued_# < -50.0 THEN Accrued_# := -50.0; END_IF;
  Drive_# := 50.0 + 0.8 * Error_# + Accrued_#;
  IF Drive_# > 100.0 THEN Drive_# := 100.0; ELSIF Drive_# < 0.0 THEN Drive_# := 0.0; END_IF;
  Valve_# := REAL_TO_INT(Drive_# * 100.0);
  Checksum := Checksum XOR (TRUNC(Volume_# * 16.0) + Valve_#);
END_SECTION
