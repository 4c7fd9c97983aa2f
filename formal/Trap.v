(** The three instances that trap an algorithm if [l] does not divide [k], and what schedules
    earn on them. Each instance adds to the one before it. *)

From Storybound Require Import Waits Idling.

Section Trap.
  Variables (delta : R) (k l more : nat) (lengths : list nat).
  Hypotheses (Hdelta : 0 <= delta) (Hl : (2 <= l < k)%nat)
             (Hlong : In k lengths) (Hshort : In l lengths).

  Notation n := (k + more)%nat.

  Definition P : job := Job 0 k 1.
  Definition U : job := Job k k (1 + delta).
  Definition filler : job := Job k l 1.
  Definition W : job := Job (k + k * l) k 2.

  (** P is job 0, U is job 1, and W is job [2 + n]. *)
  Definition opening : instance := [P].
  Definition bait : instance := P :: U :: repeat filler n.
  Definition trap : instance := bait ++ [W].

  Lemma bait_length : length bait = (2 + n)%nat.
  Proof. simpl. now rewrite repeat_length. Qed.

  Lemma bait_filler i : (i < n)%nat -> bait@(S (S i)) = filler.
  Proof. intros. apply (repeat_spec n), (nth_In (repeat filler n)). now rewrite repeat_length. Qed.

  Lemma trap_filler i : (i < n)%nat -> trap@(S (S i)) = filler.
  Proof.
    intros. unfold trap. rewrite app_nth1 by (rewrite bait_length; lia). now apply bait_filler.
  Qed.

  Lemma trap_W : trap@(S (S n)) = W.
  Proof. change (S (S n)) with (2 + n)%nat. rewrite <- bait_length. apply nth_middle. Qed.

  Lemma opening_valid : valid lengths opening /\ all_by opening 0.
  Proof.
    split; [apply (valid_snoc lengths []) | apply (all_by_snoc [] P)]; simpl; easy || lia || lra.
  Qed.

  Lemma bait_valid : valid lengths bait /\ all_by bait k.
  Proof.
    unfold bait. induction n as [| m [? ?]].
    - destruct opening_valid as [? ?%(all_by_later _ _ k)].
      split; [apply (valid_snoc lengths opening) | apply (all_by_snoc opening U)];
        simpl; easy || lia || lra.
    - cbn [repeat]. rewrite repeat_cons, !app_comm_cons.
      split; [apply valid_snoc | apply (all_by_snoc _ filler)]; simpl; easy || lia || lra.
  Qed.

  Lemma trap_valid : valid lengths trap /\ all_by trap (k + k * l).
  Proof.
    destruct bait_valid as [? ?%(all_by_later _ _ (k * l))].
    split; [apply valid_snoc | apply (all_by_snoc _ W)]; simpl; easy || lia || lra.
  Qed.

  (** * The rivals, which never idle *)

  Let apart i j : (i < j -> i * l + l <= j * l)%nat.
  Proof. nia. Qed.

  (** P, U and the fillers. *)
  Definition bait_rival : schedule :=
    fun j => match j with
             | 0 => Some 0
             | 1 => Some k
             | S (S i) => if i <? n then Some (k + k + i * l) else None
             end%nat.

  (** P, k fillers, W and the other fillers. *)
  Definition trap_rival : schedule :=
    fun j => match j with
             | 0 => Some 0
             | 1 => None
             | S (S i) => if i <? k then Some (k + i * l)
                          else if i <? n then Some (k + k + i * l)
                          else if i =? n then Some (k + k * l) else None
             end%nat.

  Lemma bait_rival_legal : legal bait bait_rival.
  Proof.
    split.
    - intros j t. rewrite in_jobs, bait_length. destruct j as [| [| j]]; cbn [bait_rival];
        compare_nats; intros [= <-]; rewrite ?bait_filler by easy; simpl; lia.
    - intros [| [| i]] [| [| j]] s t ?; cbn [bait_rival]; compare_nats; intros [= <-] [= <-];
        rewrite ?bait_filler by easy; simpl; try lia.
      generalize (apart i j) (apart j i). lia.
  Qed.

  Lemma trap_rival_starts j t : trap_rival j = Some t ->
    (j = 0 /\ t = 0 /\ trap@j = P \/ j = 2 + n /\ t = k + k * l /\ trap@j = W \/
     exists i, j = 2 + i /\ trap@j = filler /\
               (i < k /\ t = k + i * l \/ k <= i < n /\ t = k + k + i * l))%nat.
  Proof.
    destruct j as [| [| i]]; cbn [trap_rival]; [intros [= <-]; now left | easy |].
    intros started. right. destruct (Nat.eq_dec i n) as [-> | other].
    - left. revert started. rewrite trap_W. compare_nats; intros [= <-]; easy || lia.
    - right. exists i. revert started.
      compare_nats; intros [= <-]; rewrite trap_filler by lia; repeat split; lia.
  Qed.

  Lemma trap_rival_legal : legal trap trap_rival.
  Proof.
    split.
    - intros j t started%trap_rival_starts. rewrite in_jobs. unfold trap at 1.
      rewrite last_length, bait_length.
      destruct started as [(? & ? & ->) | [(? & ? & ->) | (i & ? & -> & ?)]]; simpl; lia.
    - intros i j s t ? [(? & ? & ->) | [(? & ? & ->) | (a & ? & -> & ?)]]%trap_rival_starts
                       [(? & ? & ->) | [(? & ? & ->) | (b & ? & -> & ?)]]%trap_rival_starts;
        simpl; try lia.
      + generalize (apart b k) (Nat.mul_le_mono_r k b l). lia.
      + generalize (apart a k) (Nat.mul_le_mono_r k a l). lia.
      + generalize (apart a b) (apart b a). lia.
  Qed.

  (** * Any schedule *)

  (** Only fillers can lead from U to W. So their waits are tied modulo [l], or a step is lost. *)
  Lemma tied_or_idle start : legal trap start ->
    let p := wait_from k 0 (start 0%nat) in
    let u := wait_from k k (start 1%nat) in
    let w := wait_from k (k + k * l) (start (S (S n))) in
    (p < k -> u < k -> w < k -> (k + u) mod l = w mod l \/
       exists z, k <= z <= k + k * l + k /\ idle trap start z)%nat.
  Proof.
    intros Hlegal p u w Hp Hu Hw.
    assert (startP : start 0%nat = Some p) by now apply (short_wait k trap start 0).
    assert (startU : start 1%nat = Some (k + u)%nat) by now apply (short_wait k trap start 1).
    assert (startW : start (S (S n)) = Some (k + k * l + w)%nat).
    { generalize (short_wait k trap start (S (S n)) Hlegal). rewrite trap_W. auto. }
    clearbody p u w. assert (k * 2 <= k * l)%nat by now apply Nat.mul_le_mono_l.
    destruct (idles_or_tiles lengths trap start l _ _ (proj1 trap_valid) Hlegal startW
                (k * l + w - k - u)%nat _ _ startU) as [[q tiles] | (z & ? & ?)].
    - simpl. lia.
    - intros [| [| i]] r started between.
      + assert (r = p) by congruence. lia.
      + assert (r = k + u)%nat by congruence. lia.
      + assert (i <> n) by (intros ->; assert (r = k + k * l + w)%nat by congruence; lia).
        apply (started_job trap) in started as [Hi _]; [| easy].
        unfold trap in Hi. rewrite last_length, bait_length in Hi. now rewrite trap_filler by lia.
    - left. rewrite <- (Nat.mod_add (k + u) q), <- (Nat.mod_add w k) by lia. f_equal. lia.
    - right. exists z. split; [lia | easy].
  Qed.

  (** * Rewards, scaled by [1 - beta] *)

  Variable beta : R.

  Lemma sum_bait (f : job -> nat -> R) : sum (jobs bait) (fun j => f bait@j j) =
    f P 0%nat + f U 1%nat + sum (below n) (fun i => f filler (S (S i))).
  Proof.
    unfold jobs. rewrite bait_length. cbn [Nat.add]. rewrite !sum_first, Rplus_assoc. do 2 f_equal.
    apply sum_ext. intros i Hi%in_below. now rewrite bait_filler.
  Qed.

  Lemma bait_used start : used beta bait start =
    share beta P (start 0%nat) + share beta U (start 1%nat) +
    sum (below n) (fun i => share beta filler (start (S (S i)))).
  Proof. apply (sum_bait (fun x j => share beta x (start j))). Qed.

  Lemma trap_used start :
    used beta trap start = used beta bait start + share beta W (start (S (S n))).
  Proof.
    unfold used, trap. now rewrite (sum_snoc _ _ (fun x j => share beta x (start j))), bait_length.
  Qed.

  Lemma bait_reward start :
    (1 - beta) * reward beta bait start = used beta bait start + delta * share beta U (start 1%nat).
  Proof.
    unfold reward. rewrite (sum_bait (fun x j => earns beta x (start j))), bait_used.
    rewrite !Rmult_plus_distr_l, <- sum_scale_l, !earns_by_share.
    rewrite (sum_ext _ _ (fun i => share beta filler (start (S (S i))))); [simpl; lra |].
    intros. rewrite earns_by_share. simpl. lra.
  Qed.

  Lemma trap_reward start : (1 - beta) * reward beta trap start =
    used beta trap start + delta * share beta U (start 1%nat) + share beta W (start (S (S n))).
  Proof.
    rewrite trap_used. unfold reward, trap.
    rewrite (sum_snoc _ _ (fun x j => earns beta x (start j))), bait_length.
    fold (reward beta bait start). rewrite Rmult_plus_distr_l, bait_reward, earns_by_share.
    simpl. lra.
  Qed.

  Lemma fillers_in_a_row from m start :
    (forall i, (i < m)%nat -> start i = Some (from + i * l)%nat) ->
    sum (below m) (fun i => share beta filler (start i)) = beta ^ from - beta ^ (from + m * l).
  Proof.
    induction m as [| m IH]; intros row; [rewrite Nat.add_0_r; simpl; lra |].
    rewrite sum_S, IH, row by auto. replace (from + S m * l)%nat with (from + m * l + l)%nat by lia.
    simpl. lra.
  Qed.

  (** Both rivals run out of jobs at this time. *)
  Definition finish : nat := k + k + n * l.

  Lemma bait_rival_reward : (1 - beta) * reward beta bait bait_rival =
    1 - beta ^ finish + delta * share beta U (Some k).
  Proof.
    rewrite bait_reward, bait_used, (fillers_in_a_row (k + k)); [unfold finish; simpl; lra |].
    intros. cbn [bait_rival]. compare_nats; [easy | lia].
  Qed.

  Lemma trap_rival_reward : (1 - beta) * reward beta trap trap_rival =
    1 - beta ^ finish + share beta W (Some (k + k * l)%nat).
  Proof.
    rewrite trap_reward, trap_used, bait_used, sum_split.
    rewrite (fillers_in_a_row k k), (fillers_in_a_row (k + k * l + k) more).
    2, 3: intros; cbn [trap_rival]; compare_nats; try f_equal; lia.
    replace (k + k * l + k + more * l)%nat with finish by (unfold finish; lia).
    cbn [trap_rival]. compare_nats; try lia. simpl. lra.
  Qed.
End Trap.

(** On the bait and on the trap, nothing starts while P waits. *)
Lemma P_comes_first k lengths I start : valid lengths I -> legal I start -> arrival I@1 = k ->
  forall j s, start j = Some s -> (wait_from k 0 (start 0%nat) <= s)%nat.
Proof.
  intros [_ sorted] [released _] second [| j] s started; [rewrite started; simpl; lia |].
  apply released in started as [Hj ?].
  generalize (sorted 1%nat (S j) Hj) (wait_at_most k 0 (start 0%nat)). lia.
Qed.
