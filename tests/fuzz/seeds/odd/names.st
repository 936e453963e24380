(* Symbols that are C's words or macros, or that differ only by accents. *)
FUNCTION_BLOCK struct
  VAR_INPUT self, NULL : WORD; old_v_int : EBOOL; END_VAR
  VAR_IN_OUT int : EBOOL; count_v_char : WORD; char : AR_X; END_VAR
  VAR é, è, e, e_2, t1 : WORD; END_VAR
  é := è + e + e_2 + self + NULL + t1;
  int := RE old_v_int OR char[count_v_char];
END_FUNCTION_BLOCK
FUNCTION main : WORD VAR_INPUT void : WORD; END_VAR END_FUNCTION
VAR
  errno AT %MW0; linux AT %MW1; été AT %MW2; ete AT %MW3; ete_2 AT %MW4; êté AT %MW5;
  PLC, overflow, unused, kept, MW, label_1, __LINE__, _ : WORD;
  Ω, Ж, a_name_that_is_longer_than_what_is_kept_of_it_in_the_generated_code_1 : EBOOL;
  a_name_that_is_longer_than_what_is_kept_of_it_in_the_generated_code_2 : EBOOL;
  static : struct;
END_VAR
SECTION switch
  errno := linux + été + ete + ete_2 + êté + PLC + overflow + unused + kept + MW + label_1 + __LINE__;
  Ω := RE Ж OR RE a_name_that_is_longer_than_what_is_kept_of_it_in_the_generated_code_1;
  static(int := %M0, count_v_char := _, char := %M8:4);
  _ := main(1);
END_SECTION
SECTION MAST END_SECTION
SECTION SR0 SR0; END_SECTION
SECTION séction %M1 := TRUE; END_SECTION
SECTION section_2 %M1 := TRUE; END_SECTION
SUBROUTINE SR0 END_SUBROUTINE
