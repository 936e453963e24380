(* The numeric functions. *)
VAR
  magnitude, root, natural, common, growth, rest, no_rest, negative_dividend : REAL;
  negative_divisor, cube, sine, cosine, tangent, arc_sine, arc_cosine, arc_tangent : REAL;
  by_position, reordered, hypotenuse : REAL;
  whole_magnitude : DINT;
END_VAR

(* The manual's examples *)
magnitude.Val := ABS_REAL (IN:= -100.3);
whole_magnitude.Val := ABS_DINT(IN:= -100);
root.Val := SQRT(IN:= 100.0);
natural.Val := LN(IN:= 2.45);
common.Val := LOG(IN:= 100.0);
growth.Val := EXP(IN:= 2.0);
rest.Val := MODULUS(IN1:= 13.5, IN2:= 11.0);
no_rest.Val := MODULUS(IN1:= 22.0, IN2:= 11.0);
negative_dividend.Val := MODULUS(IN1:= -3.0, IN2:= 10.0);
negative_divisor.Val := MODULUS(IN1:= 11, IN2:= -2.0);
cube.Val := EXPT(BASE := 2.0, EXPOSANT := 3.0);
sine.Val := SIN(IN := 0.556);
cosine.Val := COS(IN:= 0.556);
tangent.Val := TAN(IN:= 0.71);
arc_sine.Val := ASIN(IN:= 0.3);
arc_cosine.Val := ACOS(IN:= 0.3);
arc_tangent.Val := ATAN(IN:= 20.5);

(* Arguments by position, in another order, and nested *)
by_position.Val := EXPT(3.0, 2.0);
reordered.Val := EXPT(POWER := 2.0, BASE := 3.0);
hypotenuse.Val := SQRT(IN := EXPT(BASE := 3.0, POWER := 2.0) + ABS_REAL(IN := -16.0));
