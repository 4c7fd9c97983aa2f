(** The guarantee of [hold]: each plain job's claim on the shadow covers the machine's loss. *)

From Storybound Require Import HoldCredit HoldLevel.

Lemma claim_covers_loss beta lengths I other t :
  0 < beta <= 1 / 2 -> incl lengths [1; 2; 3]%nat -> valid lengths I ->
  beta ^ t * loss_at beta I t <= claim beta I other (fun j => value I@j) t.
Proof.
  intros Hbeta short HI. unfold loss_at, claim, first_claim, second_claim, holds, spare.
  destruct plain as [j |] eqn:Hj; [| lra].
  change (of_job (fun j => value I@j) (filler ?p)) with (worth I (filler p)).
  assert (Hkappa : 0 <= worth I (filler (before beta I (S t))) <= value I@j).
  { pose proof (valid_value lengths I j HI). generalize (filler_spec beta I t).
    destruct filler as [f |]; simpl; [intros [(? & _ & ? & ?) _] | lra].
    split; [eapply valid_value, HI |]. apply plain_leads in Hj as [leads _].
    destruct (is_best_value _ _ _ f leads) as (? & [= <-] & ?); [split; [| lia] |]; easy. }
  destruct (spare_step beta I t j Hj) as (i & -> & _ & step). unfold interrupts in step.
  set (kappa := worth I _) in *.
  cbn [pow]. rewrite (Rmult_comm beta), Rmult_assoc, <- Rmult_plus_distr_l.
  apply Rmult_le_compat_l; [apply pow_le; lra |].
  destruct step as [[-> held] | (Hi & beaten & Hbetter & _)].
  - assert (cheap : beta * (value I@i - value I@j) <= margin beta (value I@j) kappa).
    { pose proof (margin_nonneg beta Hbeta _ _ Hkappa).
      destruct held as [-> |]; [| destruct Rlt_dec; [easy |]]; lra. }
    pose proof (margins_in_order beta Hbeta). unfold margin in cheap.
    cbn [is_job of_job]. rewrite Nat.eqb_refl. destruct prompt; nra.
  - destruct Rlt_dec as [dear%Rlt_le |]; [| easy]. rewrite Hi. cbn [is_job of_job].
    destruct (Nat.eqb_spec i j) as [-> |]; [now elim (better_asym I j j) |].
    generalize (loss_is_covered beta Hbeta _ _ _ Hkappa dear _ (shadow_len _ _ _ short HI _ _ Hi)).
    unfold margin. destruct prompt; lra.
Qed.

Lemma shadow_against_schedule beta lengths I other T :
  0 < beta <= 1 / 2 -> incl lengths [1; 2; 3]%nat -> valid lengths I -> legal I other ->
  (deadline I <= T)%nat ->
  (1 - on_filler beta) * sum (below T) (fun t => beta ^ t * value_shown I other t)
  <= sum (below T) (net_of_loss beta I).
Proof.
  intros Hbeta short HI Hlegal HT. rewrite <- Rplus_0_r at 1. eapply Rle_trans.
  { apply Rplus_le_compat_l, (claims_are_met beta I other Hbeta Hlegal lengths T HI HT). }
  unfold balance. rewrite <- sum_scale_l, <- sum_plus. apply sum_le. intros t _.
  generalize (claim_covers_loss beta lengths I other t Hbeta short HI).
  rewrite value_shown_eq by easy. unfold net_of_loss, worth, of_job. lra.
Qed.

Theorem hold_guarantee : hold_guarantee_statement.
Proof.
  intros beta lengths short. split; [intros; now apply hold_online |].
  intros Hbeta I other HI Hlegal.
  destruct (reward_by_steps I other beta (deadline I)) as (T & HT & ->).
  pose proof (shadow_against_schedule beta lengths I other T Hbeta short HI Hlegal HT) as kept.
  pose proof (machine_against_shadow beta lengths I ltac:(lra) short HI T HT).
  apply (Rmult_le_compat_l (G beta 3)) in kept; [| apply Rlt_le, G_pos; [lra | lia]].
  replace (c beta 3 - _) with (G beta 3 * (1 - on_filler beta) / 3); [lra |].
  unfold c, G, on_filler, above_filler. simpl. field. nra.
Qed.

Example hold_at_one_half I other : valid [1; 2; 3]%nat I -> legal I other ->
  sum (below 3) (fun draw => reward (1 / 2) I (hold (1 / 2) draw I)) / 3
  >= 319 / 576 * reward (1 / 2) I other.
Proof.
  replace (319 / 576) with (c (1 / 2) 3 - (1 / 2) ^ 3 * (1 + (1 / 2) ^ 4) / (3 * (1 + 1 / 2))).
  - apply hold_guarantee; [apply incl_refl | lra].
  - unfold c. simpl. field.
Qed.
