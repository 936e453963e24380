(* Indexes that follow a FOR's counter, at the edges of what its bounds settle. *)

(* The last pass lands on the counter, and so ends the loop at 100 + 1. *)
FOR %MW14 := 0 TO 4 DO %MW10[%MW14] := 100; END_FOR;

(* One pass fewer does not. *)
FOR %MW24 := 0 TO 3 DO %MW20[%MW24] := 100; END_FOR;

(* Downwards and in strides, onto a running total, which the last pass doubles. *)
%MW30 := 0; %MW31 := 0; %MW32 := 5;
FOR %MW39 := 0 TO 2 DO %MW30 := %MW30 + %MW30[2 - %MW39]; END_FOR;
%MW40 := 1; %MW42 := 2; %MW44 := 0;
FOR %MW49 := 0 TO 2 DO %MW44 := %MW44 + %MW40[%MW49 * 2]; END_FOR;

(* The body moves the counter beyond its bound, and the index onto the counter. *)
FOR %MW55 := 0 TO 1 DO %MW55 := %MW55 + 5; %MW50[%MW55] := 70; END_FOR;

(* An index that is the sum of two counters reaches the outer one only in the last pass. *)
FOR %MW64 := 0 TO 2 DO
  FOR %MW69 := 0 TO 2 DO %MW60[%MW64 + %MW69] := 9; END_FOR;
END_FOR;

(* One element below the memory, and then none. *)
%S20 := FALSE;
FOR %MW70 := -1 TO 2 DO %M0[%MW70] := TRUE; END_FOR;
%M10 := %S20; %S20 := FALSE;
FOR %MW70 := -1 TO 2 DO %M1[%MW70] := TRUE; END_FOR;
%M11 := %S20;

(* The product wraps to 0. *)
FOR %MW71 := 2 TO 2 DO %M0[%MW71 * 1073741824 * 2 + 5] := TRUE; END_FOR;
%M12 := %S18;
