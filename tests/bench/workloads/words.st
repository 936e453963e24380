VAR
  Checksum AT %MD0; Seed AT %MW2; I AT %MW3; J AT %MW4; Key AT %MW5; Crc AT %MW6; Total AT %MD8;
  Table AT %MW100;
END_VAR
FOR I := 0 TO 255 DO
  Seed := Seed * 25173 + 13849;
  Table[I] := Seed;
END_FOR;
FOR I := 1 TO 255 DO
  Key := Table[I];
  J := I;
  WHILE J > 0 DO
    IF Table[J - 1] <= Key THEN EXIT; END_IF;
    Table[J] := Table[J - 1];
    DEC J;
  END_WHILE;
  Table[J] := Key;
END_FOR;
Total := 0;
FOR I := 0 TO 255 DO Total := Total + Table[I]; END_FOR;
Crc := 16#FFFF;
FOR I := 0 TO 255 DO
  Crc := Crc XOR Table[I];
  FOR J := 1 TO 16 DO
    IF Crc:X0 THEN Crc := SHR(Crc, 1) XOR 16#A001; ELSE Crc := SHR(Crc, 1); END_IF;
  END_FOR;
END_FOR;
Checksum := ROL(Checksum, 1) XOR (Total + Crc);
