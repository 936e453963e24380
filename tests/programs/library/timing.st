(* In IL. %M0 drives all four; the preset is %MW0. One PRIV is at an odd address. *)
LD TRUE
[FTON(%M0, %MW0, %M10, %MW10, %MD20)]
[FTOF(%M0, %MW0, %M11, %MW11, %MD22)]
[FTP(%M0, %MW0, %M12, %MW12, %MD25)]
[FPULSOR(%M0, 5, 2, %M13, %MW13, %MD28)]
