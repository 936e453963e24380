(* In IL. %M0, %M1 and %M2 choose what is done to the three tables, with %MW0 as the argument. *)
LD %M0
[ROL_ARW(%MW0, %MW10:4)]
[ROL_ARD(%MW0, %MD21:3)]
[ROL_ARR(%MW0, %MF30:3)]
LD %M1
[ROR_ARW(%MW0, %MW10:4)]
[ROR_ARD(%MW0, %MD21:3)]
[ROR_ARR(%MW0, %MF30:3)]
LD %M2
[SORT_ARW(%MW0, %MW10:4)]
[SORT_ARD(%MW0, %MD21:3)]
[SORT_ARR(%MW0, %MF30:3)]
