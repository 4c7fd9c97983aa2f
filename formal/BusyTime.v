(** An algorithm that keeps c(k) is never busier than [phase]: at any time, its chance of being
    busy for [m] more steps is at most [1 - m / k].

    Release one long job that is worth far more than all before it. To keep c(k) the algorithm
    has to start it early, and so it hands any excess of that chance on to a later time and
    another [m]. The excess at [m = 0] is nil, and gaps of 1 lead there from every [m]. *)

From Storybound Require Import Forced Renewal Waits.

Section BusyTime.
  Variables (beta : R) (k : nat) (lengths : list nat).
  Hypotheses (Hbeta : 0 < beta < 1) (Hk : (2 <= k)%nat) (Hlong : In k lengths).

  Notation forced := (forced beta lengths (c beta k)).

  Let k_pos : 0 < INR k.
  Proof. apply lt_0_INR. lia. Qed.

  (** The mean of each is a chance, less what that chance is for a uniform [wait] or [busy]. *)
  Definition haste (wait g : nat) : R := (if wait <? g then 1 else 0) - INR g / INR k.
  Definition excess (busy m : nat) : R := (if m <=? busy then 1 else 0) - 1 + INR m / INR k.

  (** [m - g] modulo k. *)
  Definition back (m g : nat) : nat := if g <=? m then m - g else m + k - g.

  Lemma excess_is_handed_on busy wait busy' m g : (m < k)%nat -> (g < k)%nat ->
    (min busy k <= wait)%nat -> (busy <= g + busy')%nat ->
    (wait < g -> wait + k <= g + busy')%nat ->
    excess busy m + haste wait g <= excess busy' (back m g).
  Proof.
    intros. unfold excess, haste, back. assert (INR k / INR k = 1) by (field; lra).
    destruct (Nat.leb_spec g m); rewrite minus_INR, ?plus_INR by lia; compare_nats; lra || lia.
  Qed.

  Lemma discount_by_haste wait :
    beta ^ wait - c beta k <= lambda beta k * over_gap beta k (haste wait).
  Proof.
    replace (over_gap beta k (haste wait))
      with (over_gap beta k (fun g => if wait <? g then 1 else 0) - over_gap beta k INR * / INR k).
    - rewrite Rmult_minus_distr_l, <- Rmult_assoc, gap_tail, mean_gap by easy.
      replace (_ * / INR k) with (c beta k - beta ^ (k - 1)) by (unfold c, G; field; lra).
      pose proof (pow_falls beta (min wait (k - 1)) wait Hbeta ltac:(lia)). lra.
    - unfold over_gap, haste. rewrite <- sum_scale_r, <- sum_minus. apply sum_ext. intros. lra.
  Qed.

  Section Probe.
    Variables (I : instance) (t : nat).
    Hypotheses (HI : valid lengths I) (Hearly : all_by I t).

    Definition probed (v : R) : instance := I ++ [Job t k v].
    Definition probe_wait v (A : algorithm) : nat := wait_from k t (A (probed v) (length I)).

    Lemma probed_valid v : 0 <= v -> valid lengths (probed v).
    Proof. intros. apply valid_snoc; simpl; auto. lia. Qed.

    Lemma probe_is_last v : (probed v)@(length I) = Job t k v.
    Proof. apply nth_middle. Qed.

    Lemma probed_reward v start : reward beta (probed v) start =
      reward beta I start + earns beta (Job t k v) (start (length I)).
    Proof. apply (sum_snoc I _ (fun x j => earns beta x (start j))). Qed.

    Lemma reward_is_bounded : exists most, 0 < most /\ forall start, reward beta I start <= most.
    Proof.
      assert (each : forall j start, earns beta I@j start <= earns beta I@j (Some O)).
      { intros j start. pose proof (valid_value lengths I j HI). destruct start.
        - apply sum_le. intros. apply Rmult_le_compat_l, pow_falls; easy || lia.
        - apply sum_nonneg. intros. apply Rmult_le_pos, pow_le; lra. }
      exists (reward beta I (fun _ => Some O) + 1). split.
      - apply Rplus_le_lt_0_compat, Rlt_0_1. apply sum_nonneg. intros j _. apply (each j None).
      - intros start. enough (reward beta I start <= reward beta I (fun _ => Some O)) by lra.
        apply sum_le. auto.
    Qed.

    Lemma probe_is_served eps : 0 < eps ->
      exists v, 0 <= v /\ forced (fun A => c beta k - beta ^ probe_wait v A - eps).
    Proof.
      intros Heps. destruct reward_is_bounded as (most & Hmost & bounded).
      pose proof (pow_lt beta t ltac:(lra)). pose proof (G_pos beta k ltac:(lra) ltac:(lia)).
      set (stake := most / eps). assert (Hstake : 0 < stake) by now apply Rdiv_lt_0_compat.
      set (v := stake / beta ^ t / G beta k).
      assert (Hv : 0 <= v) by (apply Rlt_le; repeat apply Rdiv_lt_0_compat; easy).
      exists v. split; [easy |]. pose proof (probed_valid v Hv) as Hvalid.
      set (alone j := if j =? length I then Some t else None).
      assert (Halone : legal (probed v) alone).
      { unfold alone. split; [| intros i j r s; compare_nats; congruence].
        intros j s. compare_nats; intros [= <-]. subst j. rewrite in_jobs, probe_is_last.
        unfold probed. rewrite last_length. simpl. lia. }
      assert (earned : reward beta (probed v) alone = stake).
      { rewrite probed_reward. unfold reward, alone. rewrite Nat.eqb_refl, earns_closed, sum_zero.
        - unfold v. simpl. field. lra.
        - intros j Hj%in_jobs. compare_nats; [lia | easy]. }
      apply (forced_unscale _ stake Hstake).
      eapply forced_weaken; [apply (forced_ratio _ _ Hvalid Halone); lra |]. intros A [Hlegal _].
      pose proof (earns_by_wait beta k _ _ (length I) Hbeta (valid_value _ _ _ Hvalid)
                    (Hlegal _ Hvalid)) as newest.
      rewrite probe_is_last in newest. cbn [value arrival len] in newest.
      fold (probe_wait v A) in newest. rewrite pow_add in newest.
      replace (v * _ * _) with (stake * beta ^ probe_wait v A) in newest by (unfold v; field; lra).
      assert (stake * eps = most) by (unfold stake; field; lra).
      rewrite earned, probed_reward. specialize (bounded (A (probed v))). lra.
    Qed.

    Lemma probe_hands_on v A m g : 0 <= v -> online lengths A -> (m < k)%nat -> (g < k)%nat ->
      excess (busy_for I (A I) t) m + haste (probe_wait v A) g <=
      excess (busy_for (probed v) (A (probed v)) (t + g)) (back m g).
    Proof.
      intros Hvalid%probed_valid HA Hm Hg. pose proof (proj1 HA _ Hvalid) as Hlegal.
      assert (kept : forall j s, (j < length I)%nat -> A I j = Some s -> (s < t)%nat ->
                A (probed v) j = Some s /\ (probed v)@j = I@j).
      { intros j s Hj started early. split; [| now apply app_nth1].
        apply (cannot_foresee lengths A I); try easy. now intros x [<- | []]. }
      apply excess_is_handed_on; try easy.
      - unfold probe_wait. destruct (A (probed v) (length I)) as [r |] eqn:newest; simpl; [| lia].
        enough (busy_for I (A I) t <= r - t)%nat by lia.
        apply busy_at_most. intros j s Hj started early.
        destruct (kept j s Hj started early) as [still <-].
        pose proof (proj2 Hlegal j (length I) s r ltac:(lia) still newest) as apart.
        apply (started_job _ _ _ _ Hlegal) in newest. rewrite probe_is_last in *. simpl in *. lia.
      - apply busy_at_most. intros j s Hj started early.
        destruct (kept j s Hj started early) as [still <-].
        apply (busy_at_least _ _ (t + g) _ _ Hlegal) in still; lia.
      - intros. apply busy_after_start; rewrite ?probe_is_last; try easy.
        fold (probe_wait v A). lia.
    Qed.
  End Probe.

  Definition excess_at_most (m : nat) (bound : R) : Prop :=
    forall I t, valid lengths I -> all_by I t ->
      forced (fun A => excess (busy_for I (A I) t) m - bound).

  Lemma excess_weaken m a b : excess_at_most m a -> a <= b -> excess_at_most m b.
  Proof. intros Ha Hab I t HI early. apply (forced_weaken _ (Ha I t HI early)). intros. lra. Qed.

  Lemma excess_by_gaps m bound : (m < k)%nat ->
    (forall g, (1 <= g < k)%nat -> excess_at_most (back m g) (bound g)) ->
    excess_at_most m (over_gap beta k bound).
  Proof.
    intros Hm later I t HI early. pose proof (lambda_range beta k Hbeta Hk) as Hlambda.
    apply (forced_unscale _ (lambda beta k)); [easy |]. apply forced_limit. intros eps Heps.
    destruct (probe_is_served I t HI early eps Heps) as (v & Hv & served).
    set (now A := excess (busy_for I (A I) t) m).
    assert (handed : forced (fun A => over_gap beta k (fun g =>
                               now A + haste (probe_wait I t v A) g - bound g))).
    { apply forced_sum. intros g Hg%in_below. apply forced_scale; [now apply gap_chance_nonneg |].
      eapply forced_weaken.
      - apply (later (S g) ltac:(lia) (probed I t v) (t + S g)%nat); [now apply probed_valid |].
        now apply all_by_later, (all_by_snoc I (Job t k v)).
      - intros A HA. apply Rplus_le_compat_r, probe_hands_on; easy || lia. }
    apply (forced_scale (lambda beta k)) in handed; [| lra].
    apply (forced_weaken _ (forced_plus served handed)). intros A _. fold (now A).
    set (wait := probe_wait I t v A). pose proof (discount_by_haste wait).
    replace (over_gap beta k (fun g => _ - bound g))
      with (over_gap beta k (fun _ => now A) + over_gap beta k (haste wait) -
            over_gap beta k bound).
    - rewrite over_gap_const by easy. lra.
    - unfold over_gap. rewrite <- sum_plus, <- sum_minus. apply sum_ext. intros. ring.
  Qed.

  (** The chance of a gap of 1. *)
  Let p := gap_chance beta k 0.

  Lemma p_range : 0 < p <= 1.
  Proof.
    pose proof (lambda_range beta k Hbeta Hk).
    pose proof (pow_falls beta 1 (k - 1) Hbeta ltac:(lia)).
    assert (p * lambda beta k = 1 - beta) by (unfold p, gap_chance; simpl; field; lra).
    unfold lambda in *. simpl in *. nra.
  Qed.

  Lemma excess_shrinks most : (forall m, (m < k)%nat -> excess_at_most m most) ->
    forall m, (m < k)%nat -> excess_at_most m ((1 - p ^ m) * most).
  Proof.
    intros all. induction m as [| m IH]; intros Hm.
    - intros I t _ _. apply forced_always. intros. unfold excess. simpl. lra.
    - apply excess_weaken
        with (over_gap beta k (fun g => if g =? 1 then (1 - p ^ m) * most else most)).
      + apply excess_by_gaps; [easy |]. intros g Hg. destruct (Nat.eqb_spec g 1) as [-> |].
        * replace (back (S m) 1) with m by (unfold back; simpl; lia). apply IH. lia.
        * apply all. unfold back. compare_nats; lia.
      + generalize (over_gap_const beta k Hbeta Hk most). unfold over_gap.
        replace (k - 1)%nat with (S (k - 2)) by lia. rewrite !sum_first. fold p. simpl. lra.
  Qed.

  Lemma excess_vanishes n : forall m, (m < k)%nat -> excess_at_most m ((1 - p ^ k) ^ n).
  Proof.
    pose proof p_range.
    assert (falls : forall m d, p ^ (d + m) <= p ^ m).
    { intros m d. induction d; simpl; [lra |]. pose proof (pow_lt p (d + m) ltac:(lra)). nra. }
    induction n as [| n IH]; intros m Hm.
    - intros I t _ _. apply forced_always. intros. apply lt_INR in Hm.
      assert (INR m / INR k * INR k = INR m) by (field; lra).
      unfold excess. simpl. destruct (m <=? _); nra.
    - apply (excess_weaken _ _ _ (excess_shrinks _ IH m Hm)). apply Rmult_le_compat_r.
      + apply pow_le. generalize (falls O k). rewrite Nat.add_0_r. simpl. lra.
      + generalize (falls m (k - m)%nat). rewrite Nat.sub_add by lia. lra.
  Qed.

  Lemma never_busier I t m : valid lengths I -> all_by I t -> (m < k)%nat ->
    forced (fun A => excess (busy_for I (A I) t) m).
  Proof.
    intros HI early Hm. apply forced_limit. intros eps Heps. pose proof p_range.
    destruct (small_power (1 - p ^ k) eps) as [n small]; [| easy |].
    - generalize (pow_lt p k ltac:(lra)) (pow_incr p 1 k ltac:(lra)). rewrite pow1. lra.
    - now apply (excess_weaken _ _ _ (excess_vanishes n m Hm)).
  Qed.
End BusyTime.
