(** The ceiling of a chain. Going back from the last step, an algorithm can still earn no more
    than the rents ahead of it, less those of the steps for which it is already busy. *)

From Storybound Require Import ChainWalks LateStarts Randomized.

Lemma many_steps gain loss : 0 < gain -> exists steps, loss <= INR steps * gain.
Proof.
  intros Hgain. destruct (Rle_lt_dec loss 0); [exists O; simpl; lra |].
  destruct (archimed_cor1 (gain / loss)) as (steps & small & ?%lt_0_INR);
    [now apply Rdiv_lt_0_compat |].
  exists steps. apply (Rmult_lt_compat_l (INR steps * loss)) in small; [| nra].
  field_simplify in small; lra.
Qed.

Section Rents.
  Variables (beta : R) (lengths : list nat) (C : chain).
  Hypotheses (Hbeta : 0 < beta < 1) (HC : passes_on beta C lengths).

  Let at_node q : In q (nodes C) -> node_passes beta C q := proj2 (proj2 HC) q.
  Notation rents := (ahead C (rent C)).

  Definition longest : nat := list_max (in_use C).

  Lemma le_longest l : In l (in_use C) -> (l <= longest)%nat.
  Proof. revert l. now apply Forall_forall, list_max_le. Qed.

  Lemma rents_rise more : forall steps q, In q (nodes C) -> (steps <= more)%nat ->
    0 <= rents steps q <= rents more q.
  Proof.
    induction more as [| more IH]; intros [| steps] q [[moves _] _ _ ?]%at_node Hle; simpl;
      [lra | lia | |].
    - enough (0 <= sum (nodes C) (fun r => move C q r * rents more r)) by lra.
      apply sum_nonneg. intros r Hr. apply Rmult_le_pos, (IH more); auto.
    - split; [apply Rplus_le_le_0_compat, sum_nonneg | apply Rplus_le_compat_l, sum_le]; auto;
        intros r Hr; specialize (IH steps r Hr ltac:(lia)); specialize (moves r Hr); nra.
  Qed.

  (** It bounds what is earned after the last release, as no pay is above this sum. *)
  Definition tail : R := sum (nodes C) (rents longest) / (1 - beta).

  Definition allowance (steps busy q : nat) : R :=
    rents (steps + longest) q - rents busy q + tail.

  Lemma mean_allowance steps busy q : In q (nodes C) ->
    sum (nodes C) (fun r => move C q r * allowance steps busy r) = allowance (S steps) (S busy) q.
  Proof.
    intros [[_ total]]%at_node. unfold allowance. simpl.
    erewrite sum_ext by (intros; now rewrite Rmult_plus_distr_l, Rmult_minus_distr_l).
    rewrite sum_plus, sum_minus, sum_scale_r, total. ring.
  Qed.

  (** No job of the history is worth more than its pay at this node and scale. *)
  Definition within_pays (H : instance) (q : nat) (s : R) : Prop :=
    forall j, (j < length H)%nat ->
      In (len H@j) (in_use C) /\ value H@j * G beta (len H@j) <= s * pay C q (len H@j).

  Lemma release_within_pays H q s :
    In q (nodes C) -> within_pays H q s -> within_pays (release beta C H q s) q s.
  Proof.
    intros Hq paid j [[? ->] | ->]%release_cases; [auto |]. simpl.
    pose proof (releases_in_use _ _ _ (at_node q Hq)) as used. split; [easy |].
    pose proof (G_pos beta _ (proj1 Hbeta) (length_in_use beta lengths C HC q _ Hq used)).
    right. unfold worth_released. change span with G. field. lra.
  Qed.

  Lemma step_within_pays H q r s : In q (nodes C) -> In r (successors C q) -> 0 < s ->
    within_pays H q s -> within_pays H r (s * rescale beta C q r).
  Proof.
    intros Hq Hr Hs paid j [used ?]%paid. split; [easy |].
    pose proof (scaled_pays_rise beta lengths C Hbeta HC q r _ Hq Hr used). nra.
  Qed.

  Section OneAlgorithm.
    Variable A : algorithm.
    Hypothesis HA : online lengths A.

    Let later (t : nat) (I : instance) : R := earned_from beta I (A I) t.

    Let is_legal I : one_by_one lengths I -> legal I (A I).
    Proof. intros. now apply HA, one_by_one_valid. Qed.

    (** A job that began before time [t] runs for this many steps from then on. *)
    Definition busy_for (H : instance) (t busy : nat) : Prop :=
      busy = O \/ exists j s, A H j = Some s /\ (s < t /\ s + len H@j = t + busy)%nat.

    Lemma still_busy H F busy : one_by_one lengths H -> one_by_one lengths (H ++ F) ->
      busy_for H (length H) busy -> busy_for (H ++ F) (length H) busy.
    Proof.
      intros past whole [| (j & s & Hj & ? & ?)]; [now left | right]. exists j, s.
      rewrite (later_jobs_are_unseen lengths), app_nth1; eauto using started_exists.
    Qed.

    (** The step at time [t] earns a [gain], whatever comes later, and leaves the machine busy. *)
    Lemma one_step H t q s busy : one_by_one lengths H -> length H = S t -> In q (nodes C) ->
      0 < s -> within_pays H q s -> busy_for H t busy -> (busy <= longest)%nat ->
      exists gain next, busy_for H (S t) next /\ (next <= longest)%nat /\
        gain <= beta ^ t * s * (rents (S next) q - rents busy q) /\
        forall F, one_by_one lengths (H ++ F) -> later t (H ++ F) = gain + later (S t) (H ++ F).
    Proof.
      intros past Ht Hq Hs paid Hbusy short.
      assert (0 < beta ^ t) by (apply pow_lt; lra).
      assert (same : forall F j, one_by_one lengths (H ++ F) ->
                       A (H ++ F) j = Some t <-> A H j = Some t).
      { intros. apply (later_jobs_are_unseen lengths); auto. lia. }
      destruct (starts_or_idles H (A H) (is_legal H past) t) as [[j Hj] | idle].
      - pose proof (started_exists H (A H) (is_legal H past) j t Hj) as exist.
        destruct (paid j exist) as [used cheap], (past j exist) as (_ & _ & long & _).
        assert (busy = O) as ->.
        { destruct Hbusy as [| (i & u & Hi & ? & ?)]; [easy |].
          assert (Hne : i <> j) by (intros ->; rewrite Hj in Hi; injection Hi; lia).
          pose proof (proj2 (is_legal H past) _ _ _ _ Hne Hi Hj). lia. }
        exists (earns beta H@j (Some t)), (len H@j - 1)%nat. repeat split.
        + right. exists j, t. split; [easy | lia].
        + apply le_longest in used. lia.
        + replace (S (len H@j - 1)) with (len H@j) by lia. rewrite earns_closed.
          destruct (pays_rent _ _ _ (at_node q Hq) _ used). change (rents 0 q) with 0.
          assert (value H@j * G beta (len H@j) <= s * rents (len H@j) q) by nra. nra.
        + intros F whole. rewrite <- (app_nth1 H F) by easy.
          apply earned_from_start with lengths; auto using one_by_one_valid. now apply same.
      - exists 0, (busy - 1)%nat. repeat split.
        + destruct busy; [now left |]. destruct Hbusy as [| (i & u & ? & ?)]; [easy | right].
          exists i, u. split; [easy | lia].
        + lia.
        + pose proof (rents_rise (S (busy - 1)) busy q Hq ltac:(lia)). apply Rmult_le_pos; nra.
        + intros F whole. rewrite Rplus_0_l. apply earned_from_idle. intros j. now rewrite same.
    Qed.

    Lemma after_the_last_release H t q s : one_by_one lengths H -> In q (nodes C) -> 0 < s ->
      within_pays H q s -> later t H <= beta ^ t * s * tail.
    Proof.
      intros past Hq Hs paid.
      assert (nonneg : forall r, In r (nodes C) -> 0 <= rents longest r).
      { intros r Hr. now apply (rents_rise longest). }
      pose proof (term_le_sum _ _ q nonneg Hq). specialize (nonneg q Hq).
      eapply Rle_trans.
      - apply earned_from_le with (lengths := lengths) (most := s * sum (nodes C) (rents longest));
          auto using one_by_one_valid; [nra |].
        intros j [used ?]%paid. destruct (pays_rent _ _ _ (at_node q Hq) _ used).
        pose proof (rents_rise longest _ q Hq (le_longest _ used)). nra.
      - unfold tail. lra.
    Qed.

    Lemma within_allowance steps : forall H q s busy,
      one_by_one lengths H -> In q (nodes C) -> 0 < s -> within_pays H q s ->
      busy_for H (length H) busy -> (busy <= longest)%nat ->
      mean (walk beta C steps H q s) (later (length H)) <=
      beta ^ length H * s * allowance steps busy q.
    Proof.
      induction steps as [| steps IH]; intros H q s busy past Hq Hs paid Hbusy short; cbn [walk].
      all: pose proof (release_one_by_one beta lengths C Hbeta HC H q s past Hq Hs) as present.
      all: apply release_within_pays in paid; [| easy].
      all: assert (0 < beta ^ length H * s) by (apply Rmult_lt_0_compat; [apply pow_lt |]; lra).
      - rewrite mean_certain. eapply Rle_trans; [now apply (after_the_last_release _ _ q s) |].
        pose proof (rents_rise longest busy q Hq short). unfold allowance. simpl. nra.
      - destruct (one_step _ (length H) q s busy present) as (gain & next & ? & ? & small & parts);
          auto using release_length; [now apply still_busy |].
        rewrite mean_bind. eapply Rle_trans.
        + apply (mean_le _ _ _ (fun r => gain +
                   beta ^ length H * s * (beta * rescale beta C q r) * allowance steps next r)
                   (fair_tilted beta lengths C Hbeta HC q Hq) (always_tilted C q)).
          intros r Hr. pose proof (rescale_pos beta lengths C Hbeta HC q r Hq Hr).
          destruct (in_successors C q r Hr) as [Hnode _].
          assert (Hscale : 0 < s * rescale beta C q r) by nra.
          rewrite (mean_ext_on _ _ _ (fun I => gain + later (S (length H)) I)
                     (walk_extends beta lengths C Hbeta HC steps _ r _ present Hnode Hscale)).
          2: { intros I (whole & F & ->). revert whole. unfold release at 1 3 5.
               rewrite <- app_assoc. apply parts. }
          rewrite mean_plus, mean_const by now apply (fair_walk beta lengths).
          specialize (IH _ r _ next present Hnode Hscale). rewrite release_length in IH.
          apply Rplus_le_compat_l. eapply Rle_trans; [apply IH; auto using step_within_pays |].
          cbn [pow]. lra.
        + rewrite mean_plus, mean_const, (untilt beta lengths), mean_allowance
            by eauto using fair_tilted.
          unfold allowance. lra.
    Qed.
  End OneAlgorithm.

  (** * The walk from the stationary law *)

  Definition adversary (steps : nat) : lottery instance :=
    bind (map (fun q => (law C q, q)) (nodes C)) (fun q => walk beta C steps [] q 1).

  Let mean_rent := sum (nodes C) (fun q => law C q * rent C q).
  Let mean_worth := sum (nodes C) (fun q => law C q * worth_released beta C q).

  Let begins : always (map (fun q => (law C q, q)) (nodes C)) (fun q => In q (nodes C)).
  Proof. now intros x (q & <- & ?)%in_map_iff. Qed.

  Let no_past : one_by_one lengths [].
  Proof. easy. Qed.

  Lemma fair_adversary steps : fair (adversary steps).
  Proof.
    eapply fair_bind_on; [| apply begins | intros; now apply (fair_walk beta lengths)].
    destruct (proj1 HC) as [nonneg total]. split; [| now rewrite sum_map].
    intros x (q & <- & ?)%in_map_iff. now apply nonneg.
  Qed.

  Lemma adversary_is_sound steps :
    always (adversary steps)
           (fun I => valid lengths I /\ 0 < first_units beta I <= opt_star beta I).
  Proof.
    eapply always_bind; [apply begins |]. intros q Hq x Hx.
    apply (walk_extends beta lengths) in Hx as (? & F & E); auto; [| lra].
    split; [now apply one_by_one_valid |]. apply (first_units_le_opt_star beta lengths); try easy.
    rewrite E. simpl. lia.
  Qed.

  Lemma mean_adversary steps f :
    mean (adversary steps) f = sum (nodes C) (fun q => law C q * mean (walk beta C steps [] q 1) f).
  Proof. unfold adversary. rewrite mean_bind. unfold mean at 1. now rewrite sum_map. Qed.

  Lemma mean_opt_star steps : INR (S steps) * mean_worth <= mean (adversary steps) (opt_star beta).
  Proof.
    apply Rle_trans with (mean (adversary steps) (first_units beta)).
    - unfold mean_worth. rewrite mean_adversary, <- (stationary_ahead beta lengths) by easy.
      apply sum_le. intros q Hq. rewrite (mean_first_units beta lengths) by easy.
      change (first_units beta []) with 0. cbn [length pow]. lra.
    - eapply mean_le; [apply fair_adversary | apply adversary_is_sound | easy].
  Qed.

  Lemma mean_reward steps A : online lengths A ->
    mean (adversary steps) (fun I => reward beta I (A I)) <=
    INR (steps + longest) * mean_rent + tail.
  Proof.
    intros HA. destruct (proj1 HC) as [nonneg total]. unfold mean_rent.
    rewrite mean_adversary, <- (stationary_ahead beta lengths) by easy.
    replace tail with (sum (nodes C) (law C) * tail) by (rewrite total; ring).
    rewrite <- sum_scale_r, <- sum_plus.
    apply sum_le. intros q Hq. rewrite <- Rmult_plus_distr_l. apply Rmult_le_compat_l; [auto |].
    erewrite mean_ext by (intros; symmetry; apply earned_from_0).
    eapply Rle_trans; [apply (within_allowance A HA steps [] q 1 O); try easy |].
    - lra.
    - now left.
    - lia.
    - unfold allowance. simpl. lra.
  Qed.

  Lemma chain_holds : none_beats beta lengths (chain_bound beta C).
  Proof.
    intros eps coins A expected Heps HA Hexpected.
    assert (Hrent : 0 <= mean_rent).
    { apply sum_nonneg. intros q Hq. apply Rmult_le_pos; [now apply HC | now apply at_node]. }
    assert (Hworth : 0 < mean_worth).
    { apply Rnot_le_lt. intros (q & Hq & ?)%some_term_is_at_most_the_mean; [| apply HC].
      pose proof (worth_released_pos beta lengths C Hbeta HC q Hq). lra. }
    set (bound := chain_bound beta C).
    assert (Hbound : bound * mean_worth = mean_rent).
    { unfold bound, chain_bound. fold mean_rent mean_worth. field. lra. }
    destruct (many_steps (eps * mean_worth) (INR longest * mean_rent + tail)) as [steps many];
      [nra |].
    pose proof (adversary_is_sound steps) as sound.
    assert (earned : mean (adversary steps) expected <= INR (steps + longest) * mean_rent + tail).
    { apply Hexpected; [now intros a I ?%sound |]. intros w. now apply mean_reward. }
    destruct (some_term_is_at_most_the_mean (adversary steps) fst
                (fun x => expected (snd x) + - (bound + eps) * opt_star beta (snd x)) 0
                (fair_adversary steps)) as (x & [? ?]%sound & ?).
    - change (mean (adversary steps)
                   (fun I => expected I + - (bound + eps) * opt_star beta I) <= 0).
      rewrite mean_plus, mean_scale. rewrite plus_INR in earned.
      pose proof (mean_opt_star steps) as optimum. rewrite S_INR in optimum.
      assert (0 <= bound) by nra.
      apply (Rmult_le_compat_l (bound + eps)) in optimum; [| lra].
      rewrite <- Hbound in *. nra.
    - exists (snd x). split; [easy | lra].
  Qed.
End Rents.

Theorem chain_ceiling : chain_ceiling_statement.
Proof. exact chain_holds. Qed.
