(** The lag algorithm with three modes, for lengths up to 3. It keeps [high] at every discount. *)

From Storybound Require Import ExactStatements Checker LagGuarantee Lotteries.

Section ThreeModes.
  Variable beta : R.
  Hypothesis Hbeta : 0 < beta < 1.

  Let light : R := / (5 + beta).
  Let heavy : R := (1 + beta) * light.
  Let books (path : list nat) (unit : nat) : route := through path (Some unit).

  Let five (first : route) (others : list route) : lottery route :=
    (heavy, first) :: map (pair light) others.

  Open Scope nat_scope.

  Definition routes_of_two (mode : nat) : lottery route :=
    match mode with
    | 0 => five (books [2; 1] 1) [books [0; 1] 0; books [1; 2] 0; books [2; 3] 0; books [1; 0] 1]
    | 1 => five (books [1; 2] 0) [books [0; 1] 0; books [1; 0] 1; books [2; 1] 1; books [3; 2] 1]
    | _ => five (books [0; 1] 0) [books [2; 3] 0; books [1; 0] 1; books [2; 1] 1; books [3; 2] 1]
    end.

  Definition routes_of_three (mode : nat) : lottery route :=
    match mode with
    | 0 => five (books [2; 1; 0] 2)
                [books [0; 2; 1] 0; books [1; 3; 2] 0; books [1; 0; 2] 1; books [2; 1; 3] 1]
    | 1 => five (books [1; 0; 2] 1)
                [books [0; 2; 1] 0; books [1; 3; 2] 0; books [2; 1; 0] 2; books [3; 2; 1] 2]
    | _ => five (books [0; 2; 1] 0)
                [books [1; 0; 2] 1; books [2; 1; 3] 1; books [2; 1; 0] 2; books [3; 2; 1] 2]
    end.

  Definition lags_of (mode : nat) : lottery nat :=
    map (fun x => (fst x, lag_at (snd x) 0)) (routes_of_two mode).

  Definition three_modes : design := {|
    modes := 3;
    lags := lags_of;
    plan mode l := match l with
                   | 1 => map (fun x => (fst x, books [snd x] 0)) (lags_of mode)
                   | 2 => routes_of_two mode
                   | _ => routes_of_three mode
                   end;
    after mode l d := certain (if l =? 2 then (if mode =? 1 then 0 else 1) else (mode + d) mod 3)
  |}.

  Open Scope R_scope.

  Let light_pos : 0 < light.
  Proof. apply Rinv_0_lt_compat. lra. Qed.

  Let heavy_pos : 0 < heavy.
  Proof. unfold heavy. nra. Qed.

  Let weights : heavy + 4 * light = 1.
  Proof. unfold heavy, light. field. lra. Qed.

  Ltac each_entry := intros ? [<- | [<- | [<- | [<- | [<- | []]]]]].
  Ltac is_fair := split; [each_entry |]; cbn; lra.
  Ltac each_lag := intros [| [| [| [| ?]]]]; cbn; lra.

  Variable lengths : list nat.
  Hypothesis short : incl lengths [1; 2; 3]%nat.

  Lemma three_modes_well_formed : well_formed lengths three_modes.
  Proof.
    split; [simpl; lia |]. split; [is_fair |].
    intros [| [| [| m]]] l Hm [<- | [<- | [<- | []]]]%short; try (simpl in Hm; lia).
    all: split; [is_fair |].
    all: split; [each_entry; (split; [easy |]); intros [| [| [| d]]]; cbn; lia |].
    all: split; [each_lag |].
    all: intros [| [| [| d]]] Hd; try lia.
    all: split; [split; [apply fair_certain | apply always_certain; cbn; lia] | each_lag].
  Qed.

  Lemma three_modes_meet : meets beta lengths three_modes (high beta).
  Proof.
    intros m l j Hm Hl Hj. right. symmetry. apply Sums.sum_zero. intros d Hd%in_below.
    enough (rate beta three_modes m l d = high beta) as -> by ring.
    apply short in Hl as [<- | [<- | [<- | []]]]; simpl in Hm;
      destruct m as [| [| [| m]]], d as [| [| [| d]]]; try lia.
    all: unfold high, rate; cbn; unfold heavy, light; field; lra.
  Qed.

  Lemma three_modes_attain : design_attains beta lengths three_modes (high beta).
  Proof.
    pose proof three_modes_well_formed. pose proof three_modes_meet.
    assert (0 <= high beta).
    { apply Rlt_le, Rdiv_lt_0_compat; [apply Rmult_lt_0_compat |]; cbn; nra. }
    split; [now apply lag_guarantee |]. intros coin n I ? ? ?.
    now apply Rle_ge, (keeps_bound_of_relaxation beta (high beta) lengths).
  Qed.
End ThreeModes.
