(** What a schedule would earn if every value were 1, and what an idle step takes from that. *)

From Storybound Require Import Waits.

Definition idle (I : instance) (start : schedule) (t : nat) : Prop :=
  forall j s, start j = Some s -> (t < s \/ s + len I@j <= t)%nat.

Lemma idle_or_running I start t : legal I start ->
  idle I start t \/ exists j s, start j = Some s /\ (s <= t < s + len I@j)%nat.
Proof.
  intros [released _].
  set (running j := match start j with
                    | Some s => (s <=? t) && (t <? s + len I@j)
                    | None => false
                    end).
  destruct (find running (jobs I)) as [j |] eqn:found.
  - right. apply find_some in found as [_ found]. exists j. revert found. unfold running.
    destruct (start j) as [s |]; [| easy]. compare_nats; eauto; easy.
  - left. intros j s started. generalize (find_none _ _ found j (proj1 (released j s started))).
    unfold running. rewrite started. compare_nats; lia.
Qed.

Section Idling.
  Variable beta : R.
  Hypothesis Hbeta : 0 < beta < 1.

  (** The part of all discounted time that a step, a job and a schedule take. *)
  Definition step_share (t : nat) : R := beta ^ t - beta ^ S t.
  Definition share (x : job) (start : option nat) : R :=
    match start with Some s => beta ^ s - beta ^ (s + len x) | None => 0 end.
  Definition used (I : instance) (start : schedule) : R :=
    sum (jobs I) (fun j => share I@j (start j)).

  Lemma step_share_pos t : 0 < step_share t.
  Proof. pose proof (pow_lt beta t ltac:(lra)). unfold step_share. simpl. nra. Qed.

  Lemma step_share_falls s t : (s <= t)%nat -> step_share t <= step_share s.
  Proof. intros H%(pow_falls beta _ _ Hbeta). unfold step_share. simpl. nra. Qed.

  Lemma earns_by_share x start : (1 - beta) * earns beta x start = value x * share x start.
  Proof.
    destruct start as [s |]; simpl; [| lra].
    induction (len x) as [| n IH]; [rewrite Nat.add_0_r; simpl; lra |].
    rewrite sum_S, Nat.add_succ_r. simpl. lra.
  Qed.

  Lemma share_by_wait k I start j : legal I start ->
    share I@j (start j) <=
    share I@j (Some (arrival I@j)) * beta ^ wait_from k (arrival I@j) (start j).
  Proof.
    intros Hlegal. set (wait := wait_from _ _ _).
    assert (closed : forall s, share I@j (Some s) = beta ^ s * (1 - beta ^ len I@j)).
    { intros. simpl. rewrite pow_add. ring. }
    pose proof (pow_falls beta 0 (len I@j) Hbeta ltac:(lia)) as positive. simpl in positive.
    rewrite closed.
    replace (_ * beta ^ wait) with (beta ^ (arrival I@j + wait) * (1 - beta ^ len I@j))
      by (rewrite pow_add; ring).
    destruct (start j) as [s |] eqn:started; [| apply Rmult_le_pos; [apply pow_le |]; lra].
    apply (started_job I) in started; [| easy]. rewrite closed.
    apply Rmult_le_compat_r, pow_falls; [lra | easy |]. unfold wait. simpl. lia.
  Qed.

  Definition within (a b t : nat) : R := if (a <=? t) && (t <? b) then 1 else 0.

  Lemma shares_within a b n : (a <= b)%nat ->
    sum (below n) (fun t => step_share t * within a b t) = beta ^ min a n - beta ^ min b n.
  Proof.
    intros Hab. induction n as [| n IH]; [rewrite !Nat.min_0_r; simpl; lra |].
    rewrite sum_S, IH. unfold within, step_share. compare_nats; try lia.
    - rewrite !(min_l a), !(min_r b) by lia. lra.
    - rewrite !min_l by lia. lra.
    - rewrite !min_r by lia. lra.
  Qed.

  Variables (I : instance) (start : schedule).
  Hypothesis Hlegal : legal I start.

  Definition covers (t j : nat) : R :=
    match start j with Some s => within s (s + len I@j) t | None => 0 end.

  Definition load (t : nat) : R := sum (jobs I) (covers t).

  Lemma idle_load t : idle I start t -> load t = 0.
  Proof.
    intros Hidle. apply sum_zero. intros j _. unfold covers, within. specialize (Hidle j).
    destruct (start j) as [s |]; [| easy]. specialize (Hidle s eq_refl). compare_nats; lia || lra.
  Qed.

  Lemma load_at_most t : load t <= 1.
  Proof.
    destruct (idle_or_running I start t Hlegal) as [->%idle_load | (j & s & started & Hs)]; [lra |].
    unfold load, jobs. rewrite (sum_single _ j); unfold covers, within.
    - rewrite started. compare_nats; lra.
    - now apply (started_job I start j s).
    - intros i _ other. destruct (start i) as [r |] eqn:also; [| easy].
      pose proof (proj2 Hlegal i j r s other also started). compare_nats; lia || lra.
  Qed.

  Lemma used_by_steps least : exists n, (least < n)%nat /\
    used I start = sum (below n) (fun t => step_share t * load t).
  Proof.
    set (finish j := match start j with Some s => (s + len I@j)%nat | None => O end).
    exists (S least + list_max (map finish (jobs I)))%nat. split; [lia |]. unfold load.
    erewrite (sum_ext (below _)) by (intros; symmetry; apply sum_scale_l). rewrite sum_swap.
    apply sum_ext. intros j Hj. pose proof (le_n (list_max (map finish (jobs I)))) as each.
    rewrite list_max_le, Forall_map, Forall_forall in each. specialize (each j Hj).
    unfold finish at 1 in each. unfold covers. destruct (start j) as [s |].
    - now rewrite shares_within, !min_l by lia.
    - rewrite sum_zero; [easy | intros; lra].
  Qed.

  Variable first : nat.
  Hypothesis Hfirst : forall j s, start j = Some s -> (first <= s)%nat.

  Lemma used_and_spare z : (first <= z)%nat ->
    used I start + step_share z * (1 - load z) <= beta ^ first.
  Proof.
    intros Hz. destruct (used_by_steps z) as (n & Hn & ->).
    assert (spare : step_share z * (1 - load z) <=
                    sum (below n) (fun t => step_share t * (within first n t - load t))).
    { replace 1 with (within first n z) by (unfold within; compare_nats; lia || lra).
      apply (term_le_sum _ (fun t => step_share t * (within first n t - load t)));
        [| now apply in_below].
      intros t Ht%in_below. apply Rmult_le_pos; [apply Rlt_le, step_share_pos |].
      pose proof (load_at_most t). unfold within. compare_nats; try (lia || lra).
      rewrite idle_load; [lra |]. intros j s started%Hfirst. lia. }
    erewrite sum_ext in spare by (intros; apply Rmult_minus_distr_l).
    rewrite sum_minus, shares_within, !min_l in spare by lia.
    pose proof (pow_lt beta n ltac:(lra)). lra.
  Qed.

  Lemma used_at_most : used I start <= beta ^ first.
  Proof.
    generalize (used_and_spare first (le_n _)) (load_at_most first) (step_share_pos first). nra.
  Qed.

  Lemma used_if_idle z : (first <= z)%nat -> idle I start z ->
    used I start + step_share z <= beta ^ first.
  Proof. intros Hz%used_and_spare Hidle%idle_load. rewrite Hidle in Hz. lra. Qed.
End Idling.

(** From the end of job [i] to the start of job [j], only jobs of length [l] start. Then the
    machine idles, or [l] divides the stretch. *)
Lemma idles_or_tiles lengths I start l j finish : valid lengths I -> legal I start ->
  start j = Some finish -> forall stretch i s, start i = Some s ->
  (s + len I@i + stretch = finish)%nat ->
  (forall h r, start h = Some r -> (s < r < finish)%nat -> len I@h = l) ->
  Nat.divide l stretch \/ exists z, (s <= z < finish)%nat /\ idle I start z.
Proof.
  intros HI Hlegal last.
  assert (lasts : forall h r, start h = Some r -> (1 <= len I@h)%nat).
  { intros h r [? _]%(started_job I); [| easy]. now apply (valid_len lengths). }
  induction stretch as [stretch IH] using lt_wf_ind. intros i s started Hstretch only.
  destruct (Nat.eq_dec stretch 0) as [-> |]; [left; apply Nat.divide_0_r |].
  destruct (idle_or_running I start (s + len I@i) Hlegal) as [| (h & r & next & Hr)].
  { right. exists (s + len I@i)%nat. split; [lia | easy]. }
  assert (h <> i) as Hi by (intros ->; assert (r = s) by congruence; lia).
  assert (h <> j) as Hj by (intros ->; assert (r = finish) by congruence; lia).
  pose proof (proj2 Hlegal _ _ _ _ Hi next started). pose proof (proj2 Hlegal _ _ _ _ Hj next last).
  pose proof (lasts _ _ started). pose proof (only h r next ltac:(lia)).
  destruct (IH (stretch - l)%nat ltac:(lia) h r next) as [[q ?] | (z & ? & ?)].
  - lia.
  - intros g t Hg ?. apply (only g t Hg). lia.
  - left. exists (S q). lia.
  - right. exists z. split; [lia | easy].
Qed.
