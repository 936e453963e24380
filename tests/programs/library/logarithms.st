(* Each function works on %MF0, and its own word from %MW20 up keeps its %SW17. *)
RESET %S18; %SW17 := 0;
%MF10 := LOG(%MF0); %MW20 := %SW17; %SW17 := 0;
%MF12 := LN(%MF0); %MW21 := %SW17; %SW17 := 0;
%MF14 := EXP(%MF0); %MW22 := %SW17; %SW17 := 0;
%MF16 := EXPT(%MF0, %MF2); %MW23 := %SW17; %SW17 := 0;
%MF18 := SQRT(%MF0); %MW24 := %SW17;
