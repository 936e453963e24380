(* An argument is a word unless it holds a double word itself, whatever the destination is. *)
%MD0 := ABS(16#FF00);
%MD2 := ABS(%M0:16);
%MD4 := ABS(16#FF00 + %MD20);
%MD6 := ABS(%MW22);
%M20 := %S18;
%MD8 := SQRT(16#FFFF);
