(* Counts parts into boxes of six, and stops the belt while a full box is changed. *)
VAR
  Running     AT %I1.0;
  Photocell   AT %I1.1;
  Box_changed AT %I1.2;
  Belt        AT %Q2.0;
  Box_full    AT %Q2.1;
  Parts       AT %C0 (P := 6);
  Boxes       AT %MD0;
END_VAR

! (* An empty box is in place. *)
LDR  Box_changed
AND  Parts.D
[INC Boxes]
R    Parts

! (* A part has left the belt when it clears the cell. *)
LDF  Photocell
ANDN Parts.D
CU   Parts

!
LD   Parts.D
ST   Box_full
LD   Running
ANDN Box_full
ST   Belt
