(* The emergency stop does not wait for the next scan. *)
EVENT EVT0 (TRIGGER := RE Emergency)
  SET Was_tripped;
  RESET Must_fill;
  RESET Fill_valve;
  INC Trips;
END_EVENT

SECTION Modes
  (* After a power cut, nothing moves until someone presses Start. *)
  IF %S1 THEN RESET In_production; END_IF;
  IF RE Reset_button AND NOT Emergency THEN RESET Was_tripped; END_IF;

  Nozzle_watch(Nozzle, Nozzle_is_down, Reset_button, Faults:X1);
  Head_watch(Command := Head, Sensor := Head_is_down, Acknowledge := Reset_button, Stuck => Faults:X2);
  Faults:X0 := Was_tripped OR Emergency;
  Faulty := Faults <> 0;

  IF Stop_button OR Faulty THEN
    RESET In_production;
  ELSIF RE Start_button THEN
    SET In_production;
  END_IF;
  SR0;
END_SECTION

(* The line that the operator reads. *)
SUBROUTINE SR0
  IF Faults:X0 THEN
    Message := 'Emergency stop';
  ELSIF Faults:X1 THEN
    Message := 'Nozzle stuck';
  ELSIF Faults:X2 THEN
    Message := 'Capper stuck';
  ELSIF Tank_is_low THEN
    Message := 'Tank low';
  ELSIF In_production THEN
    Message := 'Running';
  ELSE
    Message := 'Stopped';
  END_IF;
END_SUBROUTINE

SECTION Tank_supply
  Tank_level := INT_TO_REAL(Tank_sensor) / 100.0;
  Tank_is_low := Tank_level < 10.0;
  Tank_loop(Measure := Tank_level);
  IF Faulty THEN
    Tank_pump := 0;
  ELSE
    Tank_pump := REAL_TO_INT(Tank_loop.Output * 100.0);
  END_IF;
END_SECTION

(* The size of bottle can be changed only between runs. *)
SECTION Recipe (CONDITION := Waiting)
  IF Large_bottles THEN
    Pulses_wanted := Doses[1];
  ELSE
    Pulses_wanted := Doses[0];
  END_IF;
END_SECTION
