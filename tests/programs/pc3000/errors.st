(* Arithmetic errors give a defined value, and the scan goes on. *)
VAR
  divisor : DINT := 0;
  level : REAL := -4.0;
  huge : REAL := 3000000000.0;
  quotient, rest, saturated, from_nan, scans : DINT;
  infinite, invalid, negative_base, outside_domain : STRING;
END_VAR

quotient.Val := 9 / divisor;
rest.Val := 9 MOD divisor;
infinite.Val := REAL_TO_STRING(IN := level / divisor, DPS := 1);
invalid.Val := REAL_TO_STRING(IN := SQRT(IN := level), DPS := 1);
negative_base.Val := REAL_TO_STRING(IN := level ** 2.0, DPS := 1);
outside_domain.Val := REAL_TO_STRING(IN := ASIN(IN := 2), DPS := 1);
saturated.Val := huge;
from_nan.Val := LN(IN := level);
scans.Val := scans + 1;
