(** The paper's Algorithm 1 is an online algorithm in this model. *)

From Storybound Require Import Relaxation.
Open Scope nat_scope.

Definition unstarted (start : schedule) (j : nat) : bool := if start j then false else true.

(** The time from which the machine is free, and the starts made before [t]. *)
Definition greedy_before (I : instance) : nat -> nat * schedule := fix before t :=
  match t with
  | O => (0, fun _ => None)
  | S t =>
    let (free, start) := before t in
    match free <=? t, best I (fun j => (arrival I@j <=? t) && unstarted start j) with
    | true, Some j => (t + len I@j, fun i => if i =? j then Some t else start i)
    | _, _ => (free, start)
    end
  end.

Definition greedy : algorithm := fun I => snd (greedy_before I (horizon I)).

Section OneInstance.
  Variables (lengths : list nat) (I : instance).
  Hypothesis HI : valid lengths I.
  Let free t := fst (greedy_before I t).
  Let start t := snd (greedy_before I t).
  Let waiting t j := known I t j /\ start t j = None.

  Lemma greedy_step t :
    (exists j, free t <= t /\ waiting t j /\ free (S t) = t + len I@j /\
               start (S t) = fun i => if i =? j then Some t else start t i) \/
    (t < free t \/ forall j, ~ waiting t j) /\ free (S t) = free t /\ start (S t) = start t.
  Proof.
    assert (H : is_best I (waiting t)
                  (best I (fun j => (arrival I@j <=? t) && unstarted (start t) j))).
    { apply best_spec. intros j. rewrite andb_true_iff, Nat.leb_le.
      unfold waiting, known, unstarted. destruct (start t j); intuition congruence. }
    unfold free, start in H |- *. simpl. destruct (greedy_before I t). simpl in *.
    compare_nats; [| auto]. destruct best as [j |]; [left; exists j; now destruct H | auto].
  Qed.

  Lemma started_jobs t j s : start t j = Some s -> known I s j /\ s < t /\ s + len I@j <= free t.
  Proof.
    induction t; [easy |].
    destruct (greedy_step t) as [(i & ? & [[] _] & -> & ->) | (_ & -> & ->)];
      unfold known in *; compare_nats; [intros [= <-]; subst | intros ?%IHt.. ]; lia.
  Qed.

  Lemma legal_so_far t : legal I (start t).
  Proof.
    split; [intros j s [[] _]%started_jobs; now rewrite in_jobs |]. induction t; [easy |].
    destruct (greedy_step t) as [(i & ? & _ & _ & ->) | (_ & _ & ->)]; [| easy].
    intros a b sa sb Hne. compare_nats; [congruence | | | auto].
    - intros [= <-] ?%started_jobs. lia.
    - intros ?%started_jobs [= <-]. lia.
  Qed.

  Lemma start_is_final t u j s : s < t <= u -> start u j = Some s <-> start t j = Some s.
  Proof.
    intros [Hs Hu]. induction Hu as [| u Hu IH]; [easy |]. rewrite <- IH.
    destruct (greedy_step u) as [(i & _ & [_ fresh] & _ & ->) | (_ & _ & ->)]; [| easy].
    compare_nats; [subst | easy]. rewrite fresh. split; [intros [= <-]; lia | easy].
  Qed.

  Let work t j := if start t j then len I@j else 0.

  (** The machine never idles while a job waits. *)
  Lemma wait_is_work t j : j < length I -> start t j = None ->
    max t (free t) <= min t (arrival I@j) + list_sum (map (work t) (jobs I)).
  Proof.
    intros Hj. induction t; [cbn; lia |].
    destruct (greedy_step t) as [(i & ? & [[Hi _] fresh] & -> & next) | (stuck & -> & same)].
    - assert (list_sum (map (work t) (jobs I)) + len I@i <= list_sum (map (work (S t)) (jobs I))).
      { apply list_sum_gap with i; [| now apply in_jobs |]; unfold work; rewrite next.
        - intros a. compare_nats; destruct (start t a); lia.
        - now rewrite fresh, Nat.eqb_refl. }
      pose proof (valid_len lengths I i HI Hi).
      rewrite next. compare_nats; [easy |]. intros ?%IHt. lia.
    - unfold work in *. rewrite same. intros fresh. specialize (IHt fresh).
      destruct stuck as [| none]; [lia |].
      destruct (le_lt_dec (arrival I@j) t); [now elim (none j) | lia].
  Qed.

  Lemma greedy_starts j t : greedy I j = Some t <-> snd (greedy_before I (S t)) j = Some t.
  Proof.
    split; intros H; destruct (started_jobs _ _ _ H) as ([Hj _] & ? & _).
    - apply (start_is_final (S t) (horizon I)); auto.
    - apply (start_is_final (S t) (horizon I)); [split; [lia |] | easy].
      assert (fresh : start t j = None).
      { destruct (start t j) as [s |] eqn:Hs; [| easy]. pose proof (started_jobs _ _ _ Hs).
        apply (start_is_final t (S t)) in Hs; [| lia].
        assert (s = t) by (unfold start in Hs; congruence). lia. }
      pose proof (wait_is_work t j Hj fresh).
      enough (arrival I@j + list_sum (map (work t) (jobs I)) < horizon I) by lia.
      apply before_horizon; [| easy |]; unfold work.
      + intros i. destruct (start t i); lia.
      + rewrite fresh. now apply (valid_len lengths).
  Qed.
End OneInstance.

Lemma greedy_same_past I J t :
  (forall s, s < t -> same_past I J s) -> greedy_before I t = greedy_before J t.
Proof.
  induction t; [easy |]. intros past. simpl. rewrite IHt by auto.
  destruct (greedy_before J t) as [free start].
  rewrite <- (best_same_past I J t (unstarted start)) by auto.
  destruct best as [j |] eqn:chosen; [| easy].
  apply best_passes in chosen as [Hj [released%Nat.leb_le _]%andb_prop].
  destruct (past t (le_n _) j) as (_ & _ & ->); [now left | easy].
Qed.

Theorem greedy_is_online lengths : online lengths greedy.
Proof.
  apply online_intro; [intros; apply legal_so_far |]. intros I J t j HI HJ past.
  rewrite !(greedy_starts lengths) by easy. rewrite (greedy_same_past I J); [easy |].
  intros s Hs. apply (same_past_earlier _ _ _ _ past). lia.
Qed.
