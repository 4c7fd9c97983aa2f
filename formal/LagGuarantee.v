(** A design that meets its linear conditions keeps its bound on every instance. *)

From Storybound Require Import Routes Optimality.

Section Reward.
  Variables (beta bound : R) (lengths : list nat) (D : design).
  Variables (coin : lottery toss) (n : nat) (I : instance).
  Hypotheses (Hbeta : 0 < beta < 1) (HD : well_formed lengths D).
  Hypothesis Hmeets : meets beta lengths D bound.
  Hypotheses (Hcoin : follows_bayes lengths D coin) (HI : valid lengths I).
  Hypothesis Hn : (horizon I <= n)%nat.

  Let expect := mean (seeds D coin n).
  Let Husable := seeds_usable lengths D coin Hcoin n.

  (** Job [j] draws its mode from [X], and given the mode, its route from that mode's plan. *)
  Definition draws_from (X : lottery nat) (j : nat) : Prop :=
    mixture D X /\ forall f, expect (fun s => f (drawn s I j)) =
                             mean X (fun m => mean (plan D m (len I@j)) (fun r => f (m, r))).

  Lemma draw_is_fresh t j f : runs I t = Some j -> done I t j = O ->
    expect (fun s => f (drawn s I j)) =
    expect (fun s => mean coin (fun answer => f
      match innermost I t with
      | Some i => answer (Some (fst (drawn s I i), len I@i, done I t i)) (len I@j)
                         (lag_at (snd (drawn s I i)) (done I t i))
      | None => answer None (len I@j) (first_lag s)
      end)).
  Proof.
    intros Ht first. unfold expect. erewrite mean_ext by (intros; now rewrite (drawn_at _ _ t)).
    rewrite (toss_is_fresh lengths D coin Hcoin t n (fun s answer =>
      f (answer (place_at I t (state_at s I t)) (len I@j) (lag_now (state_at s I t))))).
    - apply mean_ext_on with (1 := Husable). intros s Hs. rewrite lag_in_nest by easy.
      unfold place_at. destruct innermost as [i |] eqn:Hi; [| easy].
      simpl. now rewrite picks_are_drawn by apply (innermost_half_done I t i Hi).
    - apply runs_before_horizon in Ht. lia.
    - intros s s' agree. now rewrite (state_before_tosses s s').
  Qed.

  (** By induction on the nesting: the lag that a job meets is distributed as its mixture. *)
  Lemma routes_follow_plans t :
    forall j, runs I t = Some j -> done I t j = O -> exists X, draws_from X j.
  Proof.
    induction t as [t IH] using lt_wf_ind. intros j Ht first.
    assert (Hl : In (len I@j) lengths) by (apply valid_allowed, (runs_pending I t j Ht); easy).
    pose proof (fun f => draw_is_fresh t j f Ht first) as fresh.
    destruct (innermost I t) as [i |] eqn:Hi.
    - apply innermost_half_done in Hi.
      destruct (unit_time_spec I t i 0 (proj1 Hi)) as (earlier & Hrun & Hfirst).
      destruct (IH _ earlier i Hrun Hfirst) as (X & [Xfair Xmodes] & law).
      assert (Hli : In (len I@i) lengths) by now apply valid_allowed, (begun_known I t), Hi.
      set (p (m : nat) := Some (m, len I@i, done I t i)).
      assert (arises : forall m, (m < modes D)%nat -> can_arise lengths D (p m)) by easy.
      exists (bind X (fun m => mixture_at D (p m))). split; [split |].
      + apply fair_bind_on with (2 := Xmodes); [easy |].
        intros m Hm%arises. now apply (mixture_at_place lengths).
      + apply always_bind with (1 := Xmodes).
        intros m Hm%arises. now apply (mixture_at_place lengths).
      + intros f. rewrite fresh, mean_bind. etransitivity.
        { apply (law (fun pick => mean coin (fun answer =>
                   f (answer (p (fst pick)) (len I@j) (lag_at (snd pick) (done I t i)))))). }
        apply mean_ext_on with (1 := Xmodes). intros m Hm. rewrite <- mean_offer. cbn [fst snd].
        apply (answer_is_offer lengths D HD coin Hcoin _ (fun r => lag_at r (done I t i))); auto.
        now apply HD.
    - exists (mixture_at D None). split; [now apply (mixture_at_place lengths) |].
      intros f. rewrite fresh, <- mean_offer.
      apply (answer_is_offer lengths D HD coin Hcoin _ first_lag); try easy.
      intros x. cbn [mixture_at]. rewrite mean_certain.
      apply (first_lag_law lengths D coin Hcoin n (fun y => if y =? x then 1 else 0)).
  Qed.

  Lemma job_draws j : (j < length I)%nat -> exists X, draws_from X j.
  Proof.
    intros Hj. destruct (unit_time_spec I (horizon I) j 0) as (_ & ? & ?).
    - rewrite finished_at_horizon by easy. now apply (valid_len lengths).
    - eauto using routes_follow_plans.
  Qed.

  Lemma sum_over_units j f : (j < length I)%nat ->
    sum (below (horizon I)) (fun t => if is_job (runs I t) j then f t (done I t j) else 0) =
    sum (below (len I@j)) (fun d => f (unit_time I j d) d).
  Proof.
    intros Hj. rewrite <- finished_at_horizon by easy.
    induction (horizon I) as [| T IH] in |- *; [easy |].
    rewrite sum_S, IH, done_S. destruct (is_job_spec (runs I T) j); [| lra].
    now rewrite sum_S, unit_time_of.
  Qed.

  Definition earns_in_mode (j m : nat) : R :=
    sum (below (len I@j)) (fun d => beta ^ unit_time I j d * rate beta D m (len I@j) d).

  Lemma expected_earnings X j : (j < length I)%nat -> draws_from X j ->
    expect (fun s => earns beta I@j (follow s I j)) = value I@j * mean X (earns_in_mode j).
  Proof.
    intros Hj [_ law].
    set (booked r t d := if books_at r d then earns beta I@j (Some (t + lag_at r d)%nat) else 0).
    set (total r := sum (below (len I@j)) (fun d => booked r (unit_time I j d) d)).
    transitivity (expect (fun s => total (snd (drawn s I j)))).
    - apply mean_ext_on with (1 := Husable). intros s Hs.
      etransitivity; [apply trailing_earns, follow_sound, Hs |].
      unfold total. rewrite <- sum_over_units by easy. apply sum_ext. intros t _.
      rewrite route_books_drawn. destruct (is_job_spec (runs I t) j); [| easy].
      now rewrite (lag_on_route s I Hs t j).
    - rewrite (law (fun pick => total (snd pick))), <- mean_scale. apply mean_ext. intros m.
      unfold total, earns_in_mode, rate. cbn [snd]. rewrite mean_sum, <- sum_scale_l.
      apply sum_ext. intros d _. rewrite <- !mean_scale. apply mean_ext. intros r.
      unfold booked. rewrite earns_closed, pow_add. unfold G. destruct books_at; ring.
  Qed.

  (** An interruption delays every later unit, so the early units weigh the most. *)
  Lemma mode_keeps_bound j m : (j < length I)%nat -> (m < modes D)%nat ->
    bound * sum (below (len I@j)) (fun d => beta ^ unit_time I j d) <= earns_in_mode j m.
  Proof.
    intros Hj Hm. assert (power : forall d, 0 < beta ^ d) by (intros; now apply pow_lt).
    enough (H : 0 <= sum (below (len I@j)) (fun d =>
      beta ^ unit_time I j d / beta ^ d * (beta ^ d * (rate beta D m (len I@j) d - bound)))).
    { rewrite (sum_ext _ _ (fun d => beta ^ unit_time I j d * rate beta D m (len I@j) d
                                     - bound * beta ^ unit_time I j d)) in H.
      - rewrite sum_minus, sum_scale_l in H. unfold earns_in_mode. lra.
      - intros d _. field. now apply Rgt_not_eq, power. }
    apply falling_weights.
    - intros d _. now apply Rlt_le, Rdiv_lt_0_compat.
    - intros d Hd. rewrite <- finished_at_horizon in Hd by easy.
      destruct (unit_time_spec I _ j _ Hd) as (_ & _ & next).
      destruct (unit_time_spec I (unit_time I j (S d)) j d) as [later _]; [lia |].
      replace (beta ^ unit_time I j d / beta ^ d) with (beta ^ S (unit_time I j d) / beta ^ S d)
        by (specialize (power d); simpl; field; lra).
      apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat | now apply pow_falls].
    - intros [| d] Hd; [simpl; lra |]. apply Hmeets; auto using valid_allowed.
  Qed.

  Lemma preemptive_reward_by_jobs :
    preemptive_reward I beta =
    sum (jobs I) (fun j => value I@j * sum (below (len I@j)) (fun d => beta ^ unit_time I j d)).
  Proof.
    rewrite (sum_ext (jobs I) _ (fun j => sum (below (horizon I)) (fun t =>
      if is_job (runs I t) j then value I@j * beta ^ t else 0))).
    - rewrite sum_swap. apply sum_ext. intros t _. rewrite sum_over_runner.
      unfold value_run. destruct runs; ring.
    - intros j Hj%in_jobs.
      now rewrite (sum_over_units j (fun t _ => value I@j * beta ^ t)), sum_scale_l.
  Qed.

  Theorem keeps_bound_of_relaxation :
    bound * preemptive_reward I beta <= expect (fun s => reward beta I (follow s I)).
  Proof.
    unfold expect, reward. rewrite preemptive_reward_by_jobs, mean_sum, <- sum_scale_l.
    apply sum_le. intros j Hj%in_jobs. destruct (job_draws j Hj) as [X HX].
    fold expect. rewrite (expected_earnings X j Hj HX). destruct HX as [[Xfair Xmodes] _].
    pose proof (mean_le X _ _ _ Xfair Xmodes (fun m => mode_keeps_bound j m Hj)) as H.
    rewrite mean_const in H by easy.
    apply (Rmult_le_compat_l _ _ _ (valid_value lengths I j HI)) in H.
    eapply Rle_trans, H. lra.
  Qed.
End Reward.

Theorem lag_guarantee : lag_guarantee_statement.
Proof.
  intros beta lengths D bound Hbeta Hbound HD Hmeets.
  split; [now apply coin_exists |]. split; [apply follow_online |]. intros coin n Hcoin.
  split; [now apply (seeds_fair lengths) |]. split; [now apply (seeds_usable lengths) |].
  intros I other HI Hother Hn. apply Rle_ge.
  eapply Rle_trans, (keeps_bound_of_relaxation beta bound lengths); try easy.
  now apply Rmult_le_compat_l, (relaxation_is_optimal lengths).
Qed.
