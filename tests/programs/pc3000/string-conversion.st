(* Reading values from strings, and writing them. *)
VAR
  read_dint, no_digits, no_char : DINT;
  read_hex, read_bin, read_oct : UDINT;
  spaced_sign, with_tail, no_exponent : REAL;
  days_hours, fraction, with_gap, read_hms, read_dhms : TIME;
  read_date, read_euro, read_us, this_century, no_such_day : DATE;
  read_tod : TIME_OF_DAY;
  read_char : USINT;
  as_dint, as_hex, as_bin, as_oct, as_real, as_time, as_hms, as_dhms, as_date, as_euro : STRING;
  as_us, as_tod, as_char, bad_code, bare_point, no_point, every_unit, no_time : STRING;
  many_hours : STRING;
END_VAR

(* The manual's examples: reading *)
read_dint.Val := STRING_TO_DINT(IN:= '234');
read_hex.Val := HEX_STRING_TO_UDINT (IN:= ' 2A');
read_bin.Val := BIN_STRING_TO_UDINT (IN:= ' 10100101');
read_oct.Val := OCT_STRING_TO_UDINT (IN:= ' 070');
spaced_sign.Val := STRING_TO_REAL(IN:= ' - .23');
with_tail.Val := STRING_TO_REAL(IN:= '123.82FGZ');
days_hours.Val := STRING_TO_TIME(IN:= '5d14h');
fraction.Val := STRING_TO_TIME(IN:= '10.5h');
with_gap.Val := STRING_TO_TIME(IN:= '12m500ms');
read_hms.Val := HMS_STRING_TO_TIME(IN:= '10:20:10');
read_dhms.Val := DHMS_STRING_TO_TIME(IN:= '20:10:20:10');
read_date.Val := STRING_TO_DATE(IN:='1991-09-02');
read_euro.Val := EURO_STRING_TO_DATE(IN:= '02-09-91');
read_us.Val := US_STRING_TO_DATE(IN:= '09-02-91');
read_tod.Val := STRING_TO_TIME_OF_DAY(IN:= '12:30:10');
read_char.Val := CHAR_TO_ASCII(IN:= 'B');

(* The manual's examples: writing *)
as_dint.Val := DINT_TO_STRING(IN:= -33);
as_hex.Val := UDINT_TO_HEX_STRING(IN:= 42);
as_bin.Val := UDINT_TO_BIN_STRING(IN:= 42);
as_oct.Val := UDINT_TO_OCT_STRING(IN:= 42);
as_real.Val := REAL_TO_STRING(IN:= 42.343, DPS := 2);
as_time.Val := TIME_TO_STRING(IN:= T#12h_30m_20s);
as_hms.Val := TIME_TO_HMS_STRING(IN:= T#12h_30m_20s);
as_dhms.Val := TIME_TO_DHMS_STRING(IN:= T#2d_12h_30m_20s);
as_date.Val := DATE_TO_STRING(IN:= D#02-Sep-1991);
as_euro.Val := DATE_TO_EURO_STRING(IN:= D#02-Sep-1991);
as_us.Val := DATE_TO_US_STRING(IN:= D#02-Sep-1991);
as_tod.Val := TIME_OF_DAY_TO_STRING(IN:= TOD#12:30:10);
as_char.Val := ASCII_TO_CHAR(IN:= 66);

(* Limits *)
no_exponent.Val := STRING_TO_REAL(IN := '1.5E3');
no_digits.Val := STRING_TO_DINT(IN := 'x12');
no_char.Val := CHAR_TO_ASCII(IN := '');
bad_code.Val := ASCII_TO_CHAR(IN := 256);
bare_point.Val := REAL_TO_STRING(IN := 99.7, DPS := 0);
no_point.Val := REAL_TO_STRING(IN := -99.7, DPS := -1);
every_unit.Val := TIME_TO_STRING(IN := T#5d14h12m18s100ms);
no_time.Val := TIME_TO_STRING(IN := T#0s);
many_hours.Val := TIME_TO_HMS_STRING(IN := T#5d_1s_999ms);
this_century.Val := EURO_STRING_TO_DATE(IN := '29-02-24');
no_such_day.Val := STRING_TO_DATE(IN := '2023-02-29');
