(** Start times that Coq can compute, for comparison with the program's.

    Coq cannot evaluate a comparison of reals. For whole values and a rational [beta] it can be
    replaced by one of fractions, and the types below say that this changes no start time. *)

From Coq Require Import FunctionalExtensionality QArith Qreals.
From Storybound Require Import ExactStatements Instances Greedy HoldStatements.
Open Scope R_scope.

(** Each row is an arrival, a length and a value. *)
Definition of_rows (rows : list (nat * nat * Z)) : instance :=
  map (fun '(a, l, v) => Job a l (IZR v)) rows.

Lemma value_rows rows : forall j, value (of_rows rows)@j = IZR (snd (nth j rows (O, O, 0%Z))).
Proof. induction rows as [| [[]]]; intros []; simpl; auto. Qed.

Lemma worth_more_rows rows :
  worth_more (of_rows rows) =
  fun i j => (snd (nth j rows (O, O, 0)) <? snd (nth i rows (O, O, 0)))%Z.
Proof.
  extensionality i. extensionality j. unfold worth_more. rewrite !value_rows. symmetry.
  destruct Rlt_dec as [less | not_less]; [now apply Z.ltb_lt, lt_IZR | apply Z.ltb_ge, le_IZR; lra].
Qed.

Definition start_times (A : algorithm) rows : list (option nat) :=
  map (A (of_rows rows)) (jobs (of_rows rows)).

(** Unfolding [andb] makes it lazy, so the lag is computed only at a job's own units. *)
Definition phase_times draw rows : {times | start_times (phase draw) rows = times}.
Proof.
  eexists. cbv delta [start_times phase books lag runs done choose best andb] beta.
  rewrite worth_more_rows. reflexivity.
Defined.

Definition greedy_times rows : {times | start_times greedy rows = times}.
Proof.
  eexists. cbv delta [start_times greedy greedy_before best] beta.
  rewrite worth_more_rows. reflexivity.
Defined.

Definition spare_times n draw rows : {times | start_times (spare_from n draw) rows = times}.
Proof.
  eexists.
  cbv delta [start_times spare_from spare_books spare_lag carried runs done choose best andb] beta.
  rewrite worth_more_rows. reflexivity.
Defined.

(** The test of [interrupts], with its denominators cleared. *)
Definition interrupts_exactly (b v w kappa : Q) : bool :=
  negb (Qle_bool ((w - v) * (1 + b + b * b) * (1 + b))
                 (b * (1 + b * b * b * b) * ((1 + b) * (v - kappa) + b * kappa))).

Lemma interrupts_rows (top bottom : positive) rows :
  let b := Z.pos top # bottom in
  let value_of j := inject_Z (snd (nth j rows (O, O, 0%Z))) in
  interrupts (Q2R b) (of_rows rows) = fun i j filler =>
    interrupts_exactly b (value_of j) (value_of i)
                       match filler with Some f => value_of f | None => 0%Q end.
Proof.
  intros b value_of. extensionality i. extensionality j. extensionality filler.
  assert (same : forall k, value (of_rows rows)@k = Q2R (value_of k)).
  { intros k. rewrite value_rows. unfold Q2R. simpl. lra. }
  set (kappa := match filler with Some f => value_of f | None => 0%Q end).
  unfold interrupts. replace (worth _ filler) with (Q2R kappa)
    by (destruct filler; [symmetry; apply same | apply RMicromega.Q2R_0]).
  assert (Hb : 0 < Q2R b) by (rewrite <- RMicromega.Q2R_0; now apply Qlt_Rlt).
  rewrite !same. unfold interrupts_exactly.
  set (lead := ((_ - _) * _ * _)%Q). set (bar := (b * _ * _)%Q).
  set (scale := Q2R b / ((1 + Q2R b + Q2R b ^ 2) * (1 + Q2R b))).
  assert (0 < scale) by (apply Rdiv_lt_0_compat, Rmult_lt_0_compat; nra).
  replace (margin _ _ _) with (scale * Q2R bar);
    [replace (Q2R b * _) with (scale * Q2R lead) |].
  2, 3: unfold scale, lead, bar, margin, on_filler, above_filler;
    repeat rewrite ?Q2R_mult, ?Q2R_plus, ?Q2R_minus; rewrite RMicromega.Q2R_1; field; nra.
  destruct (Qle_bool lead bar) eqn:test, Rlt_dec as [| not_less]; try easy.
  - apply Qle_bool_iff, Qle_Rle in test. nra.
  - enough (Qle_bool lead bar = true) by congruence. apply Qle_bool_iff, Rle_Qle. nra.
Qed.

Definition hold_times top bottom draw rows :
  {times | start_times (hold (Q2R (Z.pos top # bottom)) draw) rows = times}.
Proof.
  eexists.
  cbv delta [start_times hold booked hold_lag shadow spare before advance pick choose best] beta.
  rewrite worth_more_rows, interrupts_rows. reflexivity.
Defined.
