(** At each first lag, [hold] is an online algorithm. *)

From Storybound Require Export Shadow.

Lemma find_first {A} (f : nat -> option A) n :
  match find (fun t => if f t then true else false) (below n) with
  | Some t => f t <> None /\ forall u, (u < t)%nat -> f u = None
  | None => forall u, (u < n)%nat -> f u = None
  end.
Proof.
  unfold below. change n with (0 + n)%nat at 2.
  assert (earlier : forall u, (u < 0)%nat -> f u = None) by easy. revert earlier.
  generalize O as t. induction n as [| n IH]; intros t earlier; simpl; [now rewrite Nat.add_0_r |].
  destruct (f t) eqn:Ht; [now rewrite Ht |]. rewrite Nat.add_succ_r. apply (IH (S t)).
  intros u [| ->]%Nat.lt_succ_r%Nat.le_lteq; auto.
Qed.

Section OneDraw.
  Variables (beta : R) (draw : nat) (lengths : list nat) (I : instance).
  Open Scope nat_scope.
  Hypotheses (short : incl lengths [1; 2; 3]) (HI : valid lengths I).
  Notation shadow := (shadow beta I).
  Notation spare := (spare beta I).
  Notation filler_at t := (filler (before beta I t)).
  Notation lag := (hold_lag beta draw I).
  Notation booked := (booked beta draw I).

  Lemma shadow_len t j : shadow t = Some j -> len I@j = 1 \/ len I@j = 2 \/ len I@j = 3.
  Proof.
    intros [[Hj _] _]%shadow_unfinished. apply (valid_allowed lengths), short in Hj; [| easy].
    simpl in Hj. lia.
  Qed.

  Hypothesis Hdraw : draw < 3.

  Lemma lag_cases t : lag t = 0 \/ lag t = 1 \/ lag t = 2.
  Proof.
    induction t as [| t IH]; simpl; [lia |]. destruct (shadow t) as [j |] eqn:Hj; [| easy].
    destruct (shadow_len t j Hj) as [-> | [-> | ->]], IH as [-> | [-> | ->]]; cbn; lia.
  Qed.

  (** * The two kinds of booking *)

  Definition own_start (t : nat) : option nat :=
    match shadow t with
    | Some i => option_map (Nat.add t) (job_delay (len I@i) (lag t) (spare t))
    | None => None
    end.

  Definition filler_start (t : nat) : option nat :=
    match shadow t with
    | Some i => option_map (Nat.add t) (filler_delay (len I@i) (lag t) (spare t))
    | None => None
    end.

  Lemma booked_eq j t : booked j t =
    if is_job (shadow t) j then own_start t
    else if is_job (filler_at t) j then filler_start t else None.
  Proof.
    unfold HoldStatements.booked, own_start, filler_start.
    destruct (is_job (filler_at t) j), (shadow t); cbn [is_job]; now compare_nats.
  Qed.

  Lemma filler_start_spec t s : filler_start t = Some s -> exists i,
    shadow t = Some i /\ spare t = true /\ lag t = 2 /\
    (len I@i = 1 /\ s = t + 2 \/ len I@i = 3 /\ s = t + 1).
  Proof.
    unfold filler_start. destruct (shadow t) as [i |] eqn:Hi; [| easy]. exists i. revert H.
    destruct (shadow_len t i Hi) as [-> | [-> | ->]], (lag_cases t) as [-> | [-> | ->]], (spare t);
      intros [= <-]; auto 6.
  Qed.

  (** * The frontier: before step [t], nothing is booked from this time on *)

  Definition frontier (t : nat) : nat := t + if spare t && (lag t =? 2) then 1 else lag t.

  Lemma frontier_step t :
    frontier t <= frontier (S t) /\
    forall i, shadow t = Some i ->
      (forall s, own_start t = Some s -> frontier t <= s /\ s + len I@i <= frontier (S t)) /\
      (forall s, filler_start t = Some s -> frontier t <= s /\ s + 1 <= frontier (S t)) /\
      (forall s s', own_start t = Some s -> filler_start t = Some s' -> s + len I@i <= s').
  Proof.
    unfold frontier, own_start, filler_start. cbn [hold_lag].
    destruct (spare (S t)) eqn:next.
    - apply spare_spec in next as [j (-> & -> & Hlen & _)%plain_spec].
      split; [| intros ? [= <-]]; rewrite Hlen; destruct (lag_cases t) as [-> | [-> | ->]]; cbn;
        repeat apply conj; try intros ? [= <-]; try easy; lia.
    - destruct (shadow t) as [j |] eqn:Hj;
        [| split; [destruct (spare t); compare_nats; lia | easy]].
      split; [| intros ? [= <-]]; destruct (shadow_len t j Hj) as [-> | [-> | ->]],
        (lag_cases t) as [-> | [-> | ->]], (spare t); cbn; repeat apply conj;
        try intros ? [= <-]; try intros ? ? [= <-] [= <-]; lia.
  Qed.

  Lemma frontier_rises s t : s <= t -> frontier s <= frontier t.
  Proof. induction 1 as [| t]; [| generalize (proj1 (frontier_step t))]; lia. Qed.

  Lemma booked_cases j t s : booked j t = Some s ->
    shadow t = Some j /\ own_start t = Some s \/ filler_at t = Some j /\ filler_start t = Some s.
  Proof.
    rewrite booked_eq.
    destruct (is_job_spec (shadow t) j); [| destruct (is_job_spec (filler_at t) j)]; now auto.
  Qed.

  Lemma booked_within j t s : booked j t = Some s ->
    known I t j /\ t < deadline I /\ frontier t <= s /\ s + len I@j <= frontier (S t).
  Proof.
    intros [[Hj Hs] | [([[] _] & -> & ?)%filler_facts Hs]]%booked_cases.
    - pose proof (shadow_unfinished _ _ _ _ Hj) as waits. split; [apply waits |].
      split; [eapply before_deadline, waits | now apply (frontier_step t)].
    - destruct (filler_start_spec t s Hs) as (i & Hi & _). split; [split; lia |].
      split; [eapply before_deadline, shadow_unfinished, Hi |].
      now apply (proj2 (frontier_step t) i Hi).
  Qed.

  Lemma booked_in_order i j t u s s' :
    booked i t = Some s -> booked j u = Some s' -> t < u -> s + len I@i <= s'.
  Proof. intros ?%booked_within ?%booked_within ?%frontier_rises. lia. Qed.

  (** * Starts *)

  Lemma hold_start j s : hold beta draw I j = Some s <->
    exists t, booked j t = Some s /\ forall u, u < t -> booked j u = None.
  Proof.
    unfold hold. pose proof (find_first (booked j) (deadline I)) as search. destruct find as [t |].
    - destruct search as [found first]. split; [eauto |]. intros (u & Hu & earliest).
      destruct (lt_eq_lt_dec t u) as [[?%earliest | ->] | ?%first]; congruence.
    - split; [easy |]. intros (t & Ht & _). rewrite search in Ht; [easy |].
      now apply booked_within in Ht.
  Qed.

  Lemma hold_legal : legal I (hold beta draw I).
  Proof.
    split.
    - intros j s (t & ([] & _ & ? & _)%booked_within & _)%hold_start.
      rewrite in_jobs. unfold frontier in *. lia.
    - intros i j s s' other (t & Hi & _)%hold_start (u & Hj & _)%hold_start.
      destruct (lt_eq_lt_dec t u) as [[| <-] |]; eauto using booked_in_order.
      apply booked_cases in Hi as [[] | []], Hj as [[] | []]; try congruence;
        [left | right]; eapply (frontier_step t); eauto.
  Qed.
End OneDraw.

(** * The shadow and the bookings follow from the past alone *)

Lemma pick_same_past beta I J t :
  same_past I J t -> pick beta I t (before beta I t) = pick beta J t (before beta I t).
Proof.
  intros past. unfold pick. rewrite <- (choose_same_past I J t (ran beta I t)) by easy.
  generalize (top_spec beta I t). unfold top. change (units _) with (ran beta I t).
  destruct choose as [i |]; [intros [[Hi _] _] | easy].
  destruct plain as [j |] eqn:Hj; [| easy]. destruct t; [easy |].
  apply plain_leads in Hj as (_ & [Hj _] & _).
  assert (equal : forall k, known I (S t) k -> J@k = I@k) by (symmetry; apply past; auto).
  unfold interrupts. rewrite !equal by easy. generalize (filler_spec beta I t).
  destruct filler as [f |]; [intros [[[] _] _] | easy]. cbn [worth]. rewrite equal; [easy |].
  split; lia.
Qed.

Lemma before_same_past beta I J t :
  (forall s, (s < t)%nat -> same_past I J s) -> before beta I t = before beta J t.
Proof.
  induction t; [easy |]. intros past.
  change (advance beta I t (before beta I t) = advance beta J t (before beta J t)).
  rewrite <- IHt by auto. specialize (past t (le_n _)).
  unfold advance. rewrite <- (pick_same_past beta I J t past). f_equal.
  - destruct pick as [j |] eqn:Hj; [| easy]. apply shadow_unfinished in Hj as [Hj _].
    destruct (past j) as (_ & _ & ->); auto.
  - apply best_same_past; [easy |]. intros j Hj. destruct (past j) as (_ & _ & ->); auto.
Qed.

Lemma shadow_same_past beta I J t :
  same_past I J t -> before beta I t = before beta J t /\ shadow beta I t = shadow beta J t /\
                     forall j, shadow beta I t = Some j -> I@j = J@j.
Proof.
  intros past. assert (same : before beta I t = before beta J t).
  { apply before_same_past. intros s ?. apply (same_past_earlier _ _ _ _ past). lia. }
  repeat split; [easy | |].
  - unfold shadow. rewrite <- same. now apply pick_same_past.
  - intros j [? _]%shadow_unfinished. apply past. auto.
Qed.

Lemma hold_lag_same_past beta draw I J t :
  same_past I J t -> hold_lag beta draw I t = hold_lag beta draw J t.
Proof.
  induction t; [easy |]. intros past. apply same_past_earlier with (s := t) in past; [| lia].
  simpl. rewrite IHt by easy. destruct (shadow_same_past beta I J t past) as (_ & <- & equal).
  destruct shadow; [now rewrite equal | easy].
Qed.

Lemma booked_same_past beta draw I J j t :
  same_past I J t -> booked beta draw I j t = booked beta draw J j t.
Proof.
  intros past. unfold booked, spare. rewrite (hold_lag_same_past beta draw I J t past).
  destruct (shadow_same_past beta I J t past) as (<- & <- & equal).
  destruct shadow; [now rewrite equal | easy].
Qed.

Lemma hold_online beta draw lengths :
  (draw < 3)%nat -> incl lengths [1; 2; 3]%nat -> online lengths (hold beta draw).
Proof.
  intros Hdraw short. apply online_intro; [intros; now apply (hold_legal _ _ lengths) |].
  intros I J s j HI HJ past. rewrite !(hold_start _ _ lengths) by easy. intros (t & Ht & first).
  assert (same : forall u, (u <= t)%nat -> booked beta draw I j u = booked beta draw J j u).
  { intros u Hu. apply booked_same_past, (same_past_earlier _ _ _ _ past).
    apply (booked_within _ _ lengths) in Ht; [unfold frontier in Ht; lia | easy.. ]. }
  exists t. split; [| intros u Hu]; rewrite <- same by lia; auto.
Qed.
