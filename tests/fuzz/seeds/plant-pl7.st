(* One of everything that a scenario can name or a state can hold, all of it in use. *)
CONFIGURATION
  TASK FAST (INTERVAL := t#5ms);
  NB_INTERNAL_BITS := 64;
  NB_INTERNAL_WORDS := 128;
  NB_CONSTANT_WORDS := 16;
END_CONFIGURATION

FUNCTION_BLOCK Tally
  VAR_INPUT Pulse : EBOOL; END_VAR
  VAR_OUTPUT Count : DWORD; END_VAR
  VAR_PUBLIC Stride : WORD := 1; END_VAR
  VAR Marks : AR_X[4]; Label : STRING[8]; Late : BOOL; Elapsed : WORD; Timer : DWORD; END_VAR
  IF RE Pulse THEN Count := Count + Stride; END_IF;
  Marks[Stride] := Pulse;
  FTON(Pulse, 50, Late, Elapsed, Timer);
END_FUNCTION_BLOCK

VAR
  Départ AT %I1.0;
  Speed AT %MW10 := 150;
  Message AT %MB100:12;
  Delay AT %TM0 (MODE := TON, TB := 10ms, P := 30);
  %TM1 (MODE := TP, TB := 1s, P := 3);
  %T0 (TB := 100ms, P := 40);
  %MN0 (TB := 100ms, P := 50);
  %C0 (P := 3);
  %R0 (MODE := FIFO, LEN := 4);
  %DR0 (TB := 10ms, BITS := [%Q2.4, %Q2.5], STEPS := [2#01, 2#10, 2#11]);
  %KW0:2 := [7, 9];
  Parts : Tally;
  Level : REAL;
  Seen : EBOOL;
END_VAR

SECTION Blocks
  IF %S4 OR Départ THEN
    START Delay; START %TM1; START %T0; START %MN0; UP %C0; UP %DR0; PUT %R0;
  ELSE
    DOWN Delay; DOWN %TM1; STOP %T0; GET %R0;
  END_IF;
  %MW0 := Delay.V + %TM1.V + %T0.V + %MN0.V + %C0.V + %R0.O + %DR0.V + %DR0.S + %X1.T;
  %Q2.0 := Delay.Q AND %T0.R OR %MN0.R XOR %R0.F OR FE Seen OR RE %M7;
  %QW4.0 := %IW3.0 / Speed + %KW0[%MW1];
  %MW2:X3 := %M1;
  %MW3 := %M16:16;
  Seen := NOT Seen;
  Level := Level + 1.5;
  RRTC(%MW20:4);
  PTC(%MW24:5);
  Message := INT_TO_STRING(%MW0);
  Parts(Pulse := Départ);
  IF %M2 THEN WRITE_PCM_EXT(0, 5000, 3, 10, %MW4); END_IF;
  IF %M3 THEN HALT; END_IF;
END_SECTION

SECTION Quick (TASK := FAST)
  %Q2.1 := RE %I1.1;
END_SECTION

EVENT EVT1 (TRIGGER := RE %I1.2)
  INC %MD6;
END_EVENT

GRAFCET Sequence
  INITIAL_STEP 0: END_STEP
  STEP 1: ACTION P1: INC %MW5; END_ACTION ACTION P0: DEC %MW5; END_ACTION END_STEP
  MACRO_STEP M0:
    STEP IN: END_STEP
    STEP OUT: END_STEP
    TRANSITION FROM IN TO OUT := %X0.IN.T > 1; END_TRANSITION
  END_MACRO_STEP
  TRANSITION FROM 0 TO (1, M0) := Départ; END_TRANSITION
  TRANSITION FROM (1, M0) TO 0 := TRUE; END_TRANSITION
END_GRAFCET
