(* The four delays that a series 7 timer can make, each of one second. *)
VAR
  Command AT %I1.0; Counting AT %I1.1;
  On_delay AT %T0 (TB := 100ms, P := 10);
  Off_delay AT %T1 (TB := 100ms, P := 10);
  Summed_on AT %T2 (TB := 100ms, P := 10);
  Summed_off AT %T3 (TB := 100ms, P := 10);
END_VAR
IF Command THEN
  START On_delay; PRESET Off_delay; PRESET Summed_off;
  IF Counting THEN START Summed_on; ELSE STOP Summed_on; END_IF;
ELSE
  PRESET On_delay; START Off_delay; PRESET Summed_on;
  IF Counting THEN START Summed_off; ELSE STOP Summed_off; END_IF;
END_IF;
%Q2.0 := On_delay.D; %Q2.1 := NOT Off_delay.D; %Q2.2 := Summed_on.D; %Q2.3 := NOT Summed_off.D;
%Q2.4 := Summed_on.R;
