(* %M0 sets the clock from %MW0:4, and %M1 then moves it on by 906 tenths. *)
RESET %S17;
IF %M0 THEN
  WRTC(%MW0:4);
END_IF;
IF %M1 THEN
  RRTC(%MW4:4);
  %MW4:4 := ADD_DT(%MW4:4, 906);
  WRTC(%MW4:4);
END_IF;
RRTC(%MW10:4);
%MW14 := DAY_OF_WEEK();
PTC(%MW20:5);
R_NTPC(%MW30:4, %MD34, %MW36, %MW37);
