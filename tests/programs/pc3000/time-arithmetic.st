(* Arithmetic on durations, times of day and dates. *)
VAR
  later, earlier : DATE_AND_TIME;
  between, between_today, time, shorter, nothing_left, doubled, over_leap_day, backwards : TIME;
  longest : TIME;
  later_today, earlier_today, after_midnight, before_midnight : TIME_OF_DAY;
END_VAR

(* The manual's examples *)
later.Val := ADD_DATE_AND_TIME_T(IN1 := DT#02-Sep-1991-12:30:10, IN2 := T#01d_01h_01m_01s);
earlier.Val := SUB_DATE_AND_TIME_T(IN1:=DT#02-Sep-1991-12:30:10, IN2:=T#01d_01h_01m_01s);
between.Val := SUB_DATE_AND_TIME_T(IN1:= DT#02-Sep-1991-12:30:10, IN2:= DT#01-Sep-1991-11:29:09);
later_today.Val := ADD_TOD_TIME (IN1:= TOD#12:30:10, IN2:= T#20m_10s);
earlier_today.Val := SUB_TOD_TIME (IN1:= TOD#12:30:10, IN2:= T#20m_10s);
between_today.Val := SUB_TOD_TOD (IN1:= TOD#12:30:10, IN2:= TOD#10:20:08);
time.Val := ADD_TIME_TO_TIME (IN1:=T#12m_14s, IN2:=T#4h_18m_59s);
shorter.Val := SUB_TIME_FROM_TIME (IN1:=T#3d_5h_43m_12s, IN2:=T#4h_16m_4s);
nothing_left.Val := SUB_TIME_FROM_TIME (IN1:=T#1h_59m_6s, IN2:=T#1d_3h_4m_36s);
doubled.Val := MUL_TIME_BY_REAL (IN1:=T#1d_3h_36m_12s, IN2:=2.0);

(* Midnight, a leap day, and limits *)
over_leap_day.Val := SUB_DATE_AND_TIME(
    IN1 := DT#01-Mar-2000-00:00:00, IN2 := DT#28-Feb-2000-12:00:00);
after_midnight.Val := ADD_TOD_TIME(IN1 := TOD#23:30:00, IN2 := T#1h);
before_midnight.Val := SUB_TOD_TIME(IN1 := TOD#00:30:00, IN2 := T#1h);
backwards.Val := SUB_TOD_TOD(IN1 := TOD#06:00:00, IN2 := TOD#18:00:00);
longest.Val := ADD_TIME_TO_TIME(IN1 := T#30d, IN2 := T#30d);
