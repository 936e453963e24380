(* The strings are %MB20:14 and %MB40:9, the length is %MW0 and the position %MW1.
   Each %M keeps the %S15 of its line. *)
%MB100:14 := CONCAT(%MB20:14, %MB40:9); %M0 := %S15; RESET %S15;
%MB120:10 := CONCAT(%MB20:14, %MB40:9); %M1 := %S15; RESET %S15;
%MB140:14 := DELETE(%MB20:14, %MW0, %MW1); %M2 := %S15; RESET %S15;
%MB160:14 := INSERT(%MB20:14, %MB40:9, %MW1); %M3 := %S15; RESET %S15;
%MB180:14 := REPLACE(%MB20:14, %MB40:9, %MW0, %MW1); %M4 := %S15; RESET %S15;
%MB200:7 := MID(%MB20:14, %MW0, %MW1); %M5 := %S15; RESET %S15;
%MB220:10 := LEFT(%MB20:14, %MW0); %M6 := %S15; RESET %S15;
%MB240:10 := RIGHT(%MB20:14, %MW0); %M7 := %S15; RESET %S15;
%MB260:11 := %MB20:14; %M8 := %S15; RESET %S15;
