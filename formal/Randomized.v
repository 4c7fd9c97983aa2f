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

Theorem randomized_ceiling : randomized_ceiling_statement.
Proof.
  intros beta k lengths eps coins A expected Hbeta Hk Hlong Heps HA Hexpected.
  destruct (ceiling beta k lengths eps Hbeta Hk Hlong Heps) as (cases & weights & sound & bound).
  set (stake x := reward beta (input x) (rival x)).
  destruct (some_term_is_at_most_the_mean cases weight (fun x => expected (input x) / stake x)
              (c beta k + eps) weights) as (x & (? & ? & positive)%sound & small).
  - specialize (Hexpected (map (fun x => (weight x / stake x, input x)) cases) (c beta k + eps)).
    eapply Rle_trans, Hexpected.
    + rewrite sum_map. apply sum_le. intros. simpl. lra.
    + now intros a I (x & [= _ <-] & [? _]%sound)%in_map_iff.
    + intros w. eapply Rle_trans, (bound (A w) (HA w)).
      rewrite sum_map. apply sum_le. intros. unfold stake. simpl. lra.
  - exists (input x), (rival x). do 3 (split; [easy |]). fold (stake x) in *.
    replace (expected (input x)) with (expected (input x) / stake x * stake x) by (field; lra). nra.
Qed.
