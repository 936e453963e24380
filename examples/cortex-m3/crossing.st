(* A pedestrian crossing, for a microcontroller. *)
CONFIGURATION
  TASK MAST (INTERVAL := t#10ms, TMAX := t#50ms);
  NB_INTERNAL_BITS := 16;  (* the defaults would take 160 kB *)
  NB_INTERNAL_WORDS := 16;
  NB_CONSTANT_WORDS := 0;
END_CONFIGURATION

VAR
  Button     AT %I1.0;
  Green      AT %Q2.0;
  Amber      AT %Q2.1;
  Red        AT %Q2.2;
  Walk       AT %Q2.3;
  Waiting    AT %M0;
  Amber_time AT %TM0 (MODE := TON, TB := 100ms, P := 30);
  Walk_time  AT %TM1 (MODE := TON, TB := 1s, P := 6);
END_VAR

GRAFCET Crossing
  PRL
    IF RE Button THEN SET Waiting; END_IF;
  END_PRL
  INITIAL_STEP 0: END_STEP
  TRANSITION FROM 0 TO 1 := Waiting AND %X0.T >= 40; END_TRANSITION
  STEP 1:
    ACTION P1: START Amber_time; END_ACTION
    ACTION P0: DOWN Amber_time; END_ACTION
  END_STEP
  TRANSITION FROM 1 TO 2 := Amber_time.Q; END_TRANSITION
  STEP 2:
    ACTION P1: START Walk_time; END_ACTION
    ACTION P0: DOWN Walk_time; RESET Waiting; END_ACTION
  END_STEP
  TRANSITION FROM 2 TO 3 := Walk_time.Q; END_TRANSITION
  STEP 3: END_STEP
  TRANSITION FROM 3 TO 0 := %X3.T >= 20; END_TRANSITION
  POST
    Green := %X0;
    Amber := %X1;
    Red := %X2 OR %X3;
    Walk := %X2;
  END_POST
END_GRAFCET
