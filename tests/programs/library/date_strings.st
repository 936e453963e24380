(* The DT %MW0:4, its two halves and the duration %MD4, in tables long enough and too short. *)
%MB20:12 := DATE_TO_STRING(%MD2); %M0 := %S17; RESET %S17;
%MB40:21 := DT_TO_STRING(%MW0:4); %M1 := %S17; RESET %S17;
%MB70:9 := TOD_TO_STRING(%MD0); %M2 := %S17; RESET %S17;
%MB80:15 := TIME_TO_STRING(%MD4); %M3 := %S15;

%MB100:8 := DATE_TO_STRING(%MD2); %M4 := %S15; RESET %S15;
%MB110:8 := DT_TO_STRING(%MW0:4); %M5 := %S15; RESET %S15;
%MB120:8 := TOD_TO_STRING(%MD0); %M6 := %S15; RESET %S15;
%MB130:8 := TIME_TO_STRING(%MD4); %M7 := %S15; RESET %S15; RESET %S17;
