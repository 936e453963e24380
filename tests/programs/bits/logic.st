(* Each operator, and their precedence, on the inputs a = %I1.0, b = %I1.1 and c = %I1.2. *)
%Q2.0 := %I1.0 OR %I1.1 AND %I1.2;
%Q2.1 := %I1.0 XOR %I1.1 AND %I1.2;
%Q2.2 := %I1.0 OR %I1.1 XOR %I1.2;
%Q2.3 := NOT %I1.0 AND %I1.1;
%Q2.4 := NOT(%I1.0 AND%I1.1);
%Q2.5 := %I1.0 = %I1.1;
%Q2.6 := %I1.0 AND 1 OR FALSE;
