(** How long a job waits, how long the machine stays busy, and what later arrivals cannot change. *)

From Storybound Require Export Instances.

Definition all_by (I : instance) (t : nat) : Prop :=
  forall j, (j < length I)%nat -> (arrival I@j <= t)%nat.

Lemma all_by_later I t g : all_by I t -> all_by I (t + g).
Proof. intros early j Hj%early. lia. Qed.

Lemma started_job I start j t :
  legal I start -> start j = Some t -> (j < length I)%nat /\ (arrival I@j <= t)%nat.
Proof. intros [released _] [?%in_jobs ?]%released. easy. Qed.

(** * One more job *)

Lemma snoc_cases (I : instance) x j : (j < length (I ++ [x]))%nat ->
  (j < length I)%nat /\ (I ++ [x])@j = I@j \/ j = length I /\ (I ++ [x])@j = x.
Proof.
  rewrite app_length. simpl. intros Hj. destruct (Nat.eq_dec j (length I)) as [-> |].
  - right. now rewrite nth_middle.
  - left. rewrite app_nth1 by lia. split; [lia | easy].
Qed.

Lemma sum_snoc (I : instance) x (f : job -> nat -> R) :
  sum (jobs (I ++ [x])) (fun j => f (I ++ [x])@j j) =
  sum (jobs I) (fun j => f I@j j) + f x (length I).
Proof.
  unfold jobs. rewrite last_length, sum_S, nth_middle. f_equal.
  apply sum_ext. intros j Hj%in_below. now rewrite app_nth1.
Qed.

Lemma all_by_snoc I x : all_by I (arrival x) -> all_by (I ++ [x]) (arrival x).
Proof. intros early j [[? ->] | [_ ->]]%snoc_cases; auto. Qed.

Lemma valid_snoc lengths I x : valid lengths I -> all_by I (arrival x) ->
  In (len x) lengths -> (1 <= len x)%nat -> 0 <= value x -> valid lengths (I ++ [x]).
Proof.
  intros [allowed sorted] early ? ? ?. split.
  - intros j [[?%in_jobs ->] | [_ ->]]%in_jobs%snoc_cases; auto.
  - intros i j Hj%in_jobs Hi. destruct (snoc_cases I x j Hj) as [[? ->] | [_ ->]].
    + rewrite app_nth1 by lia. apply sorted; [now apply in_jobs | easy].
    + apply all_by_snoc; [easy | lia].
Qed.

Lemma cannot_foresee lengths A I later j t :
  online lengths A -> valid lengths I -> valid lengths (I ++ later) ->
  (forall x, In x later -> t < arrival x)%nat ->
  A I j = Some t <-> A (I ++ later) j = Some t.
Proof.
  intros [_ causal] HI Hboth late. apply causal; try easy. clear Hboth.
  unfold arrived. rewrite filter_app. rewrite <- app_nil_r at 1. f_equal.
  induction later as [| x later IH]; [easy |]. simpl in *.
  pose proof (late x (or_introl eq_refl)). compare_nats; [lia | auto].
Qed.

(** * Waits *)

(** The wait of a job that arrives at [t]. A longer one than [k], or no start, counts as [k]. *)
Definition wait_from (k t : nat) (start : option nat) : nat :=
  match start with Some s => min (s - t) k | None => k end.

Lemma wait_at_most k t start : (wait_from k t start <= k)%nat.
Proof. destruct start; simpl; lia. Qed.

Lemma short_wait k I start j : legal I start -> (wait_from k (arrival I@j) (start j) < k)%nat ->
  start j = Some (arrival I@j + wait_from k (arrival I@j) (start j))%nat.
Proof.
  intros Hlegal. destruct (start j) as [s |] eqn:started; simpl; [| lia].
  apply (started_job I) in started; [| easy]. intros. f_equal. lia.
Qed.

Lemma same_wait k t a b : (forall s, (s < t + k)%nat -> a = Some s <-> b = Some s) ->
  wait_from k t a = wait_from k t b.
Proof.
  intros same. destruct a as [r |], b as [s |]; simpl; [| | | easy].
  all: try (destruct (le_lt_dec (t + k) r) as [| [Hr _]%same];
            [| specialize (Hr eq_refl); inversion Hr; easy]).
  all: try (destruct (le_lt_dec (t + k) s) as [| [_ Hs]%same];
            [| specialize (Hs eq_refl); inversion Hs; easy]).
  all: lia.
Qed.

Lemma wait_is_settled lengths A k I later j t :
  online lengths A -> valid lengths I -> valid lengths (I ++ later) ->
  (forall x, In x later -> t + k <= arrival x)%nat ->
  wait_from k t (A I j) = wait_from k t (A (I ++ later) j).
Proof.
  intros HA HI Hboth late. apply same_wait. intros s Hs.
  apply (cannot_foresee lengths); try easy. intros x Hx%late. lia.
Qed.

Lemma earns_by_wait beta k I start j : 0 < beta < 1 -> 0 <= value I@j -> legal I start ->
  earns beta I@j (start j) <=
  value I@j * beta ^ (arrival I@j + wait_from k (arrival I@j) (start j)) * G beta (len I@j).
Proof.
  intros Hbeta Hvalue Hlegal.
  assert (0 <= G beta (len I@j)) by (apply sum_nonneg; intros; apply pow_le; lra).
  destruct (start j) as [s |] eqn:started.
  - apply (started_job I) in started; [| easy]. rewrite earns_closed.
    apply Rmult_le_compat_r, Rmult_le_compat_l, pow_falls; try easy. simpl. lia.
  - repeat apply Rmult_le_pos; try easy. apply pow_le. lra.
Qed.

(** * The busy time *)

(** For how many steps from [t] on the machine runs a job that it started before [t]. *)
Definition busy_for (I : instance) (start : schedule) (t : nat) : nat :=
  list_max (map (fun j => match start j with
                          | Some s => if s <? t then s + len I@j - t else 0
                          | None => 0
                          end)%nat (jobs I)).

Lemma busy_at_least I start t j s : legal I start -> start j = Some s -> (s < t)%nat ->
  (s + len I@j <= t + busy_for I start t)%nat.
Proof.
  intros [released _] started early. destruct (released j s started) as [Hj _].
  pose proof (le_n (busy_for I start t)) as each. unfold busy_for at 1 in each.
  rewrite list_max_le, Forall_map, Forall_forall in each. generalize (each j Hj).
  rewrite started. compare_nats; lia.
Qed.

Lemma busy_at_most I start t b :
  (forall j s, (j < length I)%nat -> start j = Some s -> (s < t)%nat ->
     (s + len I@j <= t + b)%nat) ->
  (busy_for I start t <= b)%nat.
Proof.
  intros each. apply list_max_le, Forall_map, Forall_forall. intros j Hj%in_jobs.
  specialize (each j). destruct (start j) as [s |]; [| lia].
  specialize (each s Hj eq_refl). compare_nats; lia.
Qed.

(** A job of length [k] that has started keeps the machine busy. *)
Lemma busy_after_start k I start j t g : legal I start -> arrival I@j = t -> len I@j = k ->
  (wait_from k t (start j) < g <= k)%nat ->
  (wait_from k t (start j) + k <= g + busy_for I start (t + g))%nat.
Proof.
  intros Hlegal <- Hlen early. pose proof (short_wait k I start j Hlegal ltac:(lia)) as started.
  apply (busy_at_least I start (arrival I@j + g)) in started; [lia | easy | lia].
Qed.
