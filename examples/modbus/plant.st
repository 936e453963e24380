(* Simulates a tank that a pump fills and a consumer drains. With --modbus 5020 it looks like an
   I/O block: %M are its coils and discrete inputs, and %MW its registers. *)
CONFIGURATION
  TASK MAST (INTERVAL := 10ms);
END_CONFIGURATION

VAR
  Pump        AT %M0;
  Brim_switch AT %M1;
  Level       AT %MW0;       (* millimetres *)
  Inflow      AT %MW1 := 8;  (* millimetres a scan *)
  Outflow     AT %MW2 := 3;
  Height      AT %KW0 := 10000;
END_VAR

IF Pump THEN Level := Level + Inflow; END_IF;
Level := Level - Outflow;
IF Level < 0 THEN
  Level := 0;
ELSIF Level > Height THEN
  Level := Height;
END_IF;
Brim_switch := Level >= Height - 100;
