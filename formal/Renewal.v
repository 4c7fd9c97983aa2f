(** The law of the gaps between arrivals in the ceiling's proof, and the inequality that it is
    chosen for. *)

From Storybound Require Import Sums.

Section Gaps.
  Variables (beta : R) (k : nat).
  Hypotheses (Hbeta : 0 < beta < 1) (Hk : (2 <= k)%nat).

  Definition lambda : R := 1 - beta ^ (k - 1).

  (** The chance of the gap [S g], for [g] below k - 1. *)
  Definition gap_chance (g : nat) : R := (beta ^ g - beta ^ S g) / lambda.

  Definition over_gap (f : nat -> R) : R :=
    sum (below (k - 1)) (fun g => gap_chance g * f (S g)).

  Lemma lambda_range : 0 < lambda < 1.
  Proof.
    assert (0 < beta ^ (k - 1)) by now apply pow_lt.
    pose proof (pow_falls beta 1 (k - 1) Hbeta ltac:(lia)). unfold lambda. simpl in *. lra.
  Qed.

  Lemma gap_chance_nonneg g : 0 <= gap_chance g.
  Proof.
    pose proof (pow_falls beta g (S g) Hbeta ltac:(lia)).
    apply Rle_mult_inv_pos; [lra | apply lambda_range].
  Qed.

  Lemma over_gap_scaled f :
    lambda * over_gap f = sum (below (k - 1)) (fun g => (beta ^ g - beta ^ S g) * f (S g)).
  Proof.
    pose proof lambda_range. unfold over_gap. rewrite <- sum_scale_l.
    apply sum_ext. intros. unfold gap_chance. field. lra.
  Qed.

  Lemma gap_tail s :
    lambda * over_gap (fun g => if s <? g then 1 else 0) = beta ^ min s (k - 1) - beta ^ (k - 1).
  Proof.
    rewrite over_gap_scaled. induction (k - 1)%nat as [| n IH].
    - rewrite Nat.min_0_r. simpl. lra.
    - rewrite sum_S, IH. compare_nats; [rewrite !min_l | rewrite !min_r]; lia || lra.
  Qed.

  Lemma over_gap_const a : over_gap (fun _ => a) = a.
  Proof.
    pose proof lambda_range. unfold over_gap. rewrite sum_scale_r.
    enough (sum (below (k - 1)) gap_chance = 1) as -> by ring.
    apply Rmult_eq_reg_l with lambda; [| lra].
    transitivity (lambda * over_gap (fun g => if 0 <? g then 1 else 0)).
    - f_equal. apply sum_ext. intros. simpl. ring.
    - rewrite gap_tail. unfold lambda. simpl. ring.
  Qed.

  Lemma mean_gap : lambda * over_gap INR = G beta k - INR k * beta ^ (k - 1).
  Proof.
    rewrite over_gap_scaled. replace k with (S (k - 1)) at 2 3 by lia. unfold G.
    induction (k - 1)%nat as [| n IH]; [simpl; lra |].
    rewrite sum_S, IH, (sum_S (S n)), (S_INR (S n)). ring.
  Qed.

  (** The machine is busy for [b] more steps when a job arrives, and the job is to wait [s].
      This is for how long it is busy when the next one arrives, [g] steps later. *)
  Definition next (b s g : nat) : nat := if s <? g then s + k - g else b - g.

  Lemma next_at_least b s g : (b <= s)%nat ->
    INR b - INR g + INR k * (if s <? g then 1 else 0) <= INR (next b s g).
  Proof.
    intros Hb. assert (H : (b + (if s <? g then k else 0) <= next b s g + g)%nat).
    { unfold next. compare_nats; lia. }
    apply le_INR in H. rewrite !plus_INR in H. destruct (s <? g); simpl in H; lra.
  Qed.

  Lemma renewal_inequality b s : (b <= s)%nat ->
    beta ^ s <= c beta k + lambda / INR k * (over_gap (fun g => INR (next b s g)) - INR b).
  Proof.
    intros Hb. pose proof lambda_range. assert (0 < INR k) by (apply lt_0_INR; lia).
    set (tail := over_gap (fun g => if s <? g then 1 else 0)).
    assert (drift : over_gap (fun _ => INR b) - over_gap INR + INR k * tail
                    <= over_gap (fun g => INR (next b s g))).
    { unfold tail, over_gap. rewrite <- sum_scale_l, <- sum_minus, <- sum_plus.
      apply sum_le. intros g _.
      generalize (gap_chance_nonneg g) (next_at_least b s (S g) Hb). nra. }
    rewrite over_gap_const in drift.
    assert (Hc : c beta k = beta ^ (k - 1) + lambda / INR k * over_gap INR).
    { unfold c. fold (G beta k).
      replace (G beta k) with (lambda * over_gap INR + INR k * beta ^ (k - 1))
        by (rewrite mean_gap; ring).
      field. lra. }
    assert (Htail : beta ^ s <= beta ^ (k - 1) + lambda / INR k * (INR k * tail)).
    { replace (_ * (_ * tail)) with (lambda * tail) by (field; lra). unfold tail.
      rewrite gap_tail. pose proof (pow_falls beta (min s (k - 1)) s Hbeta ltac:(lia)). lra. }
    assert (0 < lambda / INR k) by (apply Rdiv_lt_0_compat; lra). nra.
  Qed.

  (** Every list of [n] gaps, newest first, and the chance of one. *)
  Fixpoint histories (n : nat) : list (list nat) :=
    match n with
    | O => [[]]
    | S n => flat_map (fun gaps => map (fun g => S g :: gaps) (below (k - 1))) (histories n)
    end.

  Fixpoint chance (gaps : list nat) : R :=
    match gaps with [] => 1 | g :: earlier => chance earlier * gap_chance (pred g) end.

  Definition over_history (n : nat) (f : list nat -> R) : R :=
    sum (histories n) (fun gaps => chance gaps * f gaps).

  Lemma chance_nonneg gaps : 0 <= chance gaps.
  Proof. induction gaps; simpl; [lra | auto using Rmult_le_pos, gap_chance_nonneg]. Qed.

  Definition short (gaps : list nat) : Prop := Forall (fun g => g < k)%nat gaps.

  Lemma history_shape n : forall gaps, In gaps (histories n) -> length gaps = n /\ short gaps.
  Proof.
    induction n; simpl; [intros ? [<- | []]; now repeat constructor |].
    intros ? (gaps & [<- ?]%IHn & (g & <- & ?%in_below)%in_map_iff)%in_flat_map.
    split; [easy | constructor; [lia | easy]].
  Qed.

  Lemma over_history_S n f :
    over_history (S n) f = over_history n (fun gaps => over_gap (fun g => f (g :: gaps))).
  Proof.
    unfold over_history, over_gap. simpl. rewrite sum_flat_map. apply sum_ext. intros gaps _.
    rewrite sum_map, <- sum_scale_l. apply sum_ext. intros. simpl. ring.
  Qed.

  Lemma over_history_const n a : over_history n (fun _ => a) = a.
  Proof.
    induction n; [unfold over_history; simpl; ring |]. now rewrite over_history_S, over_gap_const.
  Qed.

  Lemma over_history_le n f g :
    (forall gaps, length gaps = n /\ short gaps -> f gaps <= g gaps) ->
    over_history n f <= over_history n g.
  Proof.
    intros. apply sum_le. auto using Rmult_le_compat_l, chance_nonneg, history_shape.
  Qed.

  Lemma over_history_linear n a b f g :
    over_history n (fun gaps => a + b * (f gaps - g gaps)) =
    a + b * (over_history n f - over_history n g).
  Proof.
    rewrite <- (over_history_const n a) at 1. unfold over_history.
    rewrite <- sum_minus, <- sum_scale_l, <- sum_plus. apply sum_ext. intros. ring.
  Qed.
End Gaps.
