(* A bottling line. An indexing belt moves the bottles one place at a time; then one is filled by
   volume while the one ahead is capped and the one ahead of that is inspected. Good bottles go into
   crates. Sections run in the order of the files. *)
CONFIGURATION
  TASK MAST (INTERVAL := t#10ms, TMAX := t#100ms);
  TASK FAST (INTERVAL := t#2ms, TMAX := t#20ms);
  NB_INTERNAL_BITS := 256;
  NB_INTERNAL_WORDS := 512;
  NB_CONSTANT_WORDS := 128;
END_CONFIGURATION

VAR
  (* The panel *)
  Start_button   AT %I1.0;
  Stop_button    AT %I1.1;
  Reset_button   AT %I1.2;
  Emergency      AT %I1.3;
  Clean_button   AT %I1.4;
  Large_bottles  AT %I1.5;
  Running_lamp   AT %Q2.0;
  Fault_lamp     AT %Q2.1;
  Horn           AT %Q2.2;

  (* The belt *)
  Bottle_waiting AT %I3.0;
  Index_cam      AT %I3.1;
  Belt           AT %Q4.0;

  (* The filler *)
  Nozzle_is_down AT %I3.2;
  Flow_pulse     AT %I3.3;
  Nozzle         AT %Q4.1;
  Fill_valve     AT %Q4.2;
  Rinse_valve    AT %Q4.3;

  (* The capper *)
  Head_is_down   AT %I3.4;
  Torque_reached AT %I3.5;
  Head           AT %Q4.4;
  Spindle        AT %Q4.5;

  (* Inspection and crating *)
  Level_is_good  AT %I3.6;
  Crate_in_place AT %I3.7;
  Rejector       AT %Q4.6;
  Crate_pusher   AT %Q4.7;

  (* The product tank *)
  Tank_sensor    AT %IW5.0;
  Tank_pump      AT %QW6.0;

  (* Modes *)
  In_production  AT %M0;
  Faulty         AT %M1;
  Was_tripped    AT %M2;
  Must_fill      AT %M3;
  Is_filled      AT %M4;
  Bottle_is_bad  AT %M5;
  Tank_is_low    AT %M6;

  (* Bit 0 is the place under the filler, bit 1 under the capper, bit 2 at inspection. *)
  Places         AT %MW0;
  Faults         AT %MW1;
  Pulses         AT %MW2;
  Pulses_wanted  AT %MW3;
  Trips          AT %MW4;
  Good_bottles   AT %MD10;
  Bad_bottles    AT %MD12;
  Crates         AT %MD14;
  Mean_fill_time AT %MW16;
  Fill_times     AT %MW20:8;
  Tank_level     AT %MF30;
  Message        AT %MB100:16;

  Doses          AT %KW0:2 := [5, 10];
  In_crate       AT %C0 (P := 6);
  Pushing        AT %MN0 (TB := 100ms, P := 8);
  Rejecting      AT %MN1 (TB := 100ms, P := 3);
  Warning        AT %TM0 (MODE := TON, TB := 100ms, P := 20);

  Waiting        AT %X0;
  Ready          AT %X2;
  Indexing       AT %X3;
  Inspecting     AT %X6;

  Nozzle_watch, Head_watch : Supervisor;
  Fill_statistics : Average;
  Tank_loop : Regulator;
END_VAR
