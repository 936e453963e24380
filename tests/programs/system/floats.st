%MF0 := %MF50 * %MF52; %MW10 := %SW17; %SW17 := 0;
%MF2 := %MF54 + 1.0;   %MW11 := %SW17; %SW17 := 0;
%MF4 := %MF56 / %MF56; %MW12 := %SW17; %SW17 := 0;
%MF6 := %MF50 - %MF50; %MW13 := %SW17;
%M0 := %MF4 = %MF4; %M1 := %MF4 <> %MF4;
(* Fused into one operation, this would not be 0. *)
%MF8 := %MF58 * %MF58 - %MF60;
