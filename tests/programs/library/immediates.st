(* Immediate values at the edges of what the functions take. *)
%MB100:15 := TIME_TO_STRING(4294967295);
%MD0 := ADD_TOD(16#00000000, 3456000050); RESET %S17;
%MD2 := SHL(1, 20);
%MD4 := ROR(16#8001, 32);
%MW6 := ROL(16#8001, 1);
%MF10 := 3.402824e+38;
%MF12 := -1.175494e-38;
%MF14 := 1.28528e3;
%MB120:4 := MID('abc', 1, 3);
%MB130:4 := REPLACE('abc', 'x', 1, 3);
%MW7 := STRING_TO_INT('-02347');
%MF16 := STRING_TO_REAL('+3.120000e+00');
%M0 := NOT 0 AND (1 XOR 0);
%M1 := %M0 AND NOT 1;
%MW8 := NOT 0 AND (1 XOR 0);
%MW9 := NOT 1;
