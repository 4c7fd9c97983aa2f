(** The value of Theorem 4's game, for every k.

    One strategy makes every row pay the same. The matrix is symmetric, so the adversary can
    use it too. Here [n] is k - 1. *)

From Storybound Require Import Sums.

Section Equalizer.
  Variables (beta : R) (n : nat).
  Hypotheses (Hbeta : 0 < beta < 1) (Hn : (1 <= n)%nat).

  Let s := (1 - beta ^ n) / (1 - beta ^ S n).
  Let v := / (1 + (1 - beta ^ n) ^ S n / (1 - beta ^ S n) ^ n).
  Let Q m := v * (s * beta) ^ (n - m).

  Definition equalizer (m : nat) : R :=
    match m with O => v * s ^ n | S _ => Q m * (1 - s * beta) end.

  Lemma powers_ordered : 0 < beta ^ S n < beta ^ n /\ beta ^ n < 1.
  Proof.
    assert (0 < beta ^ n) by now apply pow_lt.
    pose proof (pow_falls beta 1 n Hbeta Hn). simpl in *. nra.
  Qed.

  Lemma s_equation : s * (1 - beta ^ S n) = 1 - beta ^ n.
  Proof. pose proof powers_ordered. unfold s. field. lra. Qed.

  Lemma s_range : 0 < s < 1.
  Proof. pose proof powers_ordered. pose proof s_equation. nra. Qed.

  Lemma v_equation : 0 < v /\ 1 - v = v * s ^ n * (1 - beta ^ n).
  Proof.
    pose proof powers_ordered.
    assert (0 < s ^ n) by apply pow_lt, s_range.
    assert (0 < (1 - beta ^ S n) ^ n) by (apply pow_lt; lra).
    replace v with (/ (1 + s ^ n * (1 - beta ^ n))).
    - split; [apply Rinv_0_lt_compat | field]; nra.
    - unfold v. do 2 f_equal. rewrite <- (tech_pow_Rmult (1 - beta ^ n)).
      rewrite <- s_equation at 3. rewrite Rpow_mult_distr. field. lra.
  Qed.

  Lemma Q_step m : (m < n)%nat -> Q m = s * beta * Q (S m).
  Proof. intros. unfold Q. replace (n - m)%nat with (S (n - S m)) by lia. simpl. ring. Qed.

  Lemma Q_first : Q 0 = v * s ^ n * beta ^ n.
  Proof. unfold Q. rewrite Nat.sub_0_r, Rpow_mult_distr. ring. Qed.

  Lemma partial_mass m : (m <= n)%nat -> sum (below (S m)) equalizer = Q m + 1 - v.
  Proof.
    induction m; intros Hm.
    - rewrite Q_first. simpl. pose proof v_equation. lra.
    - rewrite sum_S, IHm, Q_step by lia. simpl. ring.
  Qed.

  Lemma discounted_mass m : forall i, (i + m = n)%nat ->
    beta ^ i * sum (below (S m)) (fun j => beta ^ j * equalizer j) = Q m.
  Proof.
    induction m; intros i Hi.
    - rewrite Q_first. replace i with n by lia. simpl. ring.
    - specialize (IHm (S i) ltac:(lia)). rewrite Q_step in IHm by lia.
      rewrite sum_S. set (earlier := sum _ _) in *.
      assert (Hearlier : beta ^ i * earlier = s * Q (S m)).
      { apply Rmult_eq_reg_l with beta; simpl in IHm; lra. }
      assert (Hpower : beta ^ i * beta ^ S m = beta ^ n) by now rewrite <- pow_add, Hi.
      rewrite Rmult_plus_distr_l, Hearlier, <- Rmult_assoc, Hpower.
      transitivity (Q (S m) * (s * (1 - beta ^ S n) + beta ^ n));
        [simpl | rewrite s_equation]; ring.
  Qed.

  Lemma equalizer_distribution : distribution (below (S n)) equalizer.
  Proof.
    pose proof s_range. destruct v_equation as [v_pos _]. split.
    - intros [| m] _; simpl; unfold Q; repeat apply Rmult_le_pos; try apply pow_le; nra.
    - rewrite partial_mass by lia. unfold Q. rewrite Nat.sub_diag. simpl. ring.
  Qed.

  Lemma every_row_pays i : (i <= n)%nat ->
    sum (below (S n)) (fun j => payoff beta (S n) i j * equalizer j) = v.
  Proof.
    intros Hi. set (m := (n - i)%nat).
    destruct equalizer_distribution as [_ total].
    replace (below (S n)) with (below (S m + i)) in * by (f_equal; lia).
    rewrite sum_split in *. rewrite partial_mass in total by lia.
    rewrite (sum_ext (below (S m)) _ (fun j => beta ^ i * (beta ^ j * equalizer j))),
            (sum_ext (below i) _ (fun j => equalizer (S m + j))).
    - rewrite sum_scale_l, discounted_mass by lia. lra.
    - intros j _. unfold payoff. compare_nats; [lia | ring].
    - intros j Hj%in_below. unfold payoff. compare_nats; [rewrite pow_add; ring | lia].
  Qed.
End Equalizer.

Theorem theorem4 : theorem4_statement.
Proof.
  intros beta [| n] Hbeta Hk; [lia |]. replace (S n - 1)%nat with n by lia.
  exists (equalizer beta n), (equalizer beta n).
  assert (distribution (below (S n)) (equalizer beta n)).
  { apply equalizer_distribution; auto with arith. }
  do 2 (split; [assumption |]). split.
  - intros i Hi. apply Req_ge, every_row_pays; auto with arith.
  - intros j Hj. rewrite <- (every_row_pays beta n) with (i := j) by auto with arith.
    apply Req_le, sum_ext. intros i _. unfold payoff. rewrite (Nat.add_comm i j). ring.
Qed.
