(* Strings as arrays of packed values, and EI Bisync's floats. *)
VAR
  str1, flags, beyond_long : LONG_STRING;
  int0, int1, int3, got_int_x : INT;
  bool, neighbour : BOOL;
  flags_size, got_dint, got_dint_x, half_there, just_fits_size : DINT;
  received, got_real : REAL;
  sent, put_sint, put_usint, put_uint, put_dint, put_udint, put_real, put_time, put_dt : STRING;
  put_int_x, put_uint_x, put_dint_x, put_udint_x, just_fits, beyond_short : STRING;
  got_sint : SINT;
  got_usint : USINT;
  got_uint, got_uint_x : UINT;
  got_udint, got_udint_x : UDINT;
  got_time : TIME;
  got_dt : DATE_AND_TIME;
END_VAR

(* The manual's examples *)
str1.Val := REP_INT_IN_STR(STR:= '', INDEX:= 3, VAL:= 3000);
int0.Val := EXT_INT_FROM_STR(STR:= str1.Val, INDEX:= 0);
int1.Val := EXT_INT_FROM_STR(STR:= str1.Val, INDEX:= 1);
int3.Val := EXT_INT_FROM_STR(STR:= str1.Val, INDEX:= 3);
flags.Val := REP_BOOL_IN_STR (STR := flags.Val, INDEX := 300, VAL := 1 (* TRUE *));
bool.Val := EXT_BOOL_FROM_STR(STR := flags.Val, INDEX:= 300);
neighbour.Val := EXT_BOOL_FROM_STR(STR := flags.Val, INDEX:= 301);
flags_size.Val := LEN(flags);
received.Val := IEEE_STRING_TO_REAL (IN := '@op');
sent.Val := REAL_TO_IEEE_STRING(IN := -0.5);

(* Writing each type *)
put_sint.Val := REP_SINT_IN_STR(STR := 'abc', INDEX := 1, VAL := -2);
put_usint.Val := REP_USINT_IN_STR(STR := 'a', INDEX := 2, VAL := 200);
put_uint.Val := REP_UINT_IN_STR(STR := '', INDEX := 0, VAL := 65000);
put_dint.Val := REP_DINT_IN_STR(STR := '', INDEX := 0, VAL := -2);
put_udint.Val := REP_UDINT_IN_STR(STR := '', INDEX := 0, VAL := 4294967294);
put_real.Val := REP_REAL_IN_STR(STR := '', INDEX := 0, VAL := 1.5);
put_time.Val := REP_TIME_IN_STR(STR := '', INDEX := 0, VAL := T#1m);
put_dt.Val := REP_DT_IN_STR(STR := '', INDEX := 0, VAL := DT#02-Jan-1970-00:00:01);
put_int_x.Val := REP_INT_IN_STR_X(STR := '', INDEX := 0, VAL := -2);
put_uint_x.Val := REP_UINT_IN_STR_X(STR := '', INDEX := 0, VAL := 65000);
put_dint_x.Val := REP_DINT_IN_STR_X(STR := '', INDEX := 0, VAL := 16909060);
put_udint_x.Val := REP_UDINT_IN_STR_X(STR := '', INDEX := 0, VAL := 4294967294);

(* Reading them back *)
got_sint.Val := EXT_SINT_FROM_STR(STR := put_sint, INDEX := 1);
got_usint.Val := EXT_USINT_FROM_STR(STR := put_usint, INDEX := 2);
got_uint.Val := EXT_UINT_FROM_STR(STR := put_uint, INDEX := 0);
got_dint.Val := EXT_DINT_FROM_STR(STR := put_dint, INDEX := 0);
got_udint.Val := EXT_UDINT_FROM_STR(STR := put_udint, INDEX := 0);
got_real.Val := EXT_REAL_FROM_STR(STR := put_real, INDEX := 0);
got_time.Val := EXT_TIME_FROM_STR(STR := put_time, INDEX := 0);
got_dt.Val := EXT_DT_FROM_STR(STR := put_dt, INDEX := 0);
got_int_x.Val := EXT_INT_FROM_STR_X(STR := put_int_x, INDEX := 0);
got_uint_x.Val := EXT_UINT_FROM_STR_X(STR := put_uint_x, INDEX := 0);
got_dint_x.Val := EXT_DINT_FROM_STR_X(STR := put_dint_x, INDEX := 0);
got_udint_x.Val := EXT_UDINT_FROM_STR_X(STR := put_udint_x, INDEX := 0);

(* A result that its variable cannot hold is lost whole *)
half_there.Val := EXT_INT_FROM_STR(STR := 'abc', INDEX := 1);
just_fits.Val := REP_DINT_IN_STR(STR := 'abcd', INDEX := 19, VAL := 7);
just_fits_size.Val := LEN(just_fits);
beyond_short.Val := REP_DINT_IN_STR(STR := 'abcd', INDEX := 20, VAL := 7);
beyond_long.Val := REP_DINT_IN_STR(STR := 'abcd', INDEX := 63, VAL := 7);
