(* A pump that fills a set volume, on the header of a Raspberry Pi. The buttons and the flow meter
   close to ground, and the relay board switches on when its input is low. *)
CONFIGURATION
  GPIO Start_button (LINE := 'GPIO17', PULL := UP, INVERT := TRUE, DEBOUNCE := 10ms);
  GPIO Stop_is_closed (LINE := 'GPIO27', PULL := UP, INVERT := TRUE, DEBOUNCE := 10ms);
  GPIO Meter (LINE := 'GPIO22', PULL := UP, INVERT := TRUE);
  GPIO Pump (LINE := 'GPIO23', INVERT := TRUE);
  GPIO Fault_lamp (LINE := 'GPIO24');
  FALLBACK Fault_lamp (VALUE := 1);
END_CONFIGURATION

VAR
  Start_button   AT %I1.0;
  Stop_is_closed AT %I1.1;        (* normally closed, so a cut wire stops the pump *)
  Meter          AT %I1.2;
  Pump           AT %Q2.0;
  Fault_lamp     AT %Q2.1;
  Pulses         AT %MW0;
  Batch          AT %MW1 := 450;  (* a litre *)
END_VAR

EVENT EVT1 (TRIGGER := RE Meter)
  INC Pulses;
END_EVENT

SECTION Filling
  Fault_lamp := %I1.MOD.ERR OR %I2.MOD.ERR;
  IF RE Start_button AND NOT Pump THEN
    Pulses := 0;
    SET Pump;
  END_IF;
  IF Pulses >= Batch OR NOT Stop_is_closed OR Fault_lamp OR %S1 THEN
    RESET Pump;
  END_IF;
END_SECTION
