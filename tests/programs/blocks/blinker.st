(* Two monostables that start each other: 5 s on and 2 s off, in IL and in ST. *)
VAR
  %MN0 (TB := 100ms, P := 50); %MN1 (TB := 100ms, P := 20);
  Lit AT %MN2 (TB := 100ms, P := 50); Dark AT %MN3 (TB := 100ms, P := 20);
END_VAR
SECTION In_IL
  LDN %MN1.R
  S %MN0
  LDN %MN0.R
  S %MN1
  LD %MN0.R
  ST %Q2.0
END_SECTION
SECTION In_ST
  %M0 := NOT Dark.R;
  IF RE %M0 THEN START Lit; END_IF;
  %M1 := NOT Lit.R;
  IF RE %M1 THEN START Dark; END_IF;
  %Q2.1 := Lit.R;
END_SECTION
