(* Keeps a tank between two levels, from a transmitter that gives 0 to 10000. *)
VAR
  Transmitter AT %IW3.0;
  Acknowledge AT %I1.0;
  Pump        AT %Q2.0;
  Alarm       AT %Q2.1;
  Litres      AT %MW0;
  Low         AT %MW1 := 400;
  High        AT %MW2 := 1800;
  Samples     AT %MW10:4;
  Capacity    AT %KW0 := 2000;
  Too_long    AT %TM0 (MODE := TON, TB := 1s, P := 120);
END_VAR

(* The mean of the last four readings, which takes the ripples out. *)
ROL_ARW(1, Samples);
Samples[0] := Transmitter / 4;
Litres := SUM(Samples) * Capacity / 100 / 100;

IF Litres <= Low THEN
  SET Pump;
ELSIF Litres >= High THEN
  RESET Pump;
END_IF;

(* A pump that runs for two minutes without filling the tank is running dry. *)
IF Pump THEN START Too_long; ELSE DOWN Too_long; END_IF;
Alarm := Too_long.Q OR Alarm AND NOT Acknowledge;
IF Alarm THEN RESET Pump; END_IF;
