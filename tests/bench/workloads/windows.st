(* The mean and the deviation of the last sixteen samples, for eight channels. *)
FUNCTION_BLOCK Window
  VAR_INPUT Sample : REAL; END_VAR
  VAR_OUTPUT Mean, Sigma : REAL; END_VAR
  VAR Past : AR_R[16]; Oldest, I : WORD; Total, Gap : REAL; END_VAR
  Past[Oldest] := Sample;
  Oldest := (Oldest + 1) REM 16;
  Total := 0.0;
  FOR I := 0 TO 15 DO Total := Total + Past[I]; END_FOR;
  Mean := Total / 16.0;
  Total := 0.0;
  FOR I := 0 TO 15 DO Gap := Past[I] - Mean; Total := Total + Gap * Gap; END_FOR;
  Sigma := SQRT(Total / 15.0);
END_FUNCTION_BLOCK
VAR Checksum AT %MD0; Seed AT %MW2; W0, W1, W2, W3, W4, W5, W6, W7 : Window; END_VAR
Seed := Seed * 25173 + 13849; W0(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W0.Mean + W0.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W1(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W1.Mean + W1.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W2(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W2.Mean + W2.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W3(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W3.Mean + W3.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W4(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W4.Mean + W4.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W5(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W5.Mean + W5.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W6(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W6.Mean + W6.Sigma) * 64.0);
Seed := Seed * 25173 + 13849; W7(Sample := INT_TO_REAL(Seed) / 327.68);
Checksum := ROL(Checksum, 1) XOR TRUNC((W7.Mean + W7.Sigma) * 64.0);
