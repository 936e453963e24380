(* The manual's figures for an overflow, for a chain through a word, and for a float that stops growing. *)
%MW0 := %MW1 + %MW2;
IF %S18 THEN %MW3 := 32767; RESET %S18; ELSE %MW3 := %MW0; END_IF;
%MD10 := %MW12 := %MD14; %M0 := %S18; RESET %S18;
%MF20 := %MF20 + 1.0;
