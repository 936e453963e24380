(* Operators, their precedence, and arithmetic that mixes types. *)
VAR
  two : DINT := 2;
  seven : DINT := 7;
  largest : DINT := 2147483647;
  big : UDINT := 4000000000;
  half : REAL := 0.5;
  three : REAL := 3.0;
  huge : REAL := 16777216.0;
  yes : BOOL := 1;
  no : BOOL := 0;
  power_first, power_then_product, mixed, converted, mixed_quotient, kept, stored, lost : REAL;
  product_first, modulo_from_left, from_left, bracketed, quotient, rest, wrapped : DINT;
  truncated, toward_zero : DINT;
  sum_then_order, order_then_equality, equality_then_and, not_first, and_then_xor : BOOL;
  xor_then_or, unsigned_order, longer, sooner : BOOL;
  small_kind : SINT;
  unsigned_quotient : UDINT;
END_VAR

(* Precedence, from the tightest *)
power_first.Val := -three ** 2.0;
power_then_product.Val := 2.0 * three ** 2.0;
product_first.Val := 1 + two * seven;
modulo_from_left.Val := two * seven MOD 4;
from_left.Val := seven - two - 1;
bracketed.Val := (1 + two) * seven;
sum_then_order.Val := two + 6 > seven;
order_then_equality.Val := two < seven = seven >= two;
equality_then_and.Val := two <> 2 & no = no;
not_first.Val := NOT yes AND no;
and_then_xor.Val := yes XOR yes & no;
xor_then_or.Val := yes OR yes XOR yes;

(* Integers have 32 bits *)
quotient.Val := -seven / two;
rest.Val := -seven MOD two;
wrapped.Val := largest + 1;
small_kind.Val := seven * 1000;
unsigned_quotient.Val := big / 3;
unsigned_order.Val := big > 5;

(* Integers mix with reals, and storing into an integer truncates *)
mixed.Val := half * seven;
converted.Val := half * DINT_TO_REAL(IN := seven);
mixed_quotient.Val := three / two;
truncated.Val := half * seven;
toward_zero.Val := half - seven;

(* Intermediate results are double, and variables single *)
kept.Val := huge + 1.0 - huge;
stored.Val := huge + 1.0;
lost.Val := stored - huge;

(* Times compare *)
longer.Val := T#1m > T#59s_999ms;
sooner.Val := D#31-Dec-1999 < D#01-Jan-2000;
