(** The shadow and a legal schedule at one level of value, where each job is worth 1 or 0.

    A period is a longest run of steps at which the shadow has a job of worth 1 unfinished.
    Each job has a price: the discount at the end of the period in which it arrives. The shadow
    runs every unit, so it is enough to compare what the two earn above the prices. *)

From Storybound Require Export Charging Optimality Shadow.

Section Rival.
  Variables (I : instance) (other : schedule).
  Hypothesis Hlegal : legal I other.

  (** The job that the legal schedule runs at step [t]. *)
  Definition rival_runs (t : nat) : option nat := find (occupies I other t) (jobs I).

  Lemma rival_spec t j :
    rival_runs t = Some j <-> exists s, other j = Some s /\ (s <= t < s + len I@j)%nat.
  Proof.
    unfold rival_runs. split; [intros [_ ?]%find_some; now apply occupies_spec |].
    intros (s & Hs & ?).
    assert (Hj : occupies I other t j = true) by (unfold occupies; rewrite Hs; compare_nats; lia).
    destruct find as [i |] eqn:found.
    - apply find_some in found as [_ ?]. f_equal. now apply (one_job_at_a_time I other Hlegal t).
    - rewrite (find_none _ _ found j) in Hj; [easy | now apply Hlegal in Hs].
  Qed.

  Lemma rival_known t j : rival_runs t = Some j -> known I t j.
  Proof. intros (s & [?%in_jobs ?]%Hlegal & ?)%rival_spec. split; lia. Qed.

  Lemma count_rival_units T j a : 0 <= a ->
    sum (below T) (fun t => if is_job (rival_runs t) j then a else 0) <= INR (len I@j) * a.
  Proof.
    intros Ha.
    apply Rle_trans with (sum (below T) (fun t => if occupies I other t j then a else 0)).
    - apply sum_le. intros t _.
      destruct (is_job_spec (rival_runs t) j) as [[_ ->]%find_some |]; [| destruct occupies]; lra.
    - rewrite sum_while_running. destruct (other j); [| now apply Rmult_le_pos; [apply pos_INR |]].
      rewrite sum_const. apply Rmult_le_compat_r; [easy | apply le_INR; lia].
  Qed.

  Lemma value_shown_eq t : value_shown I other t = worth I (rival_runs t).
  Proof. apply sum_find, one_job_at_a_time, Hlegal. Qed.
End Rival.

Section Periods.
  Variables (beta theta : R) (I : instance).
  Notation shadow := (shadow beta I).
  Notation unfinished := (unfinished beta I).

  Definition high : nat -> R := at_level theta (fun j => value I@j).
  Definition busy (t : nat) : R := of_job high (top beta I t).

  Lemma high_cases choice : of_job high choice = 0 \/ of_job high choice = 1.
  Proof. destruct choice; simpl; unfold high, at_level; [destruct Rle_dec |]; auto. Qed.

  Lemma high_rises i j : value I@i <= value I@j -> high i <= high j.
  Proof. unfold high, at_level. repeat destruct Rle_dec; lra. Qed.

  Lemma best_is_high P choice j : is_best I P choice -> P j -> high j = 1 -> of_job high choice = 1.
  Proof.
    intros Hbest Hj. destruct (is_best_value I P choice j Hbest Hj) as (i & -> & ?%high_rises).
    generalize (high_cases (Some i)). simpl. lra.
  Qed.

  Fixpoint price_within (steps t : nat) : R :=
    match steps with
    | O => beta ^ t
    | S steps => busy t * price_within steps (S t) + (1 - busy t) * beta ^ t
    end.

  (** The discount at the first step from [t] on that is not busy. *)
  Definition period_price (t : nat) : R := price_within (deadline I - t) t.

  Hypothesis Hbeta : 0 < beta < 1.

  Lemma period_price_eq t : period_price t = busy t * period_price (S t) + (1 - busy t) * beta ^ t.
  Proof.
    unfold period_price. destruct (le_lt_dec (deadline I) t).
    - replace (deadline I - t)%nat with O by lia. generalize (top_spec beta I t). unfold busy.
      destruct top; [intros [?%before_deadline _]; lia | simpl; lra].
    - now replace (deadline I - t)%nat with (S (deadline I - S t)) by lia.
  Qed.

  Lemma period_price_bounds t : 0 <= period_price t <= beta ^ t.
  Proof.
    unfold period_price. generalize (deadline I - t)%nat as steps. intros steps. revert t.
    induction steps as [| steps IH]; intros t; pose proof (pow_lt beta t); simpl; [lra |].
    generalize (IH (S t)) (pow_falls beta t (S t) Hbeta ltac:(lia)). unfold busy.
    destruct (high_cases (top beta I t)) as [-> | ->]; lra.
  Qed.

  Lemma period_price_falls s t : (s <= t)%nat -> period_price t <= period_price s.
  Proof.
    induction 1 as [| t]; [lra |].
    generalize (period_price_eq t) (period_price_bounds (S t))
               (pow_falls beta t (S t) Hbeta ltac:(lia)).
    unfold busy. destruct (high_cases (top beta I t)) as [-> | ->]; lra.
  Qed.

  Lemma same_period s t j : high j = 1 -> unfinished t j -> (arrival I@j <= s <= t)%nat ->
    period_price s = period_price (S t).
  Proof.
    intros Hj [[] ?] [? Hs].
    enough (forall u, (s <= u)%nat -> (u <= S t)%nat -> period_price s = period_price u) by auto.
    induction 1 as [| u ? IH]; [easy |]. intros Hu. rewrite IH, period_price_eq by lia. unfold busy.
    rewrite (best_is_high _ _ j (top_spec beta I u)); [ring | | easy].
    pose proof (ran_between beta I u t j). repeat split; lia.
  Qed.

  Lemma period_outlasts t j : high j = 1 -> unfinished t j -> ran beta I t j = O ->
    period_price t <= beta ^ (t + len I@j).
  Proof.
    intros Hj [[] ?] first. destruct (len I@j) as [| n] eqn:Hlen; [lia |].
    rewrite Nat.add_succ_r, (same_period t (t + n) j); [apply period_price_bounds | easy | | lia].
    pose proof (ran_between beta I t (t + n) j). repeat split; lia.
  Qed.

  (** * Earnings above the prices *)

  Definition above_price (t j : nat) : R := high j * (beta ^ t - period_price (arrival I@j)).
  Definition gain (t : nat) : R := beta ^ t - period_price t.

  Lemma above_price_at_most t s j :
    (arrival I@j <= s)%nat -> above_price t j <= high j * (beta ^ t - period_price s).
  Proof.
    intros ?%period_price_falls. unfold above_price.
    destruct (high_cases (Some j)) as [E | E]; simpl in E; rewrite E; lra.
  Qed.

  Lemma shadow_above_price t : of_job (above_price t) (shadow t) = of_job high (shadow t) * gain t.
  Proof.
    generalize (high_cases (shadow t)). destruct (shadow t) as [j |] eqn:Hj; simpl; [| lra].
    apply shadow_unfinished in Hj. pose proof Hj as [[_ ?] _]. unfold above_price, gain.
    intros [-> | ?]; [ring |].
    now rewrite (same_period t t j), (same_period (arrival I@j) t j) by auto.
  Qed.

  Lemma prices_cancel other T : legal I other -> (deadline I <= T)%nat ->
    sum (below T) (fun t => of_job (above_price t) (shadow t)
                            - of_job (above_price t) (rival_runs I other t)) <=
    sum (below T) (fun t => beta ^ t *
                            (of_job high (shadow t) - of_job high (rival_runs I other t))).
  Proof.
    intros Hlegal HT. set (paid j := high j * period_price (arrival I@j)).
    assert (more : sum (below T) (fun t => of_job paid (rival_runs I other t)) <=
                   sum (below T) (fun t => of_job paid (shadow t))).
    { rewrite !(sum_by_job I T _ (fun _ => paid)).
      - apply sum_le. intros j ?%in_jobs. rewrite count_shadow_units, ran_by_deadline by easy.
        apply count_rival_units, Rmult_le_pos, period_price_bounds.
        generalize (high_cases (Some j)). simpl. lra.
      - now intros t j [[] _]%shadow_unfinished.
      - now intros t j []%rival_known. }
    assert (cancel : forall a b p q, p <= q -> a + q <= b + p -> a <= b) by (intros; lra).
    apply (cancel _ _ _ _ more).
    rewrite <- !sum_plus. apply sum_le. intros t _. unfold above_price, paid.
    destruct (shadow t), rival_runs; simpl; lra.
  Qed.
End Periods.
