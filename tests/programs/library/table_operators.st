(* Tables with tables and with scalars. Each %M keeps the %S18 of its line. *)
%MW10:4 := %MW0:4 + 100; %M0 := %S18; RESET %S18;
%MW14:4 := 100 - %MW0:4;
%MW18:4 := %MW0:4 * %MW4:3; RESET %S18;
%MW22:4 := %MW0:4 / %MW4:4; %M1 := %S18; RESET %S18;
%MW26:4 := %MW0:4 REM %MW4:4; RESET %S18;
%MW30:4 := %MW0:4 AND 16#FF00;
%MW34:4 := NOT %MW0:4;
%MD50:2 := %MD40:2 + %MD44:2; %M2 := %S18; RESET %S18;
%MD54:2 := %MD40:2 OR %MD44:2;
%MD58:2 := %MD40:2 XOR %MD44:2;
%MF80:2 := %MF70:2 / %MF74:2; %M3 := %S18; RESET %S18;
