(* Holds an oven at its setpoint: a PID gives the power, and PWM switches the heater. *)
CONFIGURATION
  TASK MAST (INTERVAL := 20ms);
END_CONFIGURATION

VAR
  Switched_on AT %I1.0;
  Door_open   AT %I1.1;
  Heater      AT %Q2.0;
  Pulse       AT %M0;
  Temperature AT %MW0;  (* tenths of a degree *)
  Power       AT %MW1;  (* 0 to 10000 *)
  Heat        AT %MF2 := 20.0;
  Loss        AT %MF4;
  Regulator   AT %MW100:43;
  Manual      AT %MW101;
  Modulator   AT %MW150:5;
  (* 180 degrees, a gain of 10, an integral time of 60 s, a sample every 2 s, up to full power. *)
  %MW100:8 := [1800, 0, 1000, 600, 0, 200, 10000, 0];
  %MW150 := 200;        (* a pulse every 2 s *)
END_VAR

(* In manual the PID would keep its last output. *)
IF NOT Switched_on THEN Manual := 0; END_IF;
PID('Oven', 'C', Temperature, Power, Switched_on, Regulator);
PWM(Power, Pulse, Modulator);
(* PWM would finish the pulse that it has begun. *)
Heater := Pulse AND Switched_on;

(* A stand-in for the oven and its thermocouple. The heater adds 3 degrees a second, and a
   hundredth of the heat above the room's leaks out each second, or half as much again by the door. *)
Loss := (Heat - 20.0) * 0.0002;
IF Door_open THEN Loss := Loss * 1.5; END_IF;
Heat := Heat - Loss;
IF Heater THEN Heat := Heat + 0.06; END_IF;
Temperature := REAL_TO_INT(Heat * 10.0);
