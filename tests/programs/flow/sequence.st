(* The course's sequence without a Grafcet: a bit a step, and a choice that a 60 s timer decides. *)
VAR
  Départ AT %I1.0; Prêt AT %I1.1; Choisi AT %I1.2; Fini AT %I1.3;
  Repos AT %M0; Appel AT %M1; Attente AT %M2; Retardé AT %M3; Bref AT %M4;
  Patience AT %TM1 (TB := 1s, P := 60); Retard AT %TM2 (TB := 100ms, P := 10); Durée AT %TM3 (TB := 100ms, P := 10);
END_VAR
IF %S13 THEN %M0:5 := 1; END_IF;
IF Repos AND Départ THEN SET Appel; RESET Repos; END_IF;
IF Appel AND Prêt THEN SET Attente; RESET Appel; END_IF;
IF Attente AND Choisi AND NOT Patience.Q THEN SET Retardé; RESET Attente;
ELSIF Attente AND Patience.Q AND NOT Choisi THEN SET Bref; RESET Attente;
END_IF;
IF (Retardé OR Bref) AND Fini THEN %M0:5 := 1; END_IF;

(* The edge of Appel lasts until its next write, so START runs in many scans. *)
IF RE Appel THEN START Patience; ELSIF Retardé OR Repos THEN DOWN Patience; END_IF;
IF Retardé THEN START Retard; ELSE DOWN Retard; END_IF;
IF Bref THEN START Durée; ELSE DOWN Durée; END_IF;
%Q2.0 := Appel AND %S6; %Q2.1 := Attente; %Q2.2 := Retardé AND Retard.Q; %Q2.3 := Bref AND NOT Durée.Q;
