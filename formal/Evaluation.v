(** Start times that Coq can compute, for comparison with the program's.

    Coq cannot evaluate a comparison of reals. For whole values it can be replaced by one of
    integers, and the types below say that this changes no start time. *)

From Coq Require Import FunctionalExtensionality.
From Storybound Require Import Instances Greedy.

(** Each row is an arrival, a length and a value. *)
Definition of_rows (rows : list (nat * nat * Z)) : instance :=
  map (fun '(a, l, v) => Job a l (IZR v)) rows.

Lemma worth_more_rows rows :
  worth_more (of_rows rows) =
  fun i j => (snd (nth j rows (O, O, 0)) <? snd (nth i rows (O, O, 0)))%Z.
Proof.
  assert (H : forall j, value (of_rows rows)@j = IZR (snd (nth j rows (O, O, 0%Z)))).
  { induction rows as [| [[]]]; intros []; simpl; auto. }
  extensionality i. extensionality j. unfold worth_more. rewrite !H. symmetry.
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
