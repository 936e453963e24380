(* The manual's fault record, closed into a loop: continuous and single-shot steps, and wiring. *)
VAR
  mc4_fail AT %I1.4 : BOOL;
  mc5_fail AT %I1.5 : BOOL;
  batchend AT %I1.0 : BOOL;
  watching AT %Q2.0 : BOOL;
  failures AT %MW10 : DINT;
  ans : STRING := 'YES';
  response, resets, watched_scans, wired_scans : DINT;
END_VAR

wired_scans.Val := wired_scans.Val + 1;
watching.Process_Val := failure;
IF EQUAL (IN1:= ans.Val, IN2:= 'YES') THEN
  response.Val:= 10;
ELSE
  response.Val:=0;
END_IF ;

(* CONTINUOUS *)
STEP failure :
  watched_scans.Val := watched_scans.Val + 1;
  IF mc4_fail.Process_Val = 1(*On*) THEN
    failures.Val := SET_BIT_IN_DINT( VALUE := failures.Val
      , BIT_NO := 4 , BIT := 1 ) ;
  END_IF;
  IF mc5_fail.Process_Val = 1(*On*) THEN
    failures.Val := SET_BIT_IN_DINT( VALUE := failures.Val
      , BIT_NO := 5 , BIT := 1 ) ;
  END_IF;
END_STEP

TRANSITION
  FROM failure
  TO reset
:= batchend.Process_Val = 1(*end*) ;
END_TRANSITION

(* SINGLE SHOT *)
STEP reset :
  failures.Val := 0 ;
  resets.Val := resets.Val + 1;
END_STEP

TRANSITION FROM reset TO failure := NOT batchend.Process_Val; END_TRANSITION
