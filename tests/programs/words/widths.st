(* %MW50 is 300, %MW51 is -1 and %MD52 is 65535. *)
%MW0 := %MW50 * %MW50 / %MW50;
%MW1 := %MW50 * %MW50 / %MW50 + 0 + 0;
%MD2 := %MW50 * %MW50;
%MD4 := SQRT(%MW50 * %MW50);
%MD6 := 16#FFFF;
%MW8 := 16#FFFF + 0;
%M0 := %MW51 = 16#FFFF;
%M1 := %MD52 = 16#FFFF;
%M2 := %MW50 * %MW50 > 40000;
%MD10 := %MW9 := %MD52;
%MD12 := SHL(%MW50, 8);
%MD14 := 16#FFFFFFFF;
%MW16 := 8#17 + 2#1_01;
%MW17 := %MW50AND16#FFAND%MW51;
