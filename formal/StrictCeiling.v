(** From one pair of lengths to a gap that depends on [k] and [beta] alone: the least of the gaps
    for the lengths below [k]. *)

From Storybound Require Import Sums Randomized Clash.

Lemma is_ceiling_weaken beta few lengths a b :
  incl few lengths -> a <= b -> is_ceiling beta few a -> is_ceiling beta lengths b.
Proof.
  intros subset Hab (cases & weights & sound & bounded).
  assert (still : forall I, valid few I -> valid lengths I).
  { intros I [allowed sorted]. split; [| easy]. intros j [? ?]%allowed. auto. }
  exists cases. split; [easy |]. split; [intros x [?%still ?]%sound; easy |].
  intros A [Hlegal causal]. eapply Rle_trans, Hab. apply bounded. split; auto.
Qed.

Lemma one_gap_for_all beta k n : 0 < beta < 1 -> (n <= k)%nat -> exists eta, 0 < eta /\
  forall l, (0 < l < n)%nat -> ~ Nat.divide l k -> is_ceiling beta [l; k] (c beta k - eta).
Proof.
  intros Hbeta. induction n as [| n IH]; intros Hn; [exists 1; split; [lra | lia] |].
  destruct IH as (eta & Heta & earlier); [lia |].
  assert (exists eta', 0 < eta' /\ ((0 < n)%nat -> ~ Nat.divide n k ->
                                    is_ceiling beta [n; k] (c beta k - eta')))
    as (eta' & Heta' & newest).
  { destruct (Nat.eq_dec n 0); [exists 1; split; [lra | lia] |].
    destruct (Nat.eq_dec (k mod n) 0) as [divides | off].
    - exists 1. split; [lra |]. now apply Nat.mod_divide in divides.
    - assert (n <> 1%nat) by (intros ->; now rewrite Nat.mod_1_r in off).
      rewrite Nat.mod_divide in off by easy.
      destruct (ceiling_below_c beta k n [n; k]) as (gap & ? & ?); simpl; eauto. lia. }
  exists (Rmin eta eta'). split; [now apply Rmin_pos |]. intros l Hl off.
  pose proof (Rmin_l eta eta'). pose proof (Rmin_r eta eta'). destruct (Nat.eq_dec l n) as [-> |].
  - apply is_ceiling_weaken with (3 := newest (proj1 Hl) off); easy || lra.
  - apply is_ceiling_weaken with (3 := earlier l ltac:(lia) off); easy || lra.
Qed.

Theorem strict_ceiling : strict_ceiling_statement.
Proof.
  intros beta k Hbeta. destruct (one_gap_for_all beta k k Hbeta (le_n k)) as (eta & Heta & gap).
  exists eta. split; [easy |]. intros lengths l coins A expected Hlong Hshort Hl off.
  apply yao, (is_ceiling_weaken beta [l; k] lengths _ _) with (3 := gap l Hl off); [| lra].
  now intros ? [<- | [<- | []]].
Qed.
