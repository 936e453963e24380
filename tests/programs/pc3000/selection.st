(* Selection, maxima and minima, mostly from the manual's examples. *)
VAR
  zone1 : REAL := 120.0;
  zone2 : REAL := 180.5;
  zone3 : REAL := 150.0;
  low : REAL := 20.0;
  high : REAL := 80.0;
  working : REAL := 95.0;
  batchNo : DINT := 1999;
  procType : DINT := 3;
  jobType : DINT := 7;
  recipe : DINT := 7;
  weekday : DINT := 1;
  pulseCt : DINT := 45;
  count1 : DINT := 4;
  count2 : DINT := 9;
  sensor : BOOL := 1;
  logFlag : BOOL := 1;
  Alarm : BOOL := 1;
  time2 : TIME := T#2m;
  normDate : DATE := D#01-Mar-1992;
  specDate : DATE := D#29-Feb-1992;
  nullDate : DATE_AND_TIME := DT#01-Jan-1970-00:00:00;
  moment : DATE_AND_TIME := DT#02-Sep-1991-14:30:00;
  status1 : DINT := 0;
  status2 : DINT := 1;
  level1 : REAL := 11.0;
  level2 : REAL := 22.0;
  coolpump : BOOL;
  labelID, rate, cntMin : DINT;
  speed, tempMax, loopSetpoint, loop1 : REAL;
  heatTime : TIME;
  endDate : DATE;
  starttime : TIME_OF_DAY;
  logDate : DATE_AND_TIME;
  message : STRING;
END_VAR

coolpump.Val := SEL_BOOL(G:= zone1.Process_Val>100.5, IN0:= 1, IN1:= 0);
labelID.Val := SEL_DINT(G := batchNo.Val = 1999, IN0 := batchNo.Val, IN1 := 0);
speed.Val := SEL_REAL(G:= sensor.Val, IN0 := 10.23, IN1 := 23.11);
heatTime.Val := SEL_TIME(G:= procType.Val = 3, IN0:= time2.Val, IN1:= T#10s_500ms);
endDate.Val := SEL_DATE(G := jobType.Val = recipe.Val, IN0 := normDate.Val, IN1 := specDate.Val);
starttime.Val := SEL_TIME_OF_DAY(G:= weekday = 1(*MON*), IN0:= TOD#08:00:00, IN1:= TOD#06:00:00);
logDate.Val := SEL_DATE_AND_TIME(G:=logFlag.Val, IN0:= nullDate.Val, IN1:= moment);
message.Val := SEL_STRING(G:= ALarm.VAL, IN0:= 'No Alarm', IN1:= 'ALARM!');
rate.Val := MAX_DINT (IN1 := pulseCt.Val, IN2 := 30);
tempMax.Val := MAX_REAL (
    IN1 := zone1.Process_Val,
    IN2 := MAX_REAL (IN1 := zone2.Process_Val, IN2 := zone3.Process_Val));
cntMin.Val := MIN_DINT(IN1:= count1.Val, IN2:= count2.Val);
loopSetpoint.Val := MAX_REAL(IN1:= low.Val, IN2:= MIN_REAL(IN1:= working.Val, IN2:= high.val));

(* With neither sensor good, the last reading stays *)
loop1.Val := SEL_REAL(
    G:=status1=1, INO:=SEL_REAL(G:=status2 = 1, INO:=loop1.Process_Val, IN1:=level2.Process_Val),
    IN1:=level1.Process_Val);
