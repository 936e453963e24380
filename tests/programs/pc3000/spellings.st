(* The manual's other spellings of functions and parameters. *)
VAR
  old_modulus, english, french, larger, received : REAL;
  letters, read_hex : DINT;
  shift, read_tod : TIME_OF_DAY;
  date_part : DATE;
  joined : DATE_AND_TIME;
  as_tod, put_uint, put_int_x, sent : STRING;
  between : TIME;
  got_udint_x : UDINT;
END_VAR

old_modulus.Val := MOD(IN1 := 7.5, IN2 := 2.0);
english.Val := EXPT(BASE := 4.0, EXPONENT := 0.5);
french.Val := EXPT(BASE := 4.0, PUISSANCE := -1.0);
letters.Val := SEL_DINT(G := 1, INO := 3, INI := 4);
shift.Val := SEL_DATE_OF_DAY(G := 0, IN0 := TOD#06:00:00, IN1 := TOD#14:00:00);
larger.Val := AX_REAL(IN1 := -1.0, IN2 := -2.0);
date_part.Val := DATE_TO_TIME_TO_DT(IN := DT#31-Dec-1999-23:59:59);
joined.Val := CONCAT_TO_DINT(IN1 := D#31-Dec-1999, IN2 := TOD#23:59:59);
read_hex.Val := HEX_STRING_TO_DINT(IN := '7FFFFFFF');
read_tod.Val := STR_TO_TIME_OF_DAY(IN := '07:08:09');
as_tod.Val := TIME_OF_DAY_TO_STR(IN := TOD#07:08:09);
between.Val := SUB_DATE_AND_TIME_(IN1 := DT#01-Jan-2000-00:00:01, IN2 := DT#31-Dec-1999-23:59:59);
put_uint.Val := REP_UINT_INSTR(STR := '', INDEX := 0, VAL := 16706);
put_int_x.Val := REP_INT_INSTR_X(STR := '', INDEX := 0, VAL := 16706);
got_udint_x.Val := EXT_UDINT_FRM_STR_X(STR := '$01$02$00$00', INDEX := 0);
received.Val := IEE_STRING_TO_REAL (IN := '@op');
sent.Val := IEEE_REAL_TO_STRING(IN := -0.5);
