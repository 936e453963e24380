(* Bit manipulation. *)
VAR
  dint : DINT := 100;
  dint1 : DINT := 100;
  dint2 : DINT := 90;
  thisone : DINT := 1;
  commsval : DINT := 16;
  with_bit_3, other, both, either, only_one, inverse, bit_30, bit_31, cleared, unchanged : DINT;
  bool, mc_state, no_such_bit : BOOL;
END_VAR

(* The manual's examples *)
with_bit_3.Val := SET_BIT_IN_DINT ( VALUE := dint.Val, BIT_NO := 3, BIT := 1 );
other.Val := SET_BIT_IN_DINT ( VALUE := thisone.Val, BIT_NO := 5, BIT := 1 );
bool.Val := GET_BIT_FROM_DINT ( VALUE := with_bit_3.Val, BIT_NO := 3 );
mc_state.Val := GET_BIT_FROM_DINT ( VALUE := commsval.Val , BIT_NO:=4);
both.Val := AND_DINT( IN1 := dint1.Val , IN2 := dint2.Val );
either.Val := OR_DINT( IN1 := dint1.Val , IN2 := dint2.Val );
only_one.Val := XOR_DINT( IN1 := dint1.Val , IN2 := dint2.Val );
inverse.Val := NOT_DINT( IN := dint.Val );
bit_30.Val := SET_BIT_IN_DINT(VALUE := 0, BIT_NO := 30, BIT := TRUE);
bit_31.Val := SET_BIT_IN_DINT(VALUE := 0, BIT_NO := 31, BIT := TRUE);

(* Clearing, and bits that do not exist *)
cleared.Val := SET_BIT_IN_DINT(VALUE := 123, BIT_NO := 0, BIT := 0);
unchanged.Val := SET_BIT_IN_DINT(VALUE := 6, BIT_NO := 32, BIT := 1);
no_such_bit.Val := GET_BIT_FROM_DINT(VALUE := -1, BIT_NO := -1);
