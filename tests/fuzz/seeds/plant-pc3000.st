(* A variable of each PC3000 type, all of them in use. *)
VAR
  go AT %I1.0 : BOOL;
  lamp AT %Q2.0 : BOOL;
  small : SINT;
  size : USINT;
  count, divisor : DINT;
  total : UDINT;
  level : REAL := 2.5;
  pause : TIME := T#1s;
  day : DATE;
  hour : TIME_OF_DAY;
  moment : DATE_AND_TIME;
  name : STRING := 'tank';
  report : LONG_STRING;
END_VAR

lamp := go;
size := LEN(name);
report := CONCAT(IN1 := name, IN2 := report);
name := MID(IN := report, L := size, P := 1);
level := SQRT(level);
small := count / divisor;

STEP Idle : END_STEP
STEP Fill : count := count + 1; END_STEP
TRANSITION FROM Idle TO Fill := go; END_TRANSITION
TRANSITION FROM Fill TO Idle := count > 2; END_TRANSITION
