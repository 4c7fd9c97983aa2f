(** The adversary of a chain: a tilted walk that releases one job at each step. *)

From Storybound Require Export ExactStatements Lotteries Optimality.

(** * Instances with one job at each step *)

Definition one_by_one (lengths : list nat) (I : instance) : Prop :=
  forall j, (j < length I)%nat ->
    arrival I@j = j /\ In (len I@j) lengths /\ (1 <= len I@j)%nat /\ 0 < value I@j.

Lemma one_by_one_valid lengths I : one_by_one lengths I -> valid lengths I.
Proof.
  intros H. split.
  - intros j (_ & ? & ? & ?)%in_jobs%H. auto with real.
  - intros i j Hj%in_jobs ?. generalize (H i) (H j). lia.
Qed.

Lemma later_jobs_are_unseen lengths (A : algorithm) H F j t :
  online lengths A -> one_by_one lengths H -> one_by_one lengths (H ++ F) -> (t < length H)%nat ->
  A (H ++ F) j = Some t <-> A H j = Some t.
Proof.
  intros [_ causal] past whole Ht. apply causal; auto using one_by_one_valid.
  unfold arrived. rewrite filter_app. destruct (filter _ F) as [| x] eqn:E; [apply app_nil_r |].
  assert (seen : In x (filter (fun x => arrival x <=? t) F)) by (rewrite E; now left).
  apply filter_In in seen as [(i & Hi & <-)%(In_nth _ _ (Job 0 0 0)) ?%Nat.leb_le].
  destruct (whole (length H + i)%nat) as [at_its_step _]; [rewrite app_length; lia |].
  rewrite app_nth2_plus in at_its_step. lia.
Qed.

Definition first_units (beta : R) (I : instance) : R :=
  sum (jobs I) (fun j => beta ^ j * value I@j).

Lemma first_units_app beta I x :
  first_units beta (I ++ [x]) = first_units beta I + beta ^ length I * value x.
Proof.
  unfold first_units, jobs. rewrite last_length, sum_S, nth_middle. f_equal.
  apply sum_ext. intros j ?%in_below. now rewrite app_nth1.
Qed.

Lemma first_units_le_opt_star beta lengths I :
  0 < beta -> one_by_one lengths I -> (0 < length I)%nat ->
  0 < first_units beta I <= opt_star beta I.
Proof.
  intros Hbeta HI nonempty. pose proof (one_by_one_valid _ _ HI) as Hvalid.
  assert (discount : forall t, 0 < beta ^ t) by (intros; now apply pow_lt).
  assert (fresh : forall j, (j < length I)%nat -> pending I j j).
  { intros j Hj. generalize (HI j Hj) (begun_known I j j). unfold pending, known. lia. }
  split.
  - apply Rlt_le_trans with (beta ^ 0 * value I@0); [apply Rmult_lt_0_compat, HI; auto |].
    apply (term_le_sum _ (fun j => beta ^ j * value I@j)); [| now apply in_jobs].
    intros j (_ & _ & _ & ?)%in_jobs%HI. specialize (discount j). nra.
  - pose proof (pending_before_horizon I _ _ (fresh (length I - 1)%nat ltac:(lia))).
    change (opt_star beta I) with (preemptive_reward I beta). unfold preemptive_reward.
    replace (horizon I) with (length I + (horizon I - length I))%nat by lia.
    rewrite sum_split, <- (Rplus_0_r (first_units _ _)). apply Rplus_le_compat.
    + apply sum_le. intros j ?%in_jobs. auto using Rmult_le_compat_l, Rlt_le, value_run_at_least.
    + apply sum_nonneg. eauto using Rmult_le_pos, Rlt_le, value_run_nonneg.
Qed.

(** * The walk *)

Section Walks.
  Variables (beta : R) (lengths : list nat) (C : chain).
  Hypotheses (Hbeta : 0 < beta < 1) (HC : passes_on beta C lengths).

  Let at_node q : In q (nodes C) -> node_passes beta C q := proj2 (proj2 HC) q.

  Definition mean_growth (q : nat) : R := sum (nodes C) (fun r => move C q r * growth C q r).
  Definition rescale (q r : nat) : R := mean_growth q / (beta * growth C q r).

  Definition successors (q : nat) : list nat :=
    filter (fun r => if Rlt_dec 0 (move C q r) then true else false) (nodes C).

  Definition tilted (q : nat) : lottery nat :=
    map (fun r => (move C q r * growth C q r / mean_growth q, r)) (successors q).

  Lemma in_successors q r : In r (successors q) -> In r (nodes C) /\ 0 < move C q r.
  Proof. intros [? ?]%filter_In. destruct Rlt_dec; [auto | discriminate]. Qed.

  Lemma sum_successors q f : In q (nodes C) ->
    sum (successors q) (fun r => move C q r * f r) = sum (nodes C) (fun r => move C q r * f r).
  Proof.
    intros [[nonneg _]]%at_node. unfold successors. rewrite sum_filter. apply sum_ext.
    intros r ?%nonneg. destruct Rlt_dec; [easy |]. replace (move C q r) with 0; lra.
  Qed.

  Lemma always_tilted q : always (tilted q) (fun r => In r (successors q)).
  Proof. intros x (r & <- & ?)%in_map_iff. assumption. Qed.

  Lemma mean_growth_ge q : In q (nodes C) -> beta <= mean_growth q.
  Proof. now intros []%at_node. Qed.

  Lemma fair_tilted q : In q (nodes C) -> fair (tilted q).
  Proof.
    intros Hq. pose proof (mean_growth_ge q Hq). split.
    - intros x (r & <- & [?%(growth_pos _ _ _ (at_node q Hq)) ?]%in_successors)%in_map_iff.
      apply Rlt_le, Rdiv_lt_0_compat; nra.
    - unfold tilted. rewrite sum_map. simpl. unfold Rdiv.
      rewrite sum_scale_r, sum_successors by easy. fold (mean_growth q). field. lra.
  Qed.

  Lemma rescale_pos q r : In q (nodes C) -> In r (successors q) -> 0 < rescale q r.
  Proof.
    intros Hq [?%(growth_pos _ _ _ (at_node q Hq)) _]%in_successors.
    pose proof (mean_growth_ge q Hq). apply Rdiv_lt_0_compat; nra.
  Qed.

  (** The discount and the scale together undo the tilt. *)
  Lemma untilt q a f : In q (nodes C) ->
    mean (tilted q) (fun r => a * (beta * rescale q r) * f r) =
    a * sum (nodes C) (fun r => move C q r * f r).
  Proof.
    intros Hq. pose proof (mean_growth_ge q Hq). unfold mean, tilted, rescale.
    rewrite sum_map, <- sum_successors, <- sum_scale_l by easy. apply sum_ext.
    intros r [?%(growth_pos _ _ _ (at_node q Hq)) _]%in_successors. simpl. field. lra.
  Qed.

  Lemma scaled_pays_rise q r l : In q (nodes C) -> In r (successors q) -> In l (in_use C) ->
    pay C q l <= rescale q r * pay C r l.
  Proof.
    intros Hq Hr Hl. pose proof (rescale_pos q r Hq Hr). apply in_successors in Hr as [Hr moves].
    destruct (at_node q Hq) as [_ _ _ _ paid positive grows kept]. fold (mean_growth q) in kept.
    specialize (positive r Hr). specialize (grows r l Hr Hl moves). destruct (paid l Hl) as [? _].
    assert (beta * (rescale q r * growth C q r) = mean_growth q) by (unfold rescale; field; lra).
    assert (1 <= rescale q r * growth C q r) by nra. nra.
  Qed.

  Lemma length_in_use q l : In q (nodes C) -> In l (in_use C) -> (1 <= l)%nat.
  Proof. intros Hq%at_node ?%(pays_rent _ _ _ Hq). destruct l; simpl in *; lia || lra. Qed.

  Lemma worth_released_pos q : In q (nodes C) -> 0 < worth_released beta C q.
  Proof.
    intros Hq. destruct (at_node q Hq) as [_ _ used _ paid].
    apply Rdiv_lt_0_compat; [now apply paid | apply G_pos; [lra | eauto using length_in_use]].
  Qed.

  (** The history [H], with the job that node [q] releases at the scale [s]. *)
  Definition release (H : instance) (q : nat) (s : R) : instance :=
    H ++ [Job (length H) (released C q) (s * worth_released beta C q)].

  (** The instances that come of that release and [steps] more. *)
  Fixpoint walk (steps : nat) (H : instance) (q : nat) (s : R) : lottery instance :=
    match steps with
    | O => certain (release H q s)
    | S steps => bind (tilted q) (fun r => walk steps (release H q s) r (s * rescale q r))
    end.

  Lemma release_length H q s : length (release H q s) = S (length H).
  Proof. apply last_length. Qed.

  Lemma release_cases H q s j : (j < length (release H q s))%nat ->
    (j < length H)%nat /\ (release H q s)@j = H@j \/
    (release H q s)@j = Job j (released C q) (s * worth_released beta C q).
  Proof.
    rewrite release_length. intros [? | ->]%le_S_n%Nat.le_lteq; [left | right; apply nth_middle].
    split; [easy | now apply app_nth1].
  Qed.

  Lemma release_one_by_one H q s :
    one_by_one lengths H -> In q (nodes C) -> 0 < s -> one_by_one lengths (release H q s).
  Proof.
    intros past Hq Hs j [[? ->] | ->]%release_cases; [auto |].
    pose proof (releases_in_use _ _ _ (at_node q Hq)).
    repeat split; simpl; eauto using length_in_use, Rmult_lt_0_compat, worth_released_pos.
    now apply HC.
  Qed.

  Lemma fair_walk steps : forall H q s, In q (nodes C) -> fair (walk steps H q s).
  Proof.
    induction steps; intros H q s Hq; [apply fair_certain |].
    eapply fair_bind_on; [now apply fair_tilted | apply always_tilted |].
    intros r []%in_successors. auto.
  Qed.

  Lemma walk_extends steps : forall H q s, one_by_one lengths H -> In q (nodes C) -> 0 < s ->
    always (walk steps H q s) (fun I => one_by_one lengths I /\ exists F, I = release H q s ++ F).
  Proof.
    induction steps as [| steps IH]; intros H q s past Hq Hs;
      pose proof (release_one_by_one H q s past Hq Hs) as present.
    - apply always_certain. split; [easy |]. exists []. now rewrite app_nil_r.
    - eapply always_bind; [apply always_tilted |]. intros r Hr x Hx.
      apply IH in Hx as (? & F & E);
        [| easy | now apply in_successors in Hr | auto using Rmult_lt_0_compat, rescale_pos].
      split; [easy |]. rewrite E. unfold release at 1. rewrite <- app_assoc. eauto.
  Qed.

  Lemma mean_first_units steps : forall H q s, In q (nodes C) ->
    mean (walk steps H q s) (first_units beta) =
    first_units beta H + beta ^ length H * s * ahead C (worth_released beta C) (S steps) q.
  Proof.
    induction steps as [| steps IH]; intros H q s Hq; cbn [walk].
    - rewrite mean_certain. unfold release. rewrite first_units_app. simpl.
      rewrite sum_zero by (intros; ring). ring.
    - rewrite mean_bind, (mean_ext_on _ _ _ (fun r => first_units beta (release H q s) +
        beta ^ length H * s * (beta * rescale q r) * ahead C (worth_released beta C) (S steps) r)
        (always_tilted q)).
      + rewrite mean_plus, mean_const, untilt by auto using fair_tilted.
        unfold release. rewrite first_units_app. cbn [ahead value]. ring.
      + intros r [? _]%in_successors. rewrite IH, release_length by easy. cbn [pow]. ring.
  Qed.

  Lemma stationary_ahead f steps :
    sum (nodes C) (fun q => law C q * ahead C f steps q) =
    INR steps * sum (nodes C) (fun q => law C q * f q).
  Proof.
    induction steps as [| steps IH]; [simpl; rewrite sum_zero; intros; ring |].
    rewrite S_INR, Rmult_plus_distr_r, <- IH, Rmult_1_l, Rplus_comm.
    rewrite (sum_ext _ _ (fun q => law C q * f q +
               sum (nodes C) (fun r => law C q * move C q r * ahead C f steps r))).
    - rewrite sum_plus, sum_swap. f_equal. apply sum_ext. intros r [_ <-]%at_node.
      apply sum_scale_r.
    - intros q _. simpl. rewrite Rmult_plus_distr_l, <- sum_scale_l. f_equal.
      apply sum_ext. intros. ring.
  Qed.
End Walks.
