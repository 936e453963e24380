(* Bits travel between tables and words from the low end, and zeros fill the rest. *)
%M0:20 := %MW0;
%M30:4 := %MD2;
%MD4 := %M0:16;
%MW6 := %M0:20;
%M40:32 := -1;
%MD8 := %M40:32;
%M81:3 := %M80:3;
%QW2 := %MW0 AND 16#00F0;
%QW2:X0 := %MW0:X15;
%MW10 := %M30:4 + 1;
%MW11[%MW20]:X2 := TRUE;
