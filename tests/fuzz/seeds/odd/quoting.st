(* Text that would end a C comment or string, or join two lines. *)
VAR %KB0:12 := '*/ ??/ \\"%s'; END_VAR
%MB0:20 := '*/ /* ??/ ??) \'; (* */ #error /* ??/ *)
%MB0:20 := '$N$R$L$T$00$FF1$$$'"\n'; (* \
*) %M0 := TRUE; (* ??/
*) %M1 := TRUE; (* /\
* *\
/ ‮ ⁦  ???/ */* /*/ *) %M2 := TRUE;
%MB0:4 := '';
%MB0:4 := 'é€';
