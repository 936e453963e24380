(* The string functions. *)
VAR
  ans : STRING := 'YES';
  alarm : STRING := 'OK';
  input1 : REAL := 21.25;
  agreed : BOOL;
  size, found : USINT;
  product, recipe, valve, report, log, new, response, flush_left, flush_right, banner : STRING;
  Display, too_long, negative, position_zero, past_the_end, in_front, narrow, off_centre : STRING;
  cut, nested : STRING;
  absent, empty_part, after_zero, cut_size, doubled_size : DINT;
  wide : LONG_STRING;
END_VAR

(* The manual's examples *)
agreed.Val := EQUAL (IN1:= ans.Val, IN2:= 'YES');
size.Val := LEN('A STRING');
product.Val := LEFT(IN:= 'A34F Product', L:= 4);
recipe.Val := RIGHT(IN:= 'Recipe = Blue', L:= 4);
valve.Val := MID(IN:= 'Valve 12_56 shut', L:= 5, P:= 7);
report.Val := CONCAT(IN1:= 'Alarm Status ', IN2:= alarm.Val);
log.Val := INSERT(IN:= 'log: :', IN2:= '03', P:= 5);
new.Val := DELETE(IN:= 'Batch AB Ready', L:= 3, P:= 7);
response.Val := REPLACE(IN1:= 'Valve 12B Open', IN2:= '5C', L:= 3, P:= 7);
found.Val := FIND(IN1:= 'ABCBC', IN2:= 'BC');
flush_left.Val := JUSTIFY_LEFT(STR:= 'Report:', FIELD_WIDTH:= 12);
flush_right.Val := JUSTIFY_RIGHT(STR:= 'Report:', FIELD_WIDTH:= 12);
banner.Val := JUSTIFY_CENTRE (STR:= 'ZONE1', FIELD_WIDTH:= 9);
Display.Val := CONCAT(
    IN1:='Temperature of sample 1 is', IN2:=REAL_TO_STRING(IN1:=input1.Process_Val));

(* Spans at and beyond the ends *)
too_long.Val := RIGHT(IN := 'kiln', L := 5);
negative.Val := LEFT(IN := 'kiln', L := -1);
position_zero.Val := MID(IN := 'kiln', L := 1, P := 0);
past_the_end.Val := DELETE(IN := 'kiln', L := 2, P := 4);
in_front.Val := INSERT(IN1 := 'kiln', IN2 := 'a ', P := 0);
narrow.Val := JUSTIFY_RIGHT(STR := 'kiln', FIELD_WIDTH := 3);
off_centre.Val := JUSTIFY_CENTRE(STR := 'kiln', FIELD_WIDTH := 7);
absent.Val := FIND(IN1 := 'kiln', IN2 := 'N');
empty_part.Val := FIND(IN1 := 'kiln', IN2 := '');

(* Any byte is a character, and a variable keeps what it has room for *)
after_zero.Val := FIND(IN1 := 'a$00b$FF', IN2 := '$FF');
wide.Val := JUSTIFY_RIGHT(STR := 'x', FIELD_WIDTH := 200);
cut.Val := wide;
cut_size.Val := LEN(IN := cut);
doubled_size.Val := LEN(IN := CONCAT(IN1 := wide, IN2 := wide));
nested.Val := CONCAT(LEFT(CONCAT('ab', 'cd'), 3), RIGHT(CONCAT('ef', MID('ghij', 2, 2)), 3));
