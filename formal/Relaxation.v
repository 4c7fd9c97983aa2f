(** opt*: it finishes every job by the horizon, and it can be followed online. *)

From Storybound Require Export Instances.

Section Relaxation.
  Variable I : instance.
  Open Scope nat_scope.

  Definition pending (t j : nat) : Prop := known I t j /\ done I t j < len I@j.

  Lemma runs_spec t : is_best I (pending t) (runs I t).
  Proof.
    apply best_spec. intros j. rewrite andb_true_iff, Nat.leb_le, Nat.ltb_lt.
    unfold pending, known. tauto.
  Qed.

  Lemma runs_pending t j : runs I t = Some j -> pending t j.
  Proof. intros H. generalize (runs_spec t). rewrite H. now intros []. Qed.

  Lemma runs_best t j i : runs I t = Some j -> pending t i -> i <> j -> better I j i.
  Proof. intros H. generalize (runs_spec t). rewrite H. intros []. auto. Qed.

  Lemma never_idles t i : pending t i -> exists j, runs I t = Some j.
  Proof. generalize (runs_spec t). destruct (runs I t); [eauto | now intros H ?%H]. Qed.

  Lemma done_S t j :
    done I (S t) j = if is_job (runs I t) j then S (done I t j) else done I t j.
  Proof. reflexivity. Qed.

  Lemma done_runs t j : runs I t = Some j -> done I (S t) j = S (done I t j).
  Proof. rewrite done_S. now destruct (is_job_spec (runs I t) j). Qed.

  Lemma done_waits t j : runs I t <> Some j -> done I (S t) j = done I t j.
  Proof. rewrite done_S. now destruct (is_job_spec (runs I t) j). Qed.

  Lemma done_rises s t j : s <= t -> done I s j <= done I t j.
  Proof. induction 1; [| rewrite done_S; destruct is_job]; lia. Qed.

  Lemma done_after s t j : runs I s = Some j -> s < t -> done I s j < done I t j.
  Proof. intros H%done_runs Hs. pose proof (done_rises (S s) t j Hs). lia. Qed.

  Lemma done_le_len t j : done I t j <= len I@j.
  Proof.
    induction t; [simpl; lia |]. rewrite done_S.
    now destruct (is_job_spec (runs I t) j) as [[]%runs_pending |].
  Qed.

  Lemma unit_exists t j d : d < done I t j ->
    exists u, u < t /\ runs I u = Some j /\ done I u j = d.
  Proof.
    induction t; [simpl; lia |]. intros Hd. destruct (le_lt_dec (done I t j) d) as [| earlier].
    - exists t. rewrite done_S in Hd.
      destruct (is_job_spec (runs I t) j); repeat split; auto; lia.
    - destruct (IHt earlier) as (u & ? & ?). exists u. auto.
  Qed.

  Lemma unit_unique s t j :
    runs I s = Some j -> runs I t = Some j -> done I s j = done I t j -> s = t.
  Proof.
    intros Hs Ht. generalize (done_after s t j Hs) (done_after t s j Ht). lia.
  Qed.

  Lemma begun_known t j : 0 < done I t j -> j < length I /\ arrival I@j < t.
  Proof. intros (u & ? & [[] _]%runs_pending & _)%unit_exists. lia. Qed.

  (** While a job is pending, some job makes progress at every step. *)
  Lemma work_done t j : pending t j -> t <= arrival I@j + list_sum (map (done I t) (jobs I)).
  Proof.
    induction t; [lia |]. intros [[Hj _] unfinished].
    destruct (le_lt_dec (arrival I@j) t); [| lia].
    assert (before : pending t j).
    { pose proof (done_rises t (S t) j). repeat split; lia. }
    destruct (never_idles t j before) as [i Hi]. specialize (IHt before).
    enough (list_sum (map (done I t) (jobs I)) + 1 <= list_sum (map (done I (S t)) (jobs I)))
      by lia.
    apply list_sum_gap with i.
    - intros. apply done_rises. lia.
    - apply in_jobs, (runs_pending t i Hi).
    - rewrite done_runs by easy. lia.
  Qed.

  Lemma before_horizon (units : nat -> nat) j :
    (forall i, units i <= len I@i) -> j < length I -> units j < len I@j ->
    arrival I@j + list_sum (map units (jobs I)) < horizon I.
  Proof.
    intros Hunits Hj%in_jobs unfinished.
    enough (list_sum (map units (jobs I)) + S (arrival I@j) <= horizon I) by lia.
    apply list_sum_gap with j; [intros i; specialize (Hunits i) | |]; easy || lia.
  Qed.

  Lemma pending_before_horizon t j : pending t j -> t < horizon I.
  Proof.
    intros H. pose proof (work_done t j H). destruct H as [[Hj _] unfinished].
    pose proof (before_horizon _ j (done_le_len t) Hj unfinished). lia.
  Qed.

  Lemma runs_before_horizon t j : runs I t = Some j -> t < horizon I.
  Proof. eauto using pending_before_horizon, runs_pending. Qed.

  Lemma finished_at_horizon j : j < length I -> done I (horizon I) j = len I@j.
  Proof.
    intros Hj. pose proof (done_le_len (horizon I) j).
    destruct (le_lt_dec (len I@j) (done I (horizon I) j)) as [| unfinished]; [lia |].
    pose proof (before_horizon _ j (done_le_len _) Hj unfinished).
    enough (horizon I < horizon I) by lia. apply pending_before_horizon with j.
    repeat split; lia.
  Qed.

  Close Scope nat_scope.

  Definition value_run (t : nat) : R :=
    match runs I t with Some j => value I@j | None => 0 end.

  Definition preemptive_reward (beta : R) : R :=
    sum (below (horizon I)) (fun t => beta ^ t * value_run t).

  (** A step's amount may be counted by job. *)
  Lemma sum_over_runner t f :
    sum (jobs I) (fun j => if is_job (runs I t) j then f j else 0) =
    match runs I t with Some j => f j | None => 0 end.
  Proof.
    destruct (runs I t) as [j |] eqn:H; [| now apply sum_zero].
    unfold jobs. rewrite (sum_single _ j); simpl.
    - now rewrite Nat.eqb_refl.
    - apply (runs_pending t j H).
    - intros. compare_nats; congruence.
  Qed.
End Relaxation.

Global Arguments done : simpl never.

Lemma choose_same_past I J t units units' :
  same_past I J t -> (forall j, units j = units' j) -> choose I t units = choose J t units'.
Proof.
  intros past same. apply best_same_past; [easy |]. intros j Hj.
  rewrite same. destruct (past j) as (_ & _ & ->); auto.
Qed.

Lemma done_same_past I J t : same_past I J t -> forall j, done I t j = done J t j.
Proof.
  induction t; [easy |]. intros past j. apply same_past_earlier with (s := t) in past; [| lia].
  rewrite !done_S. unfold runs. now rewrite (choose_same_past I J t _ (done J t)), IHt by auto.
Qed.

Lemma runs_same_past I J t : same_past I J t -> runs I t = runs J t.
Proof. intros. now apply choose_same_past, done_same_past. Qed.

Lemma runner_same_past I J t j : same_past I J t -> runs I t = Some j -> I@j = J@j.
Proof. intros past [? _]%runs_pending. apply past. auto. Qed.
