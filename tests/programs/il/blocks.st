VAR
  %C0 (P := 2); %R0 (MODE := FIFO, LEN := 2); %MN0 (TB := 10ms, P := 3); %T0 (TB := 10ms, P := 2);
  %DR0 (BITS := [%M20], STEPS := [0, 1]);
END_VAR
BLK %C0
LD %I1.0
R
LD %I1.1
S
LD %I1.2
CU
OUT_BLK
LD D
ST %Q2.0
END_BLK
LD %I1.3
I %R0
LD %I1.4
O %R0
LD %I1.5
S %MN0
U %DR0
[START %T0]
LD %I1.6
R %R0
R %DR0
