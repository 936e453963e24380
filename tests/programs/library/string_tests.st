(* Questions about the strings %MB20:10 and %MB40:10. *)
RESET %S15;
%MW0 := LEN(%MB20:10);
%MW1 := EQUAL_STR(%MB20:10, %MB40:10);
%MW2 := FIND(%MB20:10, %MB40:10);
%M0 := %MB20:10 < %MB40:10;
%M1 := %MB20:10 = %MB40:10;
%M2 := 'Z' > %MB40:10;
