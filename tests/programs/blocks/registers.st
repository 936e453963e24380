(* A queue and a stack of two words are given %MW0 by %M0, and emptied by %M1. The stack is the default. *)
VAR Queue AT %R0 (MODE := FIFO, LEN := 2); Stack AT %R1 (LEN := 2); END_VAR
IF %M0 THEN Queue.I := Stack.I := %MW0; PUT Queue; PUT Stack; END_IF;
IF %M1 THEN GET Queue; GET Stack; END_IF;
IF %M2 THEN RESET Queue; RESET Stack; END_IF;
%MW10 := Queue.O; %MW11 := Stack.O;
%M10 := Queue.E; %M11 := Queue.F; %M12 := Stack.E; %M13 := Stack.F; %M14 := %S18; RESET %S18;
