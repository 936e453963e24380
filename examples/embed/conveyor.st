(* A conveyor that stops for a second after each batch of boxes. *)
VAR
  Box_seen   AT %I1.0;
  Belt       AT %Q2.0;
  Batch_size AT %MW0 := 3;
  In_batch   AT %MW1;
  Total      AT %MD2;
  Pause      AT %MN0 (TB := 100ms, P := 10);
END_VAR

IF RE Box_seen THEN
  INC In_batch;
  INC Total;
END_IF;
IF In_batch >= Batch_size THEN
  In_batch := 0;
  START Pause;
END_IF;
Belt := NOT Pause.R;
