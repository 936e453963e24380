FUNCTION_BLOCK Control_loop
  VAR_INPUT Setpoint : REAL; END_VAR
  VAR_OUTPUT Measure : REAL; END_VAR
  VAR_PUBLIC Kp : REAL := 1.5; Ki : REAL := 0.05; Kd : REAL := 0.25; Lag : REAL := 0.02; END_VAR
  VAR Error, Previous, Accrued, Drive : REAL; END_VAR
  Error := Setpoint - Measure;
  Accrued := Accrued + Ki * Error;
  IF Accrued > 100.0 THEN Accrued := 100.0; ELSIF Accrued < -100.0 THEN Accrued := -100.0; END_IF;
  Drive := Kp * Error + Accrued + Kd * (Error - Previous);
  IF Drive > 100.0 THEN Drive := 100.0; ELSIF Drive < 0.0 THEN Drive := 0.0; END_IF;
  Previous := Error;
  Measure := Measure + Lag * (Drive - Measure);
END_FUNCTION_BLOCK
VAR Checksum AT %MD0; Seed AT %MW2; Count AT %MW3; Target AT %MF10; Total AT %MF12; END_VAR
