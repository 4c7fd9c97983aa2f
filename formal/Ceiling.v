(** No algorithm passes c(k): the renewal argument.

    Long jobs arrive at independent random gaps, each worth far more than the last. The
    instance is the first n + 1 of them, for n uniform below N. Only the newest job counts, so
    the ratio is about [beta ^ wait]. A short wait leaves the machine busy for the next job,
    and the busy time is a potential that pays for any ratio above c(k). *)

From Storybound Require Import Sums Renewal.

(** * The instances *)

Section Escalation.
  Variables (beta M : R) (k : nat) (lengths : list nat).
  Hypotheses (Hbeta : 0 < beta < 1) (HM : 1 <= M) (Hk : (2 <= k)%nat) (Hlong : In k lengths).

  (** The value undoes the discount: started at once, job [n] earns [M ^ n * G k]. *)
  Definition newest (gaps : list nat) : job :=
    Job (list_sum gaps) k (M ^ length gaps / beta ^ list_sum gaps).

  Fixpoint escalation (gaps : list nat) : instance :=
    match gaps with [] => [] | _ :: earlier => escalation earlier end ++ [newest gaps].

  Lemma escalation_length gaps : length (escalation gaps) = S (length gaps).
  Proof. induction gaps; simpl; rewrite ?app_length; simpl; lia. Qed.

  Lemma in_escalation gaps j : In j (jobs (escalation gaps)) <-> (j <= length gaps)%nat.
  Proof. unfold jobs. rewrite in_below, escalation_length. lia. Qed.

  Lemma last_job gaps : (escalation gaps)@(length gaps) = newest gaps.
  Proof.
    destruct gaps; [easy |]. cbn [escalation length].
    rewrite <- escalation_length. apply nth_middle.
  Qed.

  Lemma older_job g gaps j :
    (j <= length gaps)%nat -> (escalation (g :: gaps))@j = (escalation gaps)@j.
  Proof. intros. apply app_nth1. rewrite escalation_length. lia. Qed.

  Lemma any_job gaps j : (j <= length gaps)%nat ->
    exists past, (escalation gaps)@j = newest past /\ length past = j /\
                 (list_sum past <= list_sum gaps)%nat.
  Proof.
    induction gaps as [| g gaps IH]; intros [Hj | ->]%Nat.le_lteq;
      try (rewrite last_job; eauto); simpl in Hj; [lia |].
    destruct IH as (past & ? & ? & ?); [lia |].
    exists past. rewrite older_job by lia. simpl. repeat split; auto; lia.
  Qed.

  Lemma escalation_valid gaps : valid lengths (escalation gaps).
  Proof.
    split.
    - intros j (past & -> & _)%in_escalation%any_job. simpl. repeat split; [easy | lia |].
      apply Rle_mult_inv_pos; [apply pow_le | apply pow_lt]; lra.
    - intros i j Hj%in_escalation Hi. induction gaps as [| g gaps IH]; simpl in Hj.
      + now replace i with j by lia.
      + destruct (Nat.eq_dec j (length (g :: gaps))) as [-> | Hne].
        * rewrite last_job. now destruct (any_job _ i Hi) as (past & -> & _ & ?).
        * simpl in Hne. rewrite !older_job by lia. apply IH. lia.
  Qed.

  Lemma newest_earns gaps s :
    earns beta (newest gaps) (Some (list_sum gaps + s)%nat) =
    beta ^ s * (M ^ length gaps * G beta k).
  Proof. rewrite earns_closed, pow_add. simpl. field. apply pow_nonzero. lra. Qed.

  Lemma stake_pos n : 0 < M ^ n * G beta k.
  Proof. apply Rmult_lt_0_compat; [apply pow_lt | apply G_pos]; lia || lra. Qed.

  (** The rival starts the newest job at once, and no other. *)
  Definition only_newest (gaps : list nat) : schedule :=
    fun j => if j =? length gaps then Some (list_sum gaps) else None.

  Lemma only_newest_legal gaps : legal (escalation gaps) (only_newest gaps).
  Proof.
    unfold only_newest. split.
    - intros j t. compare_nats; intros [= <-]. subst. now rewrite in_escalation, last_job.
    - intros i j s t. compare_nats; congruence.
  Qed.

  Lemma only_newest_reward gaps :
    reward beta (escalation gaps) (only_newest gaps) = M ^ length gaps * G beta k.
  Proof.
    unfold reward, jobs, only_newest. rewrite escalation_length, (sum_single _ (length gaps)).
    - rewrite Nat.eqb_refl, last_job, (plus_n_O (list_sum gaps)), newest_earns. ring.
    - lia.
    - intros. now compare_nats.
  Qed.

  (** * Any algorithm on them *)

  Variable A : algorithm.
  Hypothesis HA : online lengths A.

  Let A_legal gaps : legal (escalation gaps) (A (escalation gaps)) :=
    proj1 HA _ (escalation_valid gaps).

  (** The newest job's wait if nothing more comes. A job that is dropped counts as waiting k. *)
  Definition wait (gaps : list nat) : nat :=
    match A (escalation gaps) (length gaps) with Some t => t - list_sum gaps | None => k end.

  (** The steps left, when the newest job arrives, of a job started while it was the newest. *)
  Fixpoint busy (gaps : list nat) : nat :=
    match gaps with
    | [] => O
    | g :: earlier => next k (busy earlier) (wait earlier) g
    end.

  Lemma cannot_tell g gaps j t : (t < g + list_sum gaps)%nat ->
    A (escalation gaps) j = Some t -> A (escalation (g :: gaps)) j = Some t.
  Proof.
    intros Ht. apply HA; try apply escalation_valid.
    unfold arrived. cbn [escalation]. rewrite filter_app. simpl. compare_nats; [lia |].
    apply app_nil_r.
  Qed.

  Lemma newest_start gaps t :
    A (escalation gaps) (length gaps) = Some t -> t = (list_sum gaps + wait gaps)%nat.
  Proof.
    intros started. unfold wait. rewrite started.
    apply A_legal in started as [_ released]. rewrite last_job in released. simpl in *. lia.
  Qed.

  Lemma busy_is_real gaps : short k gaps -> (0 < busy gaps)%nat ->
    exists j t, A (escalation gaps) j = Some t /\
                (t < list_sum gaps /\ t + k = list_sum gaps + busy gaps)%nat.
  Proof.
    induction 1 as [| g gaps Hg _ IH]; cbn [busy]; [lia |].
    change (list_sum (g :: gaps)) with (g + list_sum gaps)%nat.
    unfold next. destruct (Nat.ltb_spec (wait gaps) g) as [early |]; intros Hbusy.
    - destruct (A (escalation gaps) (length gaps)) as [t |] eqn:started.
      + pose proof (newest_start _ _ started).
        exists (length gaps), t. split; [apply cannot_tell; [lia | easy] | lia].
      + unfold wait in early. rewrite started in early. lia.
    - destruct IH as (j & t & ? & ?); [lia |].
      exists j, t. split; [apply cannot_tell; [lia | easy] | lia].
  Qed.

  Lemma busy_bounds gaps : short k gaps -> (busy gaps <= k /\ busy gaps <= wait gaps)%nat.
  Proof.
    intros Hshort. destruct (Nat.eq_0_gt_0_cases (busy gaps)) as [| Hbusy]; [lia |].
    destruct (busy_is_real gaps Hshort Hbusy) as (j & t & running & Ht).
    split; [lia |]. destruct (A (escalation gaps) (length gaps)) as [s |] eqn:started.
    - pose proof (newest_start _ _ started). destruct (A_legal gaps) as [released apart].
      assert (Hne : j <> length gaps) by (intros ->; assert (s = t) by congruence; lia).
      specialize (apart _ _ _ _ Hne running started).
      destruct (released _ _ running) as [(past & Hj & _)%in_escalation%any_job _].
      rewrite Hj in apart. simpl in apart. lia.
    - unfold wait. rewrite started. lia.
  Qed.

  Lemma older_jobs_are_negligible gaps j : (j < length gaps)%nat ->
    earns beta (escalation gaps)@j (A (escalation gaps) j) <= / M * (M ^ length gaps * G beta k).
  Proof.
    intros Hj. apply Rle_trans with (M ^ j * G beta k).
    - pose proof (stake_pos j).
      destruct (A (escalation gaps) j) as [t |] eqn:started; [| simpl; lra].
      apply A_legal in started as [_ released].
      destruct (any_job gaps j) as (past & Hjob & <- & _); [lia |].
      rewrite Hjob in *. simpl in released.
      replace t with (list_sum past + (t - list_sum past))%nat by lia. rewrite newest_earns.
      pose proof (pow_falls beta 0 (t - list_sum past) Hbeta ltac:(lia)). simpl in *. nra.
    - destruct (length gaps) as [| n]; [lia |].
      replace (/ M * _) with (M ^ n * G beta k) by (simpl; field; lra).
      apply Rmult_le_compat_r; [apply Rlt_le, G_pos | apply Rle_pow]; lia || lra.
  Qed.

  Definition ratio (gaps : list nat) : R :=
    reward beta (escalation gaps) (A (escalation gaps)) /
    reward beta (escalation gaps) (only_newest gaps).

  Lemma ratio_by_wait gaps : ratio gaps <= beta ^ wait gaps + INR (length gaps) / M.
  Proof.
    unfold ratio. rewrite only_newest_reward. pose proof (stake_pos (length gaps)) as Hstake.
    apply Rmult_le_reg_r with (1 := Hstake). unfold Rdiv at 1.
    rewrite Rmult_assoc, Rinv_l, Rmult_1_r, Rmult_plus_distr_r, Rplus_comm by lra.
    unfold reward, jobs. rewrite escalation_length, sum_S. apply Rplus_le_compat.
    - unfold Rdiv. rewrite Rmult_assoc, <- sum_const. apply sum_le.
      intros j Hj%in_below. now apply older_jobs_are_negligible.
    - rewrite last_job. destruct (A (escalation gaps) (length gaps)) as [t |] eqn:started.
      + rewrite (newest_start _ _ started), newest_earns. lra.
      + apply Rmult_le_pos; [apply pow_le |]; lra.
  Qed.

  Let mean_busy n := over_history beta k n (fun gaps => INR (busy gaps)).

  Lemma one_round N n : (n <= N)%nat ->
    over_history beta k n ratio <=
    c beta k + INR N / M + lambda beta k / INR k * (mean_busy (S n) - mean_busy n).
  Proof.
    intros Hn. unfold mean_busy. rewrite over_history_S, <- over_history_linear by assumption.
    apply over_history_le; try assumption. intros gaps [Hlength Hshort].
    pose proof (renewal_inequality beta k Hbeta Hk _ _ (proj2 (busy_bounds gaps Hshort))).
    pose proof (ratio_by_wait gaps). cbn [busy].
    enough (INR (length gaps) / M <= INR N / M) by lra.
    apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat; lra | apply le_INR; lia].
  Qed.

  Lemma all_rounds N :
    sum (below N) (fun n => over_history beta k n ratio) <= INR N * (c beta k + INR N / M) + 1.
  Proof.
    assert (telescope : forall m, (m <= N)%nat ->
              sum (below m) (fun n => over_history beta k n ratio) <=
              INR m * (c beta k + INR N / M) + lambda beta k / INR k * mean_busy m).
    { induction m; intros Hm; [unfold mean_busy, over_history; simpl; lra |].
      rewrite sum_S, S_INR. generalize (IHm ltac:(lia)) (one_round N m ltac:(lia)). lra. }
    assert (mean_busy N <= INR k).
    { rewrite <- (over_history_const beta k Hbeta Hk N). apply over_history_le; try assumption.
      intros gaps [_ Hshort]. now apply le_INR, busy_bounds. }
    pose proof (lambda_range beta k Hbeta Hk). assert (0 < INR k) by (apply lt_0_INR; lia).
    assert (0 < lambda beta k / INR k) by (apply Rdiv_lt_0_compat; lra).
    assert (lambda beta k / INR k * INR k = lambda beta k) by (field; lra).
    specialize (telescope N (le_n N)). nra.
  Qed.
End Escalation.

(** * The distribution *)

Definition renewal_cases (beta M : R) (k N : nat) : list case :=
  flat_map (fun n => map (fun gaps => Case (chance beta k gaps / INR N)
                                           (escalation beta M k gaps) (only_newest gaps))
                         (histories k n)) (below N).

Lemma sum_renewal_cases beta M k N (f : instance -> schedule -> R) :
  sum (renewal_cases beta M k N) (fun x => weight x * f (input x) (rival x)) =
  sum (below N) (fun n =>
    over_history beta k n (fun gaps => f (escalation beta M k gaps) (only_newest gaps))) / INR N.
Proof.
  unfold renewal_cases, over_history, Rdiv. rewrite sum_flat_map, <- sum_scale_r.
  apply sum_ext. intros n _. rewrite sum_map, <- sum_scale_r. apply sum_ext. intros. simpl. ring.
Qed.

Lemma in_renewal_cases beta M k N x : In x (renewal_cases beta M k N) ->
  exists gaps, x = Case (chance beta k gaps / INR N) (escalation beta M k gaps) (only_newest gaps).
Proof. intros (n & _ & (gaps & <- & _)%in_map_iff)%in_flat_map. eauto. Qed.

Theorem ceiling : ceiling_statement.
Proof.
  intros beta k lengths eps Hbeta Hk Hlong Heps.
  (* With M = N * N, the potential and the older jobs each cost 1 / N. *)
  destruct (archimed_cor1 (eps / 2)) as (N & small & HN%(le_INR 1)); [lra |]. simpl in HN.
  set (M := INR N * INR N). assert (HM : 1 <= M) by (unfold M; nra).
  exists (renewal_cases beta M k N). split; [split | split].
  - intros x [gaps ->]%in_renewal_cases.
    apply Rle_mult_inv_pos; [now apply chance_nonneg | lra].
  - rewrite (sum_ext _ _ (fun x => weight x * 1)) by (intros; ring).
    rewrite (sum_renewal_cases _ _ _ _ (fun _ _ => 1)), (sum_ext _ _ (fun _ => 1)), sum_const.
    + field. lra.
    + intros. now apply over_history_const.
  - intros x [gaps ->]%in_renewal_cases. cbn [input rival].
    split; [now apply escalation_valid |]. split; [now apply only_newest_legal |].
    rewrite only_newest_reward by assumption. now apply stake_pos.
  - intros A HA.
    rewrite (sum_renewal_cases _ _ _ _ (fun I s => reward beta I (A I) / reward beta I s)).
    apply Rle_trans with ((INR N * (c beta k + INR N / M) + 1) / INR N).
    + apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat; lra |].
      now apply all_rounds with lengths.
    + replace (_ / INR N) with (c beta k + 2 * / INR N) by (unfold M; field; lra). lra.
Qed.
