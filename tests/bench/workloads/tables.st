VAR
  Checksum AT %MD0; Seed AT %MW2; Found AT %MD4;
  Samples AT %MW100:256; Scaled AT %MW400:256; Sorted AT %MW700:32;
  Number AT %MB2000:8; Line AT %MB2020:32; Piece AT %MB2060:8;
END_VAR
Seed := Seed * 25173 + 13849;
ROL_ARW(1, Samples);
Samples[0] := SHR(Seed, 11);
Scaled := Samples * 3;
Scaled := Scaled + Samples;
Sorted := Scaled;
SORT_ARW(1, Sorted);
Found := SUM(Scaled) + MAX_ARW(Scaled) + OCCUR_ARW(Samples, 7) + FIND_EQW(Samples, 31) + Sorted[16];
Number := INT_TO_STRING(Seed);
Line := CONCAT('Last sample: ', Number);
Piece := MID(Line, 6, 14);
Found := Found + STRING_TO_INT(Piece) + LEN(Line) + FIND(Line, ': -1');
Checksum := ROL(Checksum, 1) XOR Found;
