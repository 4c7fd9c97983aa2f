(** What a legal schedule earns from the jobs that it starts at a given time or later. *)

From Storybound Require Export Instances.

Section LateStarts.
  Variables (beta : R) (I : instance) (start : schedule).

  Definition earned_from (t : nat) : R :=
    sum (jobs I) (fun j => match start j with
                           | Some s => if t <=? s then earns beta I@j (Some s) else 0
                           | None => 0
                           end).

  Lemma earned_from_0 : earned_from 0 = reward beta I start.
  Proof. apply sum_ext. intros j _. now destruct (start j). Qed.

  Lemma earned_from_idle t : (forall j, start j <> Some t) -> earned_from t = earned_from (S t).
  Proof.
    intros idle. apply sum_ext. intros j _. specialize (idle j).
    destruct (start j) as [s |]; [| easy]. assert (s <> t) by congruence. compare_nats; easy || lia.
  Qed.

  Hypothesis Hlegal : legal I start.

  Lemma started_exists j t : start j = Some t -> (j < length I)%nat.
  Proof. now intros [?%in_jobs _]%Hlegal. Qed.

  Lemma starts_or_idles t : (exists j, start j = Some t) \/ forall j, start j <> Some t.
  Proof.
    destruct (find (fun j => is_job (start j) t) (jobs I)) as [j |] eqn:found.
    - apply find_some in found as [_ Hj]. destruct (is_job_spec (start j) t); [eauto | easy].
    - right. intros j Hj. apply find_none with (x := j) in found; [| now apply (proj1 Hlegal j t)].
      now destruct (is_job_spec (start j) t).
  Qed.

  Variable lengths : list nat.
  Hypothesis HI : valid lengths I.

  Lemma one_start_at_a_time i j t : start i = Some t -> start j = Some t -> i = j.
  Proof.
    intros Hi Hj. destruct (Nat.eq_dec i j) as [| Hne]; [easy |].
    pose proof (proj2 Hlegal _ _ _ _ Hne Hi Hj).
    generalize (valid_len _ _ i HI (started_exists i t Hi))
               (valid_len _ _ j HI (started_exists j t Hj)). lia.
  Qed.

  Lemma earned_from_start t j :
    start j = Some t -> earned_from t = earns beta I@j (Some t) + earned_from (S t).
  Proof.
    intros Hj. enough (earned_from t - earned_from (S t) = earns beta I@j (Some t)) by lra.
    unfold earned_from, jobs. rewrite <- sum_minus, (sum_single _ j).
    - rewrite Hj. compare_nats; lia || lra.
    - eapply started_exists, Hj.
    - intros i _ Hne. destruct (start i) as [s |] eqn:Hi; [| lra].
      assert (s <> t) by (intros ->; eauto using one_start_at_a_time). compare_nats; lia || lra.
  Qed.

  Hypothesis Hbeta : 0 < beta < 1.

  (** At most one job starts at each step, so the sum is at most a geometric one. *)
  Lemma earned_from_le most t :
    0 <= most -> (forall j, (j < length I)%nat -> value I@j * G beta (len I@j) <= most) ->
    earned_from t <= beta ^ t * (most / (1 - beta)).
  Proof.
    intros Hmost capped. set (tail := most / (1 - beta)).
    assert (Htail : tail = most + beta * tail) by (unfold tail; field; lra).
    assert (0 <= tail) by nra.
    assert (finite : exists d, forall j s, start j = Some s -> (s < t + d)%nat).
    { set (time j := match start j with Some s => s | None => O end).
      exists (S (list_max (map time (jobs I)))). intros j s Hj.
      pose proof (proj1 (Forall_forall _ _) (proj1 (list_max_le (map time (jobs I)) _) (le_n _))
                    _ (in_map time _ j (proj1 (proj1 Hlegal j s Hj)))) as bounded.
      cbv beta in bounded. unfold time at 1 in bounded. rewrite Hj in bounded. lia. }
    destruct finite as [d early]. revert t early. induction d as [| d IH]; intros t early.
    all: assert (0 < beta ^ t) by (apply pow_lt; lra).
    - unfold earned_from. rewrite sum_zero; [nra |]. intros j _.
      destruct (start j) as [s |] eqn:Hj; [apply early in Hj; compare_nats |]; easy || lia.
    - assert (rest : earned_from (S t) <= beta * beta ^ t * tail).
      { apply IH. intros j s ?%early. lia. }
      rewrite Htail. destruct (starts_or_idles t) as [[j Hj] | idle].
      + rewrite (earned_from_start t j Hj), earns_closed.
        specialize (capped j (started_exists j t Hj)). nra.
      + rewrite earned_from_idle by easy. nra.
  Qed.
End LateStarts.
