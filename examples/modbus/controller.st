(* Keeps the tank of plant.st between two levels, through remote I/O. With --modbus 5021, an HMI
   switches it on with coil 0, sets the levels in registers 1 and 2, and watches 0 and 3. *)
CONFIGURATION
  TASK MAST (INTERVAL := 10ms);
  DEVICE Tank (ADDRESS := '127.0.0.1:5020', PERIOD := 20ms, TIMEOUT := 500ms);
  REMOTE %I1.0 (DEVICE := Tank, DISCRETE_INPUT := 1);
  REMOTE %Q2.0 (DEVICE := Tank, COIL := 0);
  REMOTE %IW3.0 (DEVICE := Tank, INPUT_REGISTER := 0);
END_CONFIGURATION

VAR
  Brim_switch AT %I1.0;
  Pump        AT %Q2.0;
  Transmitter AT %IW3.0;
  Level_lost  AT %I3.MOD.ERR;
  Enabled     AT %M0;
  Level       AT %MW0;
  Low         AT %MW1 := 1000;
  High        AT %MW2 := 3000;
  Fillings    AT %MW3;
END_VAR

Level := Transmitter;

(* A lost transmitter reads 0, which must not be taken for an empty tank. *)
IF NOT Enabled OR Level_lost OR Brim_switch THEN
  RESET Pump;
ELSIF Level <= Low THEN
  SET Pump;
ELSIF Pump AND Level >= High THEN
  RESET Pump;
  INC Fillings;
END_IF;
