(* Conversions among numbers, durations and dates. *)
VAR
  time1 : TIME := T#1m_30s;
  time2 : TIME := T#45s;
  widened, seconds : REAL;
  rounded, truncated, toward_zero, half_up, half_down : DINT;
  from_seconds, from_millis, total, longest : TIME;
  millis, midnight, of_date, of_moment : UDINT;
  time_part : TIME_OF_DAY;
  date_part, date, to_date : DATE;
  joined : DATE_AND_TIME;
END_VAR

(* The manual's examples *)
widened.Val := DINT_TO_REAL(IN := 12);
rounded.Val := REAL_TO_DINT (IN := 12.678);
truncated.Val := TRUNC(IN := 12.678);
toward_zero.Val := TRUNC(IN := -6.753);
seconds.Val := TIME_TO_REAL(IN := T#10s_500ms);
from_seconds.Val := REAL_TO_TIME(IN := 10.500);
millis.Val := TIME_TO_UDINT(IN:= T#10s_500ms);
from_millis.Val := UDINT_TO_TIME(IN:= 10500);
time_part.Val := DATE_AND_TIME_TO_TOD(IN:= DT#02-Sep-1991-14:30:00);
date_part.Val := DATE_AND_TIME_TO_DT (IN:=DT#02-Sep-1991-14:30:00);
joined.Val := CONCAT_DATE_TOD(IN1:= D#02-Sep-1991, IN2:= TOD#14:30:00);
midnight.Val := DT_TO_UDINT (IN:=DT#02-Sep-1993);
date.Val := UDINT_TO_DT (IN:=10349);
total.Val := UDINT_TO_TIME (IN:= TIME_TO_UDINT (IN:= time1.Val) + TIME_TO_UDINT (IN:= time2.Val));

(* Seconds since 1970, halves, and limits *)
of_date.Val := DT_TO_UDINT(IN := D#02-Sep-1993);
of_moment.Val := DT_TO_UDINT(IN := DT#02-Sep-1993-01:00:05);
to_date.Val := UDINT_TO_DT(IN := 746931605);
half_up.Val := REAL_TO_DINT(IN := 2.5);
half_down.Val := REAL_TO_DINT(IN := -2.5);
longest.Val := REAL_TO_TIME(IN := 4294967.295);
