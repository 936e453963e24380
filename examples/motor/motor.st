(* A star-delta motor starter with a thermal relay. *)
VAR
  Start_button AT %I1.0;
  Stop_button  AT %I1.1;
  Overload     AT %I1.2;
  Line         AT %Q2.0;
  Star         AT %Q2.1;
  Delta        AT %Q2.2;
  Fault_lamp   AT %Q2.3;
  Tripped      AT %M0;
  Run_up       AT %TM0 (MODE := TON, TB := 100ms, P := 30);
  Changeover   AT %TM1 (MODE := TON, TB := 10ms, P := 5);
END_VAR

(* A trip is remembered until the relay has cooled and Stop is pressed. *)
Tripped := Overload OR Tripped AND NOT Stop_button;
Fault_lamp := Tripped AND %S6;

Line := (RE Start_button OR Line) AND NOT Stop_button AND NOT Tripped;

IF Line THEN START Run_up; ELSE DOWN Run_up; END_IF;
Star := Line AND NOT Run_up.Q;

(* The star contactor needs time to open, or delta would short the supply. *)
IF Run_up.Q THEN START Changeover; ELSE DOWN Changeover; END_IF;
Delta := Changeover.Q;
