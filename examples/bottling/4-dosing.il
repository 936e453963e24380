(* The flow meter's pulses are shorter than a scan of MAST, and the valve must close on the last. *)
SECTION Dosing (TASK := FAST)
  ! LDN  Must_fill
    [Pulses := 0]

  ! LDR  Flow_pulse
    AND  Fill_valve
    [INC Pulses]

  ! LD   Must_fill
    MPS
    AND  [Pulses >= Pulses_wanted]
    ST   Is_filled
    MPP
    ANDN Is_filled
    ST   Fill_valve
END_SECTION
