(* Working hours from May to October, Monday to Friday. *)
SCHEDULE(16#0501, 16#1031, 2#1111100, 16#08300000, 16#12000000, %M0);
SCHEDULE(16#0501, 16#1031, 2#1111100, 16#14000000, 16#18000000, %M1);
(* Winter nights, on Mondays only. *)
SCHEDULE(16#1010, 16#0407, 2#1000000, 16#22000000, 16#06102000, %M2);
(* Every day from %MW0 to the end of the year, from %MD2 to the end of the day. *)
RESET %S17;
SCHEDULE(%MW0, 16#1231, 2#1111111, %MD2, 16#23595900, %M3);
