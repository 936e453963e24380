(* Traffic lights at a crossing, on a drum. At night both ambers flash. *)
VAR
  Night   AT %I1.0;
  Lights  AT %DR0 (
      TB := 1s,
      (* Red, amber and green on the main road, then on the side road. *)
      BITS := [%M0, %M1, %M2, %M3, %M4, %M5],
      STEPS := [2#001_001, 2#001_100, 2#001_010, 2#001_001, 2#100_001, 2#010_001]);
  Seconds AT %KW0:6 := [2, 20, 3, 2, 10, 3];
END_VAR

IF Night THEN
  RESET Lights;
  %Q2.0:6 := 0;
  IF %S6 THEN %Q2.0:6 := 2#010_010; END_IF;
ELSE
  IF Lights.V >= Seconds[Lights.S] THEN UP Lights; END_IF;
  %Q2.0:6 := %M0:6;
END_IF;
