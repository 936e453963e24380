(* pl7c: -g *)
FUNCTION_BLOCK Clear VAR_IN_OUT Bit : BOOL; END_VAR Bit := FALSE; END_FUNCTION_BLOCK
VAR Clearer : Clear; END_VAR
RESET %M0;     %M10 := %M0;
%M0:4 := 0;    %M11 := %M0;
Clearer(%M0);  %M12 := %M0;
%Q2.0 := FALSE; %M13 := %Q2.0;
%M14 := %I1.0;
