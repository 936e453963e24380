%MW0 := SHL(%MW50, 16); %M0 := %S17;
%MW1 := SHR(%MW50, 1);  %M1 := %S17;
%MW2 := ROL(%MW50, 2);  %M2 := %S17;
%MW3 := ROR(%MW50, 16); %M3 := %S17;
%MW4 := SHR(%MW50, %MW51); %M4 := %S17;
%MD10 := SHR(%MD52, 32); %M5 := %S17;
%MD12 := ROL(%MD52, 1);
%MW5 := SHR(%MW50, 1) + SHR(%MW50, 2); %M6 := %S17;
