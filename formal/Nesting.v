(** The jobs of opt* nest: between two units of a job it runs only whole, better jobs.
    So a lag that each job returns to where it found it is undisturbed by interruptions. *)

From Storybound Require Export Relaxation LagStatements.

Section Nesting.
  Variable I : instance.
  Open Scope nat_scope.

  (** When opt* runs unit [d] of job [j], counted from 0. *)
  Definition unit_time (j d : nat) : nat :=
    match find (fun t => is_job (runs I t) j && (done I t j =? d)) (below (horizon I)) with
    | Some t => t
    | None => 0
    end.

  Lemma unit_time_of t j : runs I t = Some j -> unit_time j (done I t j) = t.
  Proof.
    intros Ht. unfold unit_time. destruct find as [u |] eqn:found.
    - apply find_some in found as [_ [Hu same%Nat.eqb_eq]%andb_prop].
      destruct (is_job_spec (runs I u) j); [now apply (unit_unique I u t j) | easy].
    - apply find_none with (x := t) in found.
      + rewrite Ht in found. simpl in found. now rewrite !Nat.eqb_refl in found.
      + eapply in_below, runs_before_horizon, Ht.
  Qed.

  Lemma unit_time_spec t j d : d < done I t j ->
    unit_time j d < t /\ runs I (unit_time j d) = Some j /\ done I (unit_time j d) j = d.
  Proof. intros (u & ? & ? & <-)%unit_exists. now rewrite unit_time_of. Qed.

  Definition half_done (t j : nat) : Prop := 0 < done I t j < len I@j.

  Lemma half_done_pending t j : half_done t j -> pending I t j.
  Proof. intros [?%begun_known ?]. repeat split; lia. Qed.

  Lemma only_whole_jobs_between s t j i :
    runs I s = Some j -> runs I t = Some j -> s <= t -> i <> j ->
    done I s i = done I t i \/ done I s i = 0 /\ done I t i = len I@i.
  Proof.
    intros Hs Ht Hst Hne. pose proof (done_rises I s t i Hst).
    destruct (le_lt_dec (done I t i) (done I s i)) as [| progress]; [lia | right].
    (* [i] ran at some [u] in between, while [j] was pending. So [i] is better. *)
    destruct (unit_exists I t i _ progress) as (u & Hut & Hu & Hdone).
    assert (s <= u) by (pose proof (done_after I u s i Hu); lia).
    destruct (runs_pending I s j Hs) as [[] _], (runs_pending I t j Ht) as [_ ?].
    destruct (runs_pending I u i Hu) as [[] ?].
    assert (Hbetter : better I i j).
    { apply (runs_best I u); auto. pose proof (done_rises I u t j). repeat split; lia. }
    (* It is therefore pending neither at [s] nor at [t]. *)
    assert (absent : forall w, runs I w = Some j -> ~ pending I w i).
    { intros w Hw Hi. eapply better_asym; eauto using runs_best. }
    generalize (absent s Hs) (absent t Ht) (begun_known I s i) (done_le_len I t i).
    unfold pending, known. lia.
  Qed.

  Lemma innermost_spec t : is_best I (half_done t) (innermost I t).
  Proof.
    apply best_spec. intros j. rewrite andb_true_iff, !Nat.ltb_lt. unfold half_done.
    pose proof (begun_known I t j). lia.
  Qed.

  Lemma innermost_half_done t j : innermost I t = Some j -> half_done t j.
  Proof. intros H. generalize (innermost_spec t). rewrite H. now intros []. Qed.

  Lemma innermost_intro t j :
    half_done t j -> (forall i, half_done t i -> i <> j -> better I j i) -> innermost I t = Some j.
  Proof.
    intros. apply (is_best_unique I I (half_done t) (half_done t)); try easy.
    apply innermost_spec.
  Qed.

  Lemma innermost_idle t : runs I t = None -> innermost I t = None /\ innermost I (S t) = None.
  Proof.
    intros idle. assert (none : forall j, ~ half_done t j).
    { intros j [i ?]%half_done_pending%never_idles. congruence. }
    split; (destruct innermost as [j |] eqn:H; [| easy]); apply innermost_half_done in H;
      elim (none j); [easy |].
    unfold half_done in *. now rewrite done_waits in H by congruence.
  Qed.

  Lemma innermost_resumes t j : runs I t = Some j -> 0 < done I t j -> innermost I t = Some j.
  Proof.
    intros Ht begun. apply innermost_intro; [split; [easy | apply (runs_pending I t j Ht)] |].
    eauto using runs_best, half_done_pending.
  Qed.

  Lemma innermost_pauses t j :
    runs I t = Some j -> S (done I t j) < len I@j -> innermost I (S t) = Some j.
  Proof.
    intros Ht unfinished. apply innermost_intro; unfold half_done.
    - rewrite done_runs by easy. lia.
    - intros i Hi Hne. rewrite done_waits in Hi by congruence.
      eauto using runs_best, half_done_pending.
  Qed.

  (** A job that ends leaves the half-done jobs as it found them. *)
  Lemma innermost_restored s t j :
    runs I s = Some j -> done I s j = 0 -> runs I t = Some j -> S (done I t j) = len I@j ->
    s <= t ->
    innermost I (S t) = innermost I s /\ forall i, half_done s i -> done I (S t) i = done I s i.
  Proof.
    intros Hs first Ht last Hst.
    assert (whole : forall i, done I s i = done I (S t) i \/
                              done I s i = 0 /\ done I (S t) i = len I@i).
    { intros i. destruct (Nat.eq_dec i j) as [-> |].
      - rewrite done_runs by easy. lia.
      - rewrite done_waits by congruence. now apply only_whole_jobs_between with j. }
    split.
    - apply (is_best_unique I I (half_done (S t)) (half_done s)); auto using innermost_spec.
      intros i. specialize (whole i). unfold half_done. lia.
    - intros i. specialize (whole i). unfold half_done. lia.
  Qed.

  (** A lag, or any other state, that moves along a closed path of each job's own, one place at
      each unit. *)
  Section Paths.
    Context {T : Type} (lag : nat -> T) (path : nat -> nat -> T).
    Hypothesis stays : forall t, runs I t = None -> lag (S t) = lag t.
    Hypothesis enters : forall t j, runs I t = Some j -> done I t j = 0 -> lag t = path j 0.
    Hypothesis advances : forall t j, runs I t = Some j ->
      lag t = path j (done I t j) -> lag (S t) = path j (S (done I t j)).
    Hypothesis closed : forall t j, runs I t = Some j -> path j (len I@j) = path j 0.

    Let expected t :=
      match innermost I t with Some j => path j (done I t j) | None => lag 0 end.

    Let on_path t j : lag t = expected t -> runs I t = Some j -> lag t = path j (done I t j).
    Proof.
      intros H Ht. destruct (Nat.eq_0_gt_0_cases (done I t j)) as [first | begun].
      - rewrite first. auto.
      - rewrite H. unfold expected. now rewrite (innermost_resumes t j).
    Qed.

    Lemma lag_is_innermost t :
      lag t = match innermost I t with Some j => path j (done I t j) | None => lag 0 end.
    Proof.
      induction t as [[| t] IH] using lt_wf_ind.
      { destruct innermost as [j |] eqn:H; [| easy]. now apply innermost_half_done in H as []. }
      destruct (runs I t) as [j |] eqn:Ht.
      2: { rewrite stays, IH by auto. now destruct (innermost_idle t Ht) as [-> ->]. }
      rewrite (advances t j Ht) by (apply on_path; [apply IH |]; auto).
      destruct (runs_pending I t j Ht) as [_ [unfinished | last]%Nat.le_lteq].
      - now rewrite (innermost_pauses t j), done_runs.
      - destruct (unit_time_spec (S t) j 0) as (earlier & Hs & first).
        { rewrite done_runs by easy. lia. }
        destruct (innermost_restored _ t j Hs first Ht last) as [-> same]; [lia |].
        rewrite last, (closed t j Ht), <- (enters _ j Hs first), IH by easy.
        destruct innermost eqn:H; [| easy]. now rewrite same by now apply innermost_half_done.
    Qed.

    Lemma lag_follows_path t j : runs I t = Some j -> lag t = path j (done I t j).
    Proof. apply on_path, lag_is_innermost. Qed.
  End Paths.
End Nesting.
