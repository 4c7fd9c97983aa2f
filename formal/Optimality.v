(** No legal schedule earns more than opt*.

    Before any time T, opt* has run at least as much value as the schedule has. That is weak
    duality: each step has a price and each job a surplus, and opt* collects all of both. The
    discount then follows by summation by parts. *)

From Storybound Require Export Relaxation.

Section Optimality.
  Variables (lengths : list nat) (I : instance).
  Hypothesis HI : valid lengths I.

  Lemma value_run_nonneg t : 0 <= value_run I t.
  Proof. unfold value_run. destruct runs; [eapply valid_value, HI | lra]. Qed.

  Lemma value_run_at_least t j : pending I t j -> value I@j <= value_run I t.
  Proof.
    intros Hj. destruct (never_idles I t j Hj) as [i Hi]. unfold value_run. rewrite Hi.
    destruct (Nat.eq_dec j i) as [-> | Hne]; [lra |].
    destruct (runs_best I t i j Hi Hj Hne) as [| []]; lra.
  Qed.

  Lemma count_units T j a :
    sum (below T) (fun t => if is_job (runs I t) j then a else 0) = INR (done I T j) * a.
  Proof.
    induction T; [unfold done; simpl; lra |].
    rewrite sum_S, IHT, done_S. destruct is_job; rewrite ?S_INR; lra.
  Qed.

  (** * Prices, for the steps up to and including [last] *)

  Section Prices.
    Variable last : nat.

    Fixpoint cheapest (t n : nat) : R :=
      match n with O => value_run I t | S n => Rmin (cheapest t n) (value_run I (t + S n)) end.

    (** The least value that opt* runs from [t] to [last]. *)
    Definition price (t : nat) : R := cheapest t (last - t).

    Definition surplus (j : nat) : R :=
      if arrival I@j <=? last then Rmax 0 (value I@j - price (arrival I@j)) else 0.

    Lemma price_le t u : (t <= u <= last)%nat -> price t <= value_run I u.
    Proof.
      intros H. unfold price. assert (Hu : (t <= u <= t + (last - t))%nat) by lia. clear H.
      induction (last - t)%nat as [| n IH]; simpl.
      - replace u with t by lia. lra.
      - destruct (Nat.eq_dec u (t + S n)) as [-> |]; [apply Rmin_r |].
        eapply Rle_trans; [apply Rmin_l | apply IH; lia].
    Qed.

    Lemma price_attained t : (t <= last)%nat ->
      exists u, (t <= u <= last)%nat /\ price t = value_run I u.
    Proof.
      intros H. unfold price. assert (within : (t + (last - t) <= last)%nat) by lia.
      induction (last - t)%nat as [| n IH]; simpl.
      - exists t. split; [lia | easy].
      - apply Rmin_case; [apply IH; lia |]. exists (t + S n)%nat. split; [lia | easy].
    Qed.

    Lemma price_rises s t : (s <= t <= last)%nat -> price s <= price t.
    Proof. intros. destruct (price_attained t) as (u & ? & ->); [| apply price_le]; lia. Qed.

    Lemma surplus_nonneg j : 0 <= surplus j.
    Proof. unfold surplus. compare_nats; [apply Rmax_l | lra]. Qed.

    Lemma value_at_most t j : (arrival I@j <= t <= last)%nat -> value I@j <= price t + surplus j.
    Proof.
      intros H. unfold surplus. compare_nats; [| lia].
      generalize (price_rises _ _ H) (Rmax_r 0 (value I@j - price (arrival I@j))). lra.
    Qed.

    Lemma value_at_least t j :
      (t <= last)%nat -> runs I t = Some j -> price t + surplus j <= value I@j.
    Proof.
      intros Ht Hrun. destruct (runs_pending I t j Hrun) as [[Hj released] unfinished].
      assert (price t <= value I@j).
      { generalize (price_le t t ltac:(lia)). unfold value_run. now rewrite Hrun. }
      unfold surplus. compare_nats; [| lia].
      destruct (price_attained (arrival I@j)) as (u & Hu & ->); [lia |].
      apply Rmax_case; [lra |]. destruct (le_lt_dec t u).
      - generalize (price_le t u ltac:(lia)). lra.
      - enough (value I@j <= value_run I u) by lra.
        apply value_run_at_least. pose proof (done_rises I u t j). repeat split; lia.
    Qed.

    Lemma surplus_is_collected j : (j < length I)%nat ->
      INR (done I (S last) j) * surplus j = INR (len I@j) * surplus j.
    Proof.
      intros Hj. pose proof (done_le_len I (S last) j).
      destruct (Nat.eq_dec (done I (S last) j) (len I@j)) as [-> |]; [easy |].
      unfold surplus. compare_nats; [| ring].
      destruct (price_attained (arrival I@j)) as (u & Hu & ->); [lia |].
      rewrite Rmax_left; [ring |]. apply Rle_minus, value_run_at_least.
      pose proof (done_rises I u (S last) j). repeat split; lia.
    Qed.

    Definition dual : R :=
      sum (below (S last)) price + sum (jobs I) (fun j => INR (len I@j) * surplus j).

    Lemma relaxation_collects_dual : dual <= sum (below (S last)) (value_run I).
    Proof.
      unfold dual. rewrite (sum_ext (jobs I) _ (fun j =>
        sum (below (S last)) (fun t => if is_job (runs I t) j then surplus j else 0))).
      2: { intros j Hj%in_jobs. now rewrite count_units, surplus_is_collected. }
      rewrite sum_swap, <- sum_plus. apply sum_le. intros t Ht%in_below.
      rewrite sum_over_runner. generalize (price_le t t ltac:(lia)). unfold value_run.
      destruct (runs I t) eqn:Hrun; [intros _; apply value_at_least; [lia | easy] | lra].
    Qed.
  End Prices.

  (** * A legal schedule, step by step *)

  Variable start : schedule.
  Hypothesis Hlegal : legal I start.

  Definition occupies (t j : nat) : bool :=
    match start j with Some s => (s <=? t) && (t <? s + len I@j) | None => false end.

  Definition value_shown (t : nat) : R :=
    sum (jobs I) (fun j => if occupies t j then value I@j else 0).

  Lemma occupies_spec t j :
    occupies t j = true -> exists s, start j = Some s /\ (s <= t < s + len I@j)%nat.
  Proof. unfold occupies. destruct (start j) as [s |]; [compare_nats |]; try easy. eauto. Qed.

  Lemma one_job_at_a_time t i j : occupies t i = true -> occupies t j = true -> i = j.
  Proof.
    intros (s & Hi & ?)%occupies_spec (s' & Hj & ?)%occupies_spec.
    destruct (Nat.eq_dec i j) as [| Hne]; [easy |].
    pose proof (proj2 Hlegal _ _ _ _ Hne Hi Hj). lia.
  Qed.

  Lemma sum_while_running T j f :
    sum (below T) (fun t => if occupies t j then f t else 0) =
    match start j with
    | Some s => sum (below (min (len I@j) (T - s))) (fun u => f (s + u)%nat)
    | None => 0
    end.
  Proof.
    unfold occupies. destruct (start j) as [s |]; [| now apply sum_zero].
    induction T; [now rewrite Nat.min_0_r |]. rewrite sum_S, IHT. compare_nats.
    1: { replace (min _ (S T - s)) with (S (T - s)) by lia.
         rewrite sum_S, min_r by lia. do 2 f_equal. lia. }
    all: rewrite Rplus_0_r; do 2 f_equal; lia.
  Qed.

  Lemma schedule_within_dual last : sum (below (S last)) value_shown <= dual last.
  Proof.
    apply Rle_trans with (sum (below (S last)) (fun t =>
      price last t + sum (jobs I) (fun j => if occupies t j then surplus last j else 0))).
    - apply sum_le. intros t Ht%in_below. unfold value_shown, jobs.
      rewrite !sum_find by apply one_job_at_a_time. destruct find as [j |] eqn:found.
      + apply find_some in found as [_ (s & [_ ?]%Hlegal & ?)%occupies_spec].
        apply value_at_most. lia.
      + destruct (price_attained last t) as (u & _ & ->); [lia |].
        generalize (value_run_nonneg u). lra.
    - rewrite sum_plus, sum_swap. apply Rplus_le_compat_l, sum_le. intros j _.
      rewrite sum_while_running. pose proof (surplus_nonneg last j).
      destruct (start j); [| now apply Rmult_le_pos; [apply pos_INR |]].
      rewrite sum_const. apply Rmult_le_compat_r; [easy | apply le_INR; lia].
  Qed.

  Lemma reward_by_steps beta least : exists T, (least <= T)%nat /\
    reward beta I start = sum (below T) (fun t => beta ^ t * value_shown t).
  Proof.
    set (finish j := match start j with Some s => (s + len I@j)%nat | None => O end).
    exists (least + list_max (map finish (jobs I)))%nat. split; [lia |].
    rewrite (sum_ext _ _ (fun t =>
      sum (jobs I) (fun j => if occupies t j then value I@j * beta ^ t else 0))).
    - rewrite sum_swap. apply sum_ext. intros j Hj. rewrite sum_while_running.
      assert (H : (finish j <= list_max (map finish (jobs I)))%nat).
      { apply (proj1 (Forall_forall _ _) (proj1 (list_max_le _ _) (le_n _))), in_map, Hj. }
      unfold finish at 1 in H. destruct (start j); [| easy]. now rewrite min_l by lia.
    - intros t _. unfold value_shown. rewrite <- sum_scale_l. apply sum_ext.
      intros j _. destruct occupies; ring.
  Qed.

  Theorem relaxation_is_optimal beta :
    0 < beta < 1 -> reward beta I start <= preemptive_reward I beta.
  Proof.
    intros Hbeta. destruct (reward_by_steps beta (horizon I)) as (T & HT & ->).
    assert (preemptive_reward I beta = sum (below T) (fun t => beta ^ t * value_run I t)) as ->.
    { induction HT as [| T HT IH]; [easy |]. rewrite sum_S, <- IH. unfold value_run.
      destruct (runs I T) eqn:Hrun; [apply runs_before_horizon in Hrun; lia | ring]. }
    apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0, Ropp_minus_distr, <- sum_minus.
    rewrite (sum_ext _ _ (fun t => beta ^ t * (value_run I t - value_shown t))) by (intros; ring).
    apply falling_weights.
    - intros. apply pow_le. lra.
    - intros. apply pow_falls; auto.
    - intros [| last] _; [simpl; lra |]. rewrite sum_minus.
      generalize (schedule_within_dual last) (relaxation_collects_dual last). lra.
  Qed.
End Optimality.
