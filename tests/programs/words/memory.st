VAR
  Greeting AT %KB10:4 := 'é$'$N'; Gain AT %KF20 := -1.5; Big AT %KD23 := 16#7FFF0001; Row AT %MW40:3 := 9;
  Ready AT %MW50:X3; Lamp AT %M7 := TRUE; Ratio : REAL := 0.25; Window : AR_W[3] := [1, 2, 3];
END_VAR
%MD1 := 16#44434241;
%MB9 := %MB3 + 1;
%MB20:4 := Greeting;
%MF14 := Gain * Ratio;
%MW16 := %KW24 - Window[2] + Row[1];
Ready := Lamp;
%QW3.1 := %IW3.0 + %IW3.0.1; %QD4.0 := %ID3.0; %NW{1}2 := %MW2.0.3; %Q2.0 := %I1.3.ERR OR %I1.3.2 OR %I1.MOD.ERR;
