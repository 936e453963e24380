(* Odd but legal PC3000. *)
VAR
  int, é, e : DINT; u : UDINT; s : USINT; b : BOOL; r : REAL; t : TIME;
  text : STRING := '*/ ??/ \'; none : STRING := ''; long : LONG_STRING;
END_VAR
int := int; text := text; long := text; text := long; text := ''; text := CONCAT(IN1 := text, IN2 := text);
b := u >= 0 OR s < 256 OR u > int OR u = -1 OR b = b OR NOT b = TRUE OR b > FALSE OR (b < b) = (é <> e);
u := 4294967295; int := u; u := int; s := int; int := int MOD 0; u := u / 0; u := 0 - 1;
r := 0.0 ** 0.0; r := 3.4e38 * 3.4e38; r := -r; t := t;
IF TRUE THEN END_IF;
STEP main : END_STEP
TRANSITION FROM main TO main := FALSE; END_TRANSITION
