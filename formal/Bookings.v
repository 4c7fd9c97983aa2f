(** Schedules that trail opt* by a lag, and book jobs at their units. *)

From Storybound Require Export Relaxation.

Definition trailing (I : instance) (lag : nat -> nat) (books : nat -> nat -> bool) : schedule :=
  fun j => option_map (fun t => t + lag t)%nat (find (books j) (below (horizon I))).

(** The steps from [t + lag t] on are free before step [t], and a booking moves that
    frontier past the job. *)
Record sound_bookings (I : instance) (lag : nat -> nat) (books : nat -> nat -> bool) : Prop := {
  at_a_unit : forall j t, books j t = true -> runs I t = Some j;
  at_most_once : forall j s t, books j s = true -> books j t = true -> s = t;
  frontier_holds : forall t, (lag t <= S (lag (S t)))%nat;
  frontier_passes : forall j t, books j t = true -> (lag t + len I@j <= S (lag (S t)))%nat
}.

Section Bookings.
  Variables (I : instance) (lag : nat -> nat) (books : nat -> nat -> bool).
  Hypothesis sound : sound_bookings I lag books.

  Lemma trailing_start j s :
    trailing I lag books j = Some s <-> exists t, books j t = true /\ s = (t + lag t)%nat.
  Proof.
    unfold trailing. destruct find as [u |] eqn:found; simpl.
    - apply find_some in found as [_ Hu]. split; [intros [= <-]; eauto |].
      intros (t & Ht & ->). now rewrite (at_most_once _ _ _ sound j u t).
    - split; [easy |]. intros (t & Ht & _). rewrite (find_none _ _ found t) in Ht; [easy |].
      eapply in_below, runs_before_horizon, sound, Ht.
  Qed.

  Lemma bookings_in_order j s t :
    books j s = true -> (s < t)%nat -> (s + lag s + len I@j <= t + lag t)%nat.
  Proof.
    intros Hs%(frontier_passes _ _ _ sound). induction 1 as [| t]; [lia |].
    pose proof (frontier_holds _ _ _ sound t). lia.
  Qed.

  Lemma trailing_legal : legal I (trailing I lag books).
  Proof.
    split.
    - intros j ? (t & [[] _]%(at_a_unit _ _ _ sound)%runs_pending & ->)%trailing_start.
      rewrite in_jobs. lia.
    - intros i j ? ? Hne (s & Hs & ->)%trailing_start (t & Ht & ->)%trailing_start.
      destruct (lt_eq_lt_dec s t) as [[| ->] |]; auto using bookings_in_order.
      apply (at_a_unit _ _ _ sound) in Hs, Ht. congruence.
  Qed.

  Lemma trailing_earns beta j :
    earns beta I@j (trailing I lag books j) =
    sum (below (horizon I))
        (fun t => if books j t then earns beta I@j (Some (t + lag t)%nat) else 0).
  Proof. rewrite sum_find by apply sound. unfold trailing. now destruct find. Qed.
End Bookings.

(** A job starts no earlier than it is booked, so it is enough that bookings are made online. *)
Lemma trailing_online lengths lag books :
  (forall I, valid lengths I -> sound_bookings I (lag I) (books I)) ->
  (forall I J t, same_past I J t ->
     lag I t = lag J t /\ forall j, books I j t = true -> books J j t = true) ->
  online lengths (fun I => trailing I (lag I) (books I)).
Proof.
  intros sound causal. apply online_intro; [auto using trailing_legal |].
  intros I J s j HI HJ past. rewrite !trailing_start by auto. intros (t & Ht & ->).
  destruct (causal I J t) as [-> ?]; [apply (same_past_earlier _ _ _ _ past); lia | eauto].
Qed.
