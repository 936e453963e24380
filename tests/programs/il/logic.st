(* Modifiers, parentheses three deep, and the stack. *)
LD %I1.0
ANDN %I1.1
ORR %I1.2
XORF %I1.3
ST %Q2.0
STN %Q2.1
! LD %M0
AND( %M1
OR(N %M2
XOR( [%MW0 > 5]
)
)
)
ST %Q2.2
! LD %M0
MPS
AND %M1
MPS
AND %M2
ST %Q2.3
MPP
ST %Q2.4
MRD
N
ST %Q2.5
MPP
OR(R %I1.2
)
ST %Q2.6
(* A result is that of the moment of its test. *)
LD %M5
R %M5
ST %Q2.7
LD %M6
AND( %M7
R %M6
)
ST %Q2.8
