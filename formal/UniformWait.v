(** Under an algorithm that keeps c(k), a long job waits no less than a uniform time below k.
    So if it is served as well as a uniform wait would serve it, its wait is uniform. *)

From Storybound Require Import Forced Waits BusyTime.

Section UniformWait.
  Variables (beta : R) (k : nat) (lengths : list nat).
  Hypotheses (Hbeta : 0 < beta < 1) (Hk : (2 <= k)%nat) (Hlong : In k lengths).

  Notation forced := (forced beta lengths (c beta k)).

  Let k_pos : 0 < INR k.
  Proof. apply lt_0_INR. lia. Qed.

  Definition uniform_mean (f : nat -> R) : R := sum (below k) f / INR k.

  Definition wait_of (I : instance) (j : nat) (A : algorithm) : nat :=
    wait_from k (arrival I@j) (A I j).

  (** Job [j] is long, and none arrives after it. *)
  Definition late_and_long (I : instance) (j : nat) : Prop :=
    valid lengths I /\ all_by I (arrival I@j) /\ len I@j = k.

  Lemma never_hasty I j g : late_and_long I j -> (1 <= g <= k)%nat ->
    forced (fun A => haste k (wait_of I j A) g).
  Proof.
    intros (HI & early & long) Hg. eapply forced_weaken.
    - apply (never_busier beta k lengths Hbeta Hk Hlong I (arrival I@j + g) (k - g));
        [easy | now apply all_by_later | lia].
    - intros A [Hlegal _].
      pose proof (busy_after_start k I (A I) j _ g (Hlegal I HI) eq_refl long).
      assert (INR k / INR k = 1) by (field; lra).
      unfold haste, excess, wait_of. rewrite minus_INR by lia. compare_nats; lra || lia.
  Qed.

  Lemma by_parts f wait : (wait <= k)%nat ->
    f wait - uniform_mean f = sum (below k) (fun i => (f i - f (S i)) * haste k wait (S i)).
  Proof.
    intros Hwait. assert (partial : forall n,
      sum (below n) (fun i => (f i - f (S i)) * haste k wait (S i)) =
      f (min wait n) - f n - (sum (below n) f - INR n * f n) / INR k).
    { induction n as [| n IH]; [rewrite Nat.min_0_r; simpl; lra |].
      rewrite !sum_S, IH. unfold haste. rewrite S_INR.
      compare_nats; [rewrite !min_l | rewrite !min_r]; lia || lra. }
    rewrite partial, min_l by easy. unfold uniform_mean. field. lra.
  Qed.

  Lemma no_better_than_uniform I j f : late_and_long I j ->
    (forall i, (i < k)%nat -> f (S i) <= f i) ->
    forced (fun A => f (wait_of I j A) - uniform_mean f).
  Proof.
    intros Hj falling. eapply forced_weaken.
    - apply (forced_sum (below k) (fun i A => (f i - f (S i)) * haste k (wait_of I j A) (S i))).
      intros i Hi%in_below. apply forced_scale; [generalize (falling i Hi); lra |].
      apply never_hasty; [easy | lia].
    - intros A _. apply Req_le, by_parts, wait_at_most.
  Qed.

  Lemma served_no_better I j : late_and_long I j ->
    forced (fun A => beta ^ wait_of I j A - c beta k).
  Proof. intros Hj. apply (no_better_than_uniform I j (pow beta) Hj). auto using pow_falls. Qed.

  (** Any function of the wait falls, once enough of the discount is added to it. *)
  Lemma made_to_fall f n : exists K, 0 <= K /\
    forall i, (i < n)%nat -> f (S i) - f i <= K * (beta ^ i - beta ^ S i).
  Proof.
    assert (drop : forall i, 0 < beta ^ i - beta ^ S i).
    { intros i. pose proof (pow_lt beta i ltac:(lra)). simpl. nra. }
    induction n as [| n (K & HK & IH)]; [exists 0; split; [lra | easy] |].
    set (needed := (f (S n) - f n) / (beta ^ n - beta ^ S n)).
    exists (Rmax K needed). pose proof (Rmax_l K needed). pose proof (Rmax_r K needed).
    split; [lra |]. intros i Hi. specialize (drop i). destruct (Nat.eq_dec i n) as [-> |].
    - replace (f (S n) - f n) with (needed * (beta ^ n - beta ^ S n)); [nra |].
      unfold needed. field. lra.
    - specialize (IH i ltac:(lia)). nra.
  Qed.

  Lemma nearly_uniform f : exists K, 0 <= K /\ forall I j slack, late_and_long I j ->
    forced (fun A => c beta k - beta ^ wait_of I j A - slack) ->
    forced (fun A => f (wait_of I j A) - uniform_mean f - K * slack).
  Proof.
    destruct (made_to_fall f k) as (K & HK & falls). exists K. split; [easy |].
    intros I j slack Hj served. eapply forced_weaken.
    - eapply (forced_plus (forced_scale K HK served)).
      apply (no_better_than_uniform I j (fun s => f s + K * beta ^ s) Hj).
      intros i Hi%falls. lra.
    - intros A _. unfold uniform_mean, c. rewrite sum_plus, sum_scale_l. lra.
  Qed.
End UniformWait.
