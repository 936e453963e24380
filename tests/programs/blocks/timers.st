VAR
  %TM0 (MODE := TON, TB := 100ms, P := 3); %TM1 (MODE := TOF, TB := 100ms, P := 3); %TM2 (MODE := TP, TB := 100ms, P := 3);
  %T0 (TB := 100ms, P := 3); %MN0 (TB := 100ms, P := 3);
END_VAR
IF %M0 THEN JUMP %L0; END_IF;
IF %I1.0 THEN START %TM0; START %TM1; START %TM2; START %T0; ELSE DOWN %TM0; DOWN %TM1; DOWN %TM2; PRESET %T0; END_IF;
IF RE %I1.0 THEN START %MN0; END_IF;
! %L0:
%Q2.0 := %TM0.Q; %Q2.1 := %TM1.Q; %Q2.2 := %TM2.Q; %Q2.3 := %T0.D; %Q2.4 := %MN0.R;
%MW0 := %TM0.V; %MW1 := %TM1.V; %MW2 := %TM2.V; %MW3 := %T0.V; %MW4 := %MN0.V;
