(* pl7c: --with=modbus *)
CONFIGURATION
  DEVICE Meter (ADDRESS := '127.0.0.1:5020', TIMEOUT := 300ms, STATION := ADR#0.1.5);
END_CONFIGURATION
VAR First AT %MD0; Count AT %MW2 := 1; Active AT %MW10:X0; Report AT %MW11; Tenths AT %MW12; END_VAR
IF %M0 THEN READ_VAR(ADR#0.1.5, '%MW', First, Count, %MW20:4, %MW10:4); END_IF;
IF %M1 THEN WRITE_VAR(ADR#0.1.5, '%M', First, Count, %MW20:4, %MW10:4); END_IF;
IF %M2 THEN
  FOR %MW3 := 0 TO 32 DO
    %MW4 := %MW3 * 4;
    READ_VAR(ADR#0.1.5, '%MW', 0, 1, %MW20:1, %MW100[%MW4]:4);
  END_FOR;
END_IF;
%M0:3 := 0;
