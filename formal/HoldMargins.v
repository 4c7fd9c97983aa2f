(** The three inequalities of docs/hold.md. Only these need [beta <= 1 / 2]. *)

From Storybound Require Export HoldStatements Sums.

(** What an interrupter of length [m] and value [w] costs the machine against the shadow,
    if the plain job is worth [v] and its filler [kappa]. *)
Definition loss (beta : R) (m : nat) (v w kappa : R) : R :=
  beta ^ 2 / (1 + beta + beta ^ 2) *
  match m with
  | 1%nat => (1 + beta ^ 2) * v - (1 - beta) * w - beta * (1 - beta ^ 2) * kappa
  | 2%nat => (1 + beta ^ 3) * v - (1 - beta ^ 2) * w
  | _ => (1 + beta ^ 4) * v - (1 - beta ^ 5) * kappa
  end.

Section Margins.
  Variable beta : R.
  Hypothesis Hbeta : 0 < beta <= 1 / 2.
  Notation D := (above_filler beta).
  Notation gamma := (on_filler beta).
  Let d := beta ^ 2 / (1 + beta + beta ^ 2).

  Let halves n : 0 < beta ^ S n <= beta ^ n / 2.
  Proof. pose proof (pow_lt beta n). simpl. nra. Qed.

  (** Each polynomial inequality below follows from the halving of the powers. *)
  Ltac by_halving :=
    generalize (halves 1) (halves 2) (halves 3) (halves 4) (halves 5) (halves 6) (halves 7); lra.

  Let d_bounds : 0 < d <= beta ^ 2.
  Proof.
    assert (d * (1 + beta + beta ^ 2) = beta ^ 2) by (unfold d; field; nra).
    assert (0 < d) by (apply Rdiv_lt_0_compat; nra). nra.
  Qed.

  Let D_eq : D = d * (1 + beta ^ 4).
  Proof. unfold above_filler, d. field. nra. Qed.

  Lemma gamma_eq : gamma * (1 + beta) = D * beta.
  Proof. unfold on_filler. field. lra. Qed.

  Let times_d p q : p <= q -> d * p <= d * q.
  Proof. apply Rmult_le_compat_l. lra. Qed.

  Let below_gamma p : p * (1 + beta) <= (1 + beta ^ 4) * beta -> d * p <= gamma.
  Proof.
    intros H%times_d. apply (Rmult_le_reg_r (1 + beta)); [| rewrite gamma_eq, D_eq]; lra.
  Qed.

  Lemma margins_in_order : 0 <= gamma <= D /\ D <= 1 - beta ^ 2.
  Proof.
    assert (d * 0 <= gamma) by (apply below_gamma; by_halving).
    assert (D <= d * 2) by (rewrite D_eq; apply times_d; by_halving).
    pose proof gamma_eq. repeat split; [lra | nra | by_halving].
  Qed.

  Lemma margin_nonneg v kappa : 0 <= kappa <= v -> 0 <= margin beta v kappa.
  Proof. pose proof margins_in_order. unfold margin. nra. Qed.

  (** The tightest case: an interrupter of length 1, and a filler worth as much as the job. *)
  Let tightest : d * (beta ^ 2 + beta ^ 3) <= gamma + d / beta * (1 - beta) * gamma.
  Proof.
    apply (Rmult_le_reg_r ((1 + beta) * (1 + beta + beta ^ 2))); [nra |].
    apply Rle_trans with (d * (beta * (1 + 2 * beta) * (1 + beta ^ 4))).
    - rewrite Rmult_assoc. apply times_d. by_halving.
    - right. unfold on_filler, above_filler, d. field. nra.
  Qed.

  Section Interruption.
    Variables v w kappa : R.
    Hypotheses (Hkappa : 0 <= kappa <= v) (beaten : margin beta v kappa <= beta * (w - v)).

    (** Both sides are linear in [v - kappa] and in [kappa], so their coefficients decide. *)
    Let ends a b a' b' : a <= a' -> b <= b' ->
      a * (v - kappa) + b * kappa <= a' * (v - kappa) + b' * kappa.
    Proof. nra. Qed.

    Let loss_1 : loss beta 1 v w kappa <= d * (beta + beta ^ 2) * (v - kappa) + gamma * kappa.
    Proof.
      assert (gamma * kappa <= beta * (w - v)).
      { pose proof margins_in_order. unfold margin in beaten. nra. }
      assert (0 < d / beta) by (apply Rdiv_lt_0_compat; lra).
      assert (gain : d / beta * (1 - beta) * (gamma * kappa) <= d * (1 - beta) * (w - v)).
      { replace (d * (1 - beta) * (w - v)) with (d / beta * (1 - beta) * (beta * (w - v)))
          by (field; lra).
        apply Rmult_le_compat_l; [apply Rmult_le_pos |]; lra. }
      pose proof (ends 0 _ 0 _ (Rle_refl 0) tightest). unfold loss. fold d. lra.
    Qed.

    Let loss_2 : loss beta 2 v w kappa <= loss beta 1 v w kappa.
    Proof.
      apply times_d. pose proof (margin_nonneg v kappa Hkappa).
      assert (0 <= (1 - beta) * (beta * (w - v))) by (apply Rmult_le_pos; lra).
      assert (0 <= (beta - beta ^ 3) * (v - kappa)) by (apply Rmult_le_pos; by_halving). lra.
    Qed.

    Let loss_3 : loss beta 3 v w kappa <= D * (v - kappa) + gamma * kappa.
    Proof.
      assert (H : d * (beta ^ 4 + beta ^ 5) <= gamma) by (apply below_gamma; by_halving).
      pose proof (ends 0 _ 0 _ (Rle_refl 0) H). rewrite D_eq. unfold loss. fold d. lra.
    Qed.

    Lemma loss_is_covered m : (m = 1 \/ m = 2 \/ m = 3)%nat ->
      loss beta m v w kappa <= margin beta v kappa /\
      loss beta m v w kappa <= gamma * v + (1 - beta ^ m) * (beta * (w - v)).
    Proof.
      intros Hm.
      assert (exists a, loss beta m v w kappa <= a * (v - kappa) + gamma * kappa /\
                        a <= D /\ a <= gamma + (1 - beta ^ m) * D) as (a & ? & two & three).
      { assert (third : forall a, (a - (1 - beta ^ m) * (1 + beta ^ 4)) * (1 + beta)
                                  <= (1 + beta ^ 4) * beta -> d * a <= gamma + (1 - beta ^ m) * D).
        { intros a ?%below_gamma. rewrite D_eq. lra. }
        destruct Hm as [-> | [-> | ->]];
          [exists (d * (beta + beta ^ 2)).. | exists (d * (1 + beta ^ 4))];
          (split; [rewrite <- ?D_eq; lra |]);
          (split; [rewrite D_eq; apply times_d | apply third]); by_halving. }
      assert (fraction : 0 <= 1 - beta ^ m) by (destruct Hm as [-> | [-> | ->]]; by_halving).
      assert (0 <= (1 - beta ^ m) * (gamma * kappa)).
      { pose proof margins_in_order. apply Rmult_le_pos; [| apply Rmult_le_pos]; lra. }
      generalize (ends _ 0 _ 0 two (Rle_refl 0)) (ends _ 0 _ 0 three (Rle_refl 0))
                 (Rmult_le_compat_l _ _ _ fraction beaten).
      unfold margin. lra.
    Qed.
  End Interruption.
End Margins.
