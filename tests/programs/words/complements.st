(* C compilers suspect a mistake where the complement of an unsigned value is compared. *)
%M20 := NOT %MB0 = -6;
%M21 := (%MB0 XOR -1) > 100000;
%M22 := NOT %M0:16 = %MD2;
