(* An annealing furnace in PC3000 Structured Text: ramp up, soak, cool, and report. *)
DIALECT pc3000;

VAR
  start_button AT %I1.0 : BOOL;
  door_closed  AT %I1.1 : BOOL;
  acknowledge  AT %I1.2 : BOOL;
  thermocouple AT %IW3.0 : INT;  (* tenths of a degree *)
  door_lock    AT %Q2.0 : BOOL;
  fan          AT %Q2.1 : BOOL;
  alarm_lamp   AT %Q2.2 : BOOL;
  heater       AT %QW4.0 : INT;  (* percent *)
  batches      AT %MW0 : INT;    (* for a supervisor to read *)

  soak_temperature : REAL := 650.0;
  unload_temperature : REAL := 80.0;
  trip_temperature : REAL := 720.0;
  ramp_rate : REAL := 5.0;  (* degrees a second *)
  gain : REAL := 4.0;       (* percent a degree *)
  soak_time : TIME := T#20m;
  period : TIME := T#10ms;  (* of the scan *)

  temperature, setpoint, peak : REAL;
  soaked : TIME;
  unsafe : BOOL;
  panel : STRING;
END_VAR

(* Wiring *)
temperature.Val := thermocouple.Process_Val / 10.0;
peak.Val := MAX_REAL(IN1 := peak.Val, IN2 := temperature.Val);
unsafe.Val := temperature.Val > trip_temperature.Val OR NOT door_closed.Process_Val;
door_lock.Process_Val := ramping OR soaking OR temperature.Val > unload_temperature.Val;
fan.Process_Val := cooling OR tripped;
alarm_lamp.Process_Val := tripped;
IF (ramping OR soaking) AND NOT unsafe.Val THEN
  heater.Process_Val := MAX_REAL(
      IN1 := 0.0,
      IN2 := MIN_REAL(IN1 := 100.0, IN2 := gain.Val * (setpoint.Val - temperature.Val)));
ELSE
  heater.Process_Val := 0;
END_IF;

(* SINGLE SHOT *)
STEP idle:
  panel.Val := 'Ready';
END_STEP

TRANSITION FROM idle TO starting := start_button.Process_Val AND NOT unsafe.Val; END_TRANSITION

(* SINGLE SHOT *)
STEP starting:
  setpoint.Val := temperature.Val;
  peak.Val := temperature.Val;
  soaked.Val := T#0s;
  panel.Val := 'Heating';
END_STEP

TRANSITION FROM starting TO ramping := TRUE; END_TRANSITION

(* CONTINUOUS *)
STEP ramping:
  setpoint.Val := MIN_REAL(IN1 := soak_temperature.Val,
                           IN2 := setpoint.Val + ramp_rate.Val * TIME_TO_REAL(IN := period.Val));
END_STEP

(* Every true transition fires, so those that leave one step exclude each other. *)
TRANSITION FROM ramping TO tripped := unsafe.Val; END_TRANSITION
TRANSITION FROM ramping TO soaking :=
  NOT unsafe.Val AND setpoint.Val >= soak_temperature.Val;
END_TRANSITION

(* CONTINUOUS *)
STEP soaking:
  (* Only time spent near the temperature counts. *)
  IF ABS_REAL(IN := temperature.Val - soak_temperature.Val) <= 10.0 THEN
    soaked.Val := ADD_TIME_TO_TIME(IN1 := soaked.Val, IN2 := period.Val);
  END_IF;
  panel.Val := CONCAT(
      IN1 := 'Soak ',
      IN2 := TIME_TO_HMS_STRING(IN := SUB_TIME_FROM_TIME(IN1 := soak_time.Val, IN2 := soaked.Val)));
END_STEP

TRANSITION FROM soaking TO tripped := unsafe.Val; END_TRANSITION
TRANSITION FROM soaking TO cooling := NOT unsafe.Val AND soaked.Val >= soak_time.Val; END_TRANSITION

(* SINGLE SHOT *)
STEP cooling:
  batches.Val := batches.Val + 1;
  panel.Val := CONCAT(IN1 := 'Cooling, peak ', IN2 := REAL_TO_STRING(IN := peak.Val, DPS := 1));
END_STEP

TRANSITION FROM cooling TO idle := temperature.Val <= unload_temperature.Val; END_TRANSITION

(* SINGLE SHOT *)
STEP tripped:
  panel.Val := SEL_STRING(G := door_closed.Process_Val, IN0 := 'Door open', IN1 := 'Too hot');
END_STEP

TRANSITION FROM tripped TO idle :=
  acknowledge.Process_Val AND temperature.Val <= unload_temperature.Val;
END_TRANSITION
