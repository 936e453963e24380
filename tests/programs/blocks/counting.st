(* In IL: a batch of 3 parts, and a drum that lights one of five outputs for each part. *)
VAR
  Clear AT %I1.0; Load AT %I1.1; Part_in AT %I1.2; Part_out AT %I1.3;
  Batch AT %C8 (P := 3);
  Lamps AT %DR1 (BITS := [%Q2.0, %Q2.1, %Q2.2, %Q2.3, %Q2.4], STEPS := [1, 2, 4, 8, 16]);
END_VAR
LD Clear
R Batch
R Lamps
LD Load
S Batch
LD Part_in
CU Batch
U Lamps
LD Part_out
CD Batch
LD Lamps.F
ST %Q2.5
LD Batch.D
ST %Q2.6
