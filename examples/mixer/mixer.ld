(* A batch mixer. It fills with water, doses syrup by the pulses of a flow meter, stirs while it
   heats, and drains. It repeats until the order is made. *)
VAR
  Start_button AT %I1.0;   (* normally open *)
  Stop_button  AT %I1.1;   (* normally open; also acknowledges a fault *)
  Lid_closed   AT %I1.2;   (* limit switch *)
  Overload     AT %I1.3;   (* the stirrer's thermal relay *)
  Flow_pulse   AT %I1.4;   (* one for each litre of syrup *)
  Level        AT %IW3.0;  (* litres *)
  Temperature  AT %IW3.1;  (* degrees Celsius *)

  Run_lamp     AT %Q2.0;
  Water_valve  AT %Q2.1;
  Syrup_pump   AT %Q2.2;
  Stirrer      AT %Q2.3;
  Heater       AT %Q2.4;
  Drain_valve  AT %Q2.5;
  Fault_lamp   AT %Q2.6;

  Running      AT %M0;
  Fault        AT %M1;
  Filled       AT %M2;  (* this batch has its water *)
  Mixed        AT %M3;  (* and has been stirred hot *)
  Emptied      AT %M4;  (* for one scan, as a batch ends *)

  Water_litres AT %MW0 := 400;
  Setpoint     AT %MW1 := 60;
  Litres_made  AT %MD2;

  Syrup        AT %C0 (P := 3);                           (* litres in a batch *)
  Batches      AT %C1 (P := 2);                           (* the order *)
  Holding      AT %TM0 (MODE := TON, TB := 1s, P := 20);  (* the time at temperature *)
  Fill_watch   AT %TM1 (MODE := TON, TB := 1s, P := 60);  (* the longest that filling may take *)
END_VAR

(* A fault is kept until its cause is gone and Stop is pressed. *)
RUNG
|--[ Overload ]------------------------+--( Fault )
|--[ Water_valve ]--IN{ Fill_watch }Q--+
|--[ Fault ]--[/ Stop_button ]---------+
END_RUNG

RUNG
|--[ Fault ]--[ %S6 ]--------------------( Fault_lamp )
END_RUNG

(* Start begins a new order once the last one is made. *)
RUNG
|--[P Start_button ]--[ Batches.D ]---R{ Batches }
|--[ Emptied ]-----------------------CU{         }
END_RUNG

RUNG
|--[P Start_button ]--+--[/ Stop_button ]--[/ Fault ]--[/ Batches.D ]--+--( Running )
|--[ Running ]--------+                                                +--( Run_lamp )
END_RUNG

(* The batch's progress outlasts a stop, so that Start takes it up where it was. *)
RUNG
|--[ Mixed ]--[ Level < 5 ]--+-----------( Emptied )
|                            +-----------(R Filled )
|                            +-----------(R Mixed )
|                            +-----------[ Litres_made := Litres_made + Water_litres + Syrup.P ]
END_RUNG

RUNG
|--[ Running ]--[/ Emptied ]--+--[ Level >= Water_litres ]--(S Filled )
|                             +--[/ Filled ]----------------( Water_valve )
END_RUNG

RUNG
|--[ Emptied ]----------------------R{ Syrup }
|--[ Syrup_pump ]--[ Flow_pulse ]--CU{       }
END_RUNG

RUNG
|--[ Running ]--[ Filled ]--[/ Syrup.D ]--( Syrup_pump )
END_RUNG

(* The stirrer never turns under an open lid. *)
RUNG
|--[ Running ]--[ Syrup.D ]--[/ Mixed ]--[ Lid_closed ]--( Stirrer )
END_RUNG

(* The heater needs the stirrer. It comes on two degrees under the setpoint, and goes off at it. *)
RUNG
|--[ Temperature < Setpoint - 2 ]--+--[ Temperature < Setpoint ]--[ Stirrer ]--( Heater )
|--[ Heater ]----------------------+
END_RUNG

RUNG
|--[ Stirrer ]--[ Temperature > Setpoint - 5 ]--IN{ Holding }Q--(S Mixed )
END_RUNG

RUNG
|--[ Running ]--[ Mixed ]--[/ Water_valve ]--( Drain_valve )
END_RUNG
