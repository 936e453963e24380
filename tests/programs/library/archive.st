(* %M0 to %M5 each run one function: slot %MW0, address %MD2, count %MW4, and in %MW5 the value or
   the number of the first %MW. The report is %MW6. *)
CONFIGURATION
  NB_INTERNAL_WORDS := 256;
END_CONFIGURATION

IF %M0 THEN SET_PCMCIA(%MD2, %MW4, %MW5, %MW6); END_IF;
IF %M1 THEN WRITE_PCMCIA(%MD2, %MW4, %MW5, %MW6); END_IF;
IF %M2 THEN READ_PCMCIA(%MD2, %MW4, %MW5, %MW6); END_IF;
IF %M3 THEN SET_PCM_EXT(%MW0, %MD2, %MW4, %MW5, %MW6); END_IF;
IF %M4 THEN WRITE_PCM_EXT(%MW0, %MD2, %MW4, %MW5, %MW6); END_IF;
IF %M5 THEN READ_PCM_EXT(%MW0, %MD2, %MW4, %MW5, %MW6); END_IF;
