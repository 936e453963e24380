(* Two DTs, %MW0:4 and %MW4:4, and a duration %MD8. The low half of a DT is a time of day and the
   high half a date. Each %M keeps the flag of its line. *)
%MW10:4 := ADD_DT(%MW0:4, %MD8); %M0 := %S17; RESET %S17;
%MW14:4 := SUB_DT(%MW0:4, %MD8); %M1 := %S17; RESET %S17;
%MD20 := ADD_TOD(%MD0, %MD8); %M2 := %S17; RESET %S17;
%MD22 := SUB_TOD(%MD0, %MD8); %M3 := %S17; RESET %S17;
%MD24 := DELTA_D(%MD2, %MD6); %M4 := %S17; RESET %S17; %M10 := %S18; RESET %S18;
%MD26 := DELTA_DT(%MW0:4, %MW4:4); %M5 := %S17; RESET %S17; %M11 := %S18; RESET %S18;
%MD28 := DELTA_TOD(%MD0, %MD4); %M6 := %S17; RESET %S17;
%MD30 := TRANS_TIME(%MD8); %M12 := %S15; RESET %S15;
