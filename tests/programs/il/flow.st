SECTION First
  LD %M0
  JMPCN %L1
  LD %M1
  (* The result goes along with a jump. *)
  %L1: ST %M10
  LD TRUE
  [%MW0 := 0]
  %L2:
  LD [%MW0 < 5]
  [INC %MW0]
  SR0
  JMPC %L2
  LD [%MW10 + %MW11 > 0]
  AND %S18
  ST %M11
  LD %M2
  ENDC
END_SECTION
SECTION Second
  NOP
  LD TRUE
  [INC %MW2]
  LD %M3
  HALT
END_SECTION
SUBROUTINE SR0
  LD [%MW0 REM 2 = 0]
  RETC
  LD 1
  [INC %MW1]
END_SUBROUTINE
