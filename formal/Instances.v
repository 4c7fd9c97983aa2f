(** The order of the jobs, and what two instances share when they have the same past. *)

From Storybound Require Export Sums.

Lemma in_jobs I j : In j (jobs I) <-> (j < length I)%nat.
Proof. apply in_below. Qed.

Lemma is_job_spec choice j : reflect (choice = Some j) (is_job choice j).
Proof. destruct choice as [i |]; simpl; compare_nats; constructor; congruence. Qed.

Lemma valid_len lengths I j : valid lengths I -> (j < length I)%nat -> (1 <= len I@j)%nat.
Proof. intros [H _] Hj%in_jobs. now apply H. Qed.

Lemma valid_allowed lengths I j : valid lengths I -> (j < length I)%nat -> In (len I@j) lengths.
Proof. intros [H _] Hj%in_jobs. now apply H. Qed.

Lemma valid_value lengths I j : valid lengths I -> 0 <= value I@j.
Proof.
  intros [H _]. destruct (le_lt_dec (length I) j) as [| Hj%in_jobs]; [| now apply H].
  rewrite nth_overflow by easy. simpl. lra.
Qed.

(** * The best job *)

Definition better (I : instance) (i j : nat) : Prop :=
  value I@j < value I@i \/ value I@j = value I@i /\ (i < j)%nat.

Lemma better_asym I i j : better I i j -> better I j i -> False.
Proof. intros [| []] [| []]; lra || lia. Qed.

Definition is_best (I : instance) (P : nat -> Prop) (choice : option nat) : Prop :=
  match choice with
  | Some j => P j /\ forall i, P i -> i <> j -> better I j i
  | None => forall i, ~ P i
  end.

Lemma best_spec I test (P : nat -> Prop) :
  (forall j, P j <-> (j < length I)%nat /\ test j = true) -> is_best I P (best I test).
Proof.
  unfold best, jobs. generalize (length I) as n. intros n. revert P.
  induction n as [| n IH]; intros P HP; [intros i [? _]%HP; lia |].
  specialize (IH (fun j => (j < n)%nat /\ test j = true) ltac:(easy)).
  assert (cases : forall j, P j <-> (j < n)%nat /\ test j = true \/ j = n /\ test n = true).
  { intros j. rewrite HP, Nat.lt_succ_r, Nat.le_lteq. intuition congruence. }
  rewrite below_S, filter_app, fold_left_app. unfold is_best in *. simpl.
  destruct (fold_left _ (filter test (below n)) None) as [j |], (test n); simpl.
  - destruct IH as [Hj leads]. unfold worth_more.
    destruct Rlt_dec; (split; [apply cases; auto |]); intros i [Hi | [-> _]]%cases Hne; auto.
    + left. destruct (Nat.eq_dec i j) as [-> | other]; [easy |].
      destruct (leads i Hi other) as [| []]; lra.
    + easy.
    + destruct (Req_dec (value I@n) (value I@j)); [now right | left; lra].
  - split; [apply cases; tauto |]. intros i [Hi | []]%cases; [now apply IH | easy].
  - split; [apply cases; auto |]. intros i [[]%IH | []]%cases; easy.
  - intros i [[]%IH | []]%cases; easy.
Qed.

Lemma best_passes I test j : best I test = Some j -> (j < length I)%nat /\ test j = true.
Proof.
  intros H. generalize (best_spec I test _ (fun _ => iff_refl _)). rewrite H. now intros [].
Qed.

Lemma is_best_unique I J (P Q : nat -> Prop) a b :
  (forall j, P j <-> Q j) -> (forall j, P j -> I@j = J@j) ->
  is_best I P a -> is_best J Q b -> a = b.
Proof.
  intros same equal. destruct a as [i |], b as [j |]; simpl; [| firstorder.. ].
  intros [Pi Hi] [Pj%same Hj]. destruct (Nat.eq_dec i j) as [| Hne]; [congruence |].
  elim (better_asym I i j); [auto |]. unfold better. rewrite !equal by easy.
  apply Hj; [now apply same | easy].
Qed.

(** * Instances with the same past *)

Definition known (I : instance) (t j : nat) : Prop :=
  (j < length I)%nat /\ (arrival I@j <= t)%nat.

Definition same_past (I J : instance) (t : nat) : Prop :=
  forall j, known I t j \/ known J t j -> known I t j /\ known J t j /\ I@j = J@j.

Lemma same_past_sym I J t : same_past I J t -> same_past J I t.
Proof. intros H j Hj. destruct (H j) as (? & ? & ?); [tauto | auto]. Qed.

Lemma same_past_earlier I J t s : same_past I J t -> (s <= t)%nat -> same_past I J s.
Proof.
  intros H Hs j Hj. unfold same_past, known in *.
  destruct (H j) as (? & ? & E); [lia |]. rewrite E in *. repeat split; lia.
Qed.

(** This is where the order of an instance matters: a job keeps its position among the arrivals. *)
Lemma known_keeps_position lengths I t j :
  valid lengths I -> known I t j -> nth_error (arrived I t) j = Some I@j.
Proof.
  intros [_ sorted] [Hj Ht].
  assert (early : forall i, (i <= j)%nat -> (arrival I@i <= t)%nat).
  { intros i Hi. specialize (sorted i j (proj2 (in_jobs I j) Hj) Hi). lia. }
  clear sorted Ht. revert j Hj early.
  induction I as [| x I IH]; simpl length; intros j Hj early; [lia |].
  pose proof (early O ltac:(lia)) as first. simpl in first |- *. compare_nats; [| lia].
  destruct j; [easy |]. apply IH; [lia |]. intros i Hi. apply (early (S i)). lia.
Qed.

Lemma position_is_known lengths I t j x :
  valid lengths I -> nth_error (arrived I t) j = Some x -> known I t j.
Proof.
  intros [_ sorted] found.
  assert (later : exists i, (j <= i)%nat /\ known I t i).
  { clear sorted. revert j found. unfold known.
    induction I as [| y I IH]; [now intros [] |]. simpl arrived. compare_nats.
    - intros [| j]; [exists O; simpl; lia |]. intros [i ?]%IH. exists (S i). simpl. lia.
    - intros j [i ?]%IH. exists (S i). simpl. lia. }
  destruct later as (i & Hi & Hn & Ht).
  specialize (sorted j i (proj2 (in_jobs I i) Hn) Hi). split; lia.
Qed.

Lemma arrived_same_past lengths I J t :
  valid lengths I -> valid lengths J -> arrived I t = arrived J t -> same_past I J t.
Proof.
  intros HI HJ same j Hj.
  assert (both : known I t j /\ known J t j).
  { destruct Hj as [Hj | Hj]; (split; try easy); eapply position_is_known; eauto;
      [rewrite <- same | rewrite same]; eapply known_keeps_position; eauto. }
  destruct both as [inI inJ]. do 2 (split; [easy |]).
  apply (known_keeps_position lengths) in inI, inJ; congruence.
Qed.

(** The form in which the algorithms here are shown to be online. *)
Lemma online_intro lengths (A : algorithm) :
  (forall I, valid lengths I -> legal I (A I)) ->
  (forall I J t j, valid lengths I -> valid lengths J -> same_past I J t ->
     A I j = Some t -> A J j = Some t) ->
  online lengths A.
Proof.
  intros Hlegal H. split; [easy |]. intros I J t HI HJ same j.
  split; apply H; eauto using arrived_same_past.
Qed.

Lemma best_same_past I J t p q :
  same_past I J t -> (forall j, known I t j -> p j = q j) ->
  best I (fun j => (arrival I@j <=? t) && p j) = best J (fun j => (arrival J@j <=? t) && q j).
Proof.
  intros past same.
  apply (is_best_unique I J (fun j => known I t j /\ p j = true)
                            (fun j => known J t j /\ q j = true)).
  - intros j. specialize (past j). specialize (same j). intuition congruence.
  - intros j [Hj _]. apply past. auto.
  - apply best_spec. intros j. rewrite andb_true_iff, Nat.leb_le. unfold known. tauto.
  - apply best_spec. intros j. rewrite andb_true_iff, Nat.leb_le. unfold known. tauto.
Qed.
