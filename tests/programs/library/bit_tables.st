(* Logic on tables of unlike lengths, then packing and unpacking by the ranks in %MW0 to %MW5. *)
%M10:5 := COPY_BIT(%M0:4);
%M15:5 := AND_ARX(%M0:4, %M4:5);
%M20:4 := OR_ARX(%M0:4, %M4:4);
%M24:4 := XOR_ARX(%M0:4, %M4:4);
%M28:3 := NOT_ARX(%M0:4);
%M40 := RE %M10;

%MW10:4 := BIT_W(%M100:29, %MW0, %MW1, %MW2);
%MD20:3 := BIT_D(%M100:29, %MW0, %MW1, %MW2);
%M200:36 := W_BIT(%MW30:4, %MW3, %MW4, %MW5);
%M300:36 := D_BIT(%MD30:2, %MW3, %MW4, %MW5);
