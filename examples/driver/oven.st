(* An oven whose PID is written in C (pid.c), and whose I/O comes from a driver (driver.c). *)
CONFIGURATION
  TASK MAST (INTERVAL := t#10ms);
END_CONFIGURATION

FUNCTION Pid : REAL  (* the output, from 0 to 100 *)
  VAR_INPUT
    Setpoint, Measure : REAL;
    Seconds : REAL;   (* since the last call *)
    Gains : AR_R[3];  (* proportional, integral, derivative *)
  END_VAR
  VAR_IN_OUT
    Memory : AR_R[3];  (* all 0 at first *)
  END_VAR
END_FUNCTION

VAR
  Door_closed  AT %I1.0;
  Thermocouple AT %IW3.0;  (* tenths of a degree *)
  Heater       AT %QW4.0;  (* tenths of a percent *)
  Target       AT %MF0 := 180.0;
  %MF2:3 := [2.0, 2.0, 0.005];
END_VAR

IF Door_closed THEN
  Heater := REAL_TO_INT(10.0 * Pid(Target, INT_TO_REAL(Thermocouple) / 10.0, 0.01, %MF2:3, %MF8:3));
ELSE
  Heater := 0;
  %MF8:3 := 0.0;
END_IF;
