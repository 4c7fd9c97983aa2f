(** The conditions of a guarantee file can be met, and each kind of them can fail. *)

From Coq Require Import QArith Qreals.
From Storybound Require Import LagStatements Checker.
Open Scope nat_scope.

Definition booked (w : Q) (path : list nat) (unit : nat) := (w, through path (Some unit)).
Definition dropped (w : Q) (path : list nat) := (w, through path None).
Definition surely (mode : nat) := [(1%Q, mode)].

Definition mode_with (a b c : Q) (two three : list (Q * route)) : file_mode :=
  Mode [(a, 0); (b, 1); (c, 2)]
       [(1, Plan [booked a [0] 0; booked b [1] 0; booked c [2] 0] []);
        (2, Plan two [surely 1]);
        (3, Plan three [surely 0; surely 0])].

Definition two_modes : list file_mode :=
  [mode_with (9 # 25) (8 # 25) (8 # 25)
     [booked (9 # 25) [0; 1] 0; booked (8 # 25) [1; 0] 1; booked (2 # 25) [2; 1] 1;
      dropped (6 # 25) [2; 2]]
     [booked (8 # 25) [0; 2; 1] 0; booked (8 # 25) [1; 0; 2] 1; booked (8 # 25) [2; 1; 0] 2;
      dropped (1 # 25) [0; 0; 0]];
   mode_with (8 # 25) (11 # 25) (6 # 25)
     [booked (8 # 25) [0; 1] 0; booked (3 # 25) [1; 2] 0; booked (8 # 25) [1; 0] 1;
      booked (3 # 25) [2; 1] 1; dropped (3 # 25) [2; 2]]
     [booked (8 # 25) [0; 2; 1] 0; booked (8 # 25) [1; 0; 2] 1; booked (6 # 25) [2; 1; 0] 2;
      dropped (1 # 25) [1; 0; 0]; dropped (2 # 25) [1; 1; 0]]].

(** At beta = 1/2, [blocks] guarantees only 1/2 for these lengths. *)
Example two_modes_keep_27_50 :
  keeps (Q2R (1 # 2)) [1; 2; 3] (design_of two_modes) (Q2R (27 # 50)).
Proof. apply checker_is_sound. vm_compute. reflexivity. Qed.

Example a_higher_bound_fails : passes (1 # 2) (541 # 1000) [1; 2; 3] two_modes = false.
Proof. vm_compute. reflexivity. Qed.

Example a_missing_length_fails : passes (1 # 2) 0 [1; 2; 3; 4] two_modes = false.
Proof. vm_compute. reflexivity. Qed.

Definition passes_at_lag_0 (only : Q * route) : bool :=
  passes (1 # 2) 0 [2] [Mode (surely 0) [(2, Plan [only] [surely 0])]].

Example dropping_passes : passes_at_lag_0 (dropped 1 [0; 0]) = true.
Proof. vm_compute. reflexivity. Qed.

Example booking_without_room_fails : passes_at_lag_0 (booked 1 [0; 0] 0) = false.
Proof. vm_compute. reflexivity. Qed.

Example a_lag_outside_the_mixture_fails : passes_at_lag_0 (booked 1 [0; 1] 0) = false.
Proof. vm_compute. reflexivity. Qed.
