(** From the ceiling to randomized algorithms, by Yao's principle. *)

From Storybound Require Import Sums Ceiling.

Lemma some_term_is_at_most_the_mean {A} (xs : list A) p f bound :
  distribution xs p -> sum xs (fun x => p x * f x) <= bound -> exists x, In x xs /\ f x <= bound.
Proof.
  intros [weights total] Hmean.
  assert (H : (exists x, In x xs /\ f x <= bound) \/
              sum xs p = 0 /\ sum xs (fun x => p x * f x) = 0 \/
              bound * sum xs p < sum xs (fun x => p x * f x)).
  { clear total Hmean. induction xs as [| x xs IH]; simpl in *; [auto |].
    destruct (Rle_lt_dec (f x) bound); [eauto |].
    destruct IH as [(y & ? & ?) | rest]; [auto | eauto | right].
    destruct (weights x (or_introl eq_refl)) as [| <-]; [right; nra | lra]. }
  rewrite total in H. destruct H; [easy | lra].
Qed.

Definition sound_case beta lengths (x : case) : Prop :=
  valid lengths (input x) /\ legal (input x) (rival x) /\ 0 < reward beta (input x) (rival x).

Definition ratio_on beta (A : algorithm) (x : case) : R :=
  reward beta (input x) (A (input x)) / reward beta (input x) (rival x).

(** On some finite distribution, no deterministic algorithm has a mean ratio above [bound]. *)
Definition is_ceiling beta lengths (bound : R) : Prop :=
  exists cases, distribution cases weight /\ (forall x, In x cases -> sound_case beta lengths x) /\
    forall A, online lengths A -> sum cases (fun x => weight x * ratio_on beta A x) <= bound.

Lemma yao beta lengths bound coins (A : coins -> algorithm) expected :
  is_ceiling beta lengths bound -> (forall w, online lengths (A w)) ->
  expectation lengths (fun w I => reward beta I (A w I)) expected ->
  exists I other, valid lengths I /\ legal I other /\ 0 < reward beta I other /\
                  expected I <= bound * reward beta I other.
Proof.
  intros (cases & weights & sound & bounded) HA Hexpected.
  set (stake x := reward beta (input x) (rival x)).
  destruct (some_term_is_at_most_the_mean cases weight (fun x => expected (input x) / stake x)
              bound weights) as (x & (? & ? & positive)%sound & small).
  - specialize (Hexpected (map (fun x => (weight x / stake x, input x)) cases) bound).
    eapply Rle_trans, Hexpected.
    + rewrite sum_map. apply sum_le. intros. simpl. lra.
    + now intros a I (x & [= _ <-] & [? _]%sound)%in_map_iff.
    + intros w. eapply Rle_trans, (bounded (A w) (HA w)).
      rewrite sum_map. apply sum_le. intros. unfold stake, ratio_on. simpl. lra.
  - exists (input x), (rival x). do 3 (split; [easy |]). fold (stake x) in *.
    replace (expected (input x)) with (expected (input x) / stake x * stake x) by (field; lra). nra.
Qed.

Theorem randomized_ceiling : randomized_ceiling_statement.
Proof.
  intros beta k lengths eps coins A expected Hbeta Hk Hlong Heps. now apply yao, ceiling.
Qed.
