(** The machine against the shadow. Summed over the three first lags, it earns G(3) times
    the shadow's reward, less a loss at each interruption. *)

From Storybound Require Export HoldBookings HoldMargins.

Section Credit.
  Variables (beta : R) (lengths : list nat) (I : instance).
  Hypotheses (Hbeta : 0 < beta < 1) (short : incl lengths [1; 2; 3]%nat) (HI : valid lengths I).
  Notation shadow := (shadow beta I).
  Notation spare := (spare beta I).
  Notation ran := (ran beta I).
  Notation plain_at t := (plain (before beta I t)).
  Notation filler_at t := (filler (before beta I t)).
  Let shadow_len := shadow_len beta lengths I short HI.

  Lemma hold_lag_is_uniform t :
    forall f, sum (below 3) (fun draw => f (hold_lag beta draw I t)) = sum (below 3) f.
  Proof.
    induction t; [easy |]. intros f. cbn [hold_lag]. destruct (shadow t) as [j |] eqn:Hj; [| easy].
    rewrite (IHt (fun g => f (next_lag (len I@j) g))).
    destruct (shadow_len t j Hj) as [-> | [-> | ->]]; cbn; lra.
  Qed.

  (** * A second unit that is not on a spare step falls short, and the first provides for that *)

  Definition shortfall (t j : nat) : R :=
    if (len I@j =? 2) && (ran t j =? 1) && negb (spare t) then value I@j * beta ^ (t + 2) else 0.

  (** The steps for which a job that begins at [t] is sure to be interrupted. *)
  Definition pause (t : nat) : nat :=
    match plain_at (S t), shadow (S t) with Some _, Some i => len I@i | _, _ => 0 end.

  Definition provision (t j : nat) : R :=
    if (len I@j =? 2) && (ran t j =? 0) && negb (holds beta I (S t))
    then value I@j * beta ^ (t + pause t + 3) else 0.

  Lemma shortfalls_are_provided_for T :
    sum (below T) (fun t => of_job (shortfall t) (shadow t)) <=
    sum (below T) (fun t => of_job (provision t) (shadow t)).
  Proof.
    rewrite !(sum_by_job I) by now intros t j [[] _]%shadow_unfinished.
    apply sum_le. intros j _. pose proof (valid_value lengths I j HI).
    set (due t := if is_job (shadow t) j then shortfall t j else 0).
    set (saved t := if is_job (shadow t) j then provision t j else 0).
    assert (nonneg : forall t, In t (below T) -> 0 <= saved t).
    { intros t _. unfold saved, provision. destruct is_job; [destruct andb |]; try lra.
      apply Rmult_le_pos, pow_le; lra. }
    destruct (at_most_one_term T due
                (fun t => shadow t = Some j /\ len I@j = 2 /\ ran t j = 1 /\ spare t = false)%nat)
      as [-> | (t & ? & (Ht & two & second & ordinary) & ->)].
    - intros t. unfold due, shortfall.
      destruct (is_job_spec (shadow t) j), (spare t); compare_nats; auto.
    - intros s t (Hs & _ & ? & _) (_ & _ & ? & _) ?%(ran_after _ _ _ _ _ Hs). lia.
    - now apply sum_nonneg.
    - destruct (unit_of_shadow beta I t j 0) as (u & earlier & Hu & first); [lia |].
      apply Rle_trans with (saved u); [| apply term_le_sum, in_below; [easy | lia]].
      assert (holds beta I (S u) = false /\ (S u + pause u <= t)%nat) as [interrupted ?].
      { unfold holds, pause. destruct (plain_at (S u)) as [k |] eqn:Hk; [| split; [easy | lia]].
        replace k with j in * by (apply plain_spec in Hk as []; congruence).
        destruct (is_job_spec (shadow (S u)) j) as [held | other].
        - rewrite (same_unit beta I t (S u) j) in ordinary by (rewrite ?ran_runs; congruence).
          unfold HoldStatements.spare in ordinary. now rewrite Hk in ordinary.
        - split; [easy |]. destruct (shadow (S u)) as [i |] eqn:Hi; [| lia].
          apply (interruption_lasts beta I u j); congruence || easy. }
      unfold due, saved, shortfall, provision.
      rewrite Ht, Hu, two, first, second, ordinary, interrupted.
      cbn [is_job]. rewrite !Nat.eqb_refl. apply Rmult_le_compat_l, pow_falls; [easy.. | lia].
  Qed.

  (** * Step by step *)

  (** The loss of the plain job that begins at [t], if it is interrupted. *)
  Definition loss_at (t : nat) : R :=
    match plain_at (S t), shadow (S t) with
    | Some j, Some i =>
      if i =? j then 0 else loss beta (len I@i) (value I@j) (value I@i) (worth I (filler_at (S t)))
    | _, _ => 0
    end.

  Definition net_of_loss (t : nat) : R := beta ^ t * (worth I (shadow t) - loss_at t).

  Let excess t :=
    sum (below 3) (counted beta I t) + of_job (shortfall t) (shadow t)
    - of_job (provision t) (shadow t) - G beta 3 * net_of_loss t.

  Ltac open_table :=
    unfold G, loss; cbn -[nth before Rmult Rplus Rminus]; rewrite ?pow_add; cbn [pow].

  Let ordinary_step t : spare t = false -> plain_at (S t) = None -> excess t = 0.
  Proof.
    intros ordinary none. unfold excess, net_of_loss, loss_at, counted, shortfall, provision.
    rewrite none, ordinary. destruct (shadow t) as [j |] eqn:Hj; [| cbn; ring].
    destruct (shadow_unfinished _ _ _ _ Hj) as [_ ?]. cbn [of_job]. unfold earns.
    destruct (shadow_len t j Hj) as [-> | [two | ->]]; [open_table; ring | | open_table; ring].
    assert (ran t j <> O).
    { intros first. enough (plain_at (S t) = Some j) by congruence. now apply plain_spec. }
    rewrite two. replace (ran t j) with 1%nat by lia. open_table. ring.
  Qed.

  Let plain_pair t j : plain_at (S t) = Some j -> excess t + excess (S t) = 0.
  Proof.
    intros Hj. destruct (proj1 (plain_spec _ _ _ _) Hj) as (Ht & ordinary & two & first).
    assert (is_spare : spare (S t) = true) by (apply spare_spec; eauto).
    assert (none : plain_at (S (S t)) = None).
    { destruct (plain_at (S (S t))) eqn:H; [| easy].
      apply plain_spec in H as (_ & ? & _). congruence. }
    unfold excess, net_of_loss, loss_at, counted, shortfall, provision, pause, holds, earns.
    rewrite none, Hj, Ht, ordinary, is_spare.
    destruct (spare_step beta I t j Hj) as (i & _ & _ & [[-> _] | (Hi & _ & Hbetter & ?)]).
    - cbn [of_job is_job]. rewrite ran_runs, two, first, !Nat.eqb_refl by easy. open_table. ring.
    - rewrite Hi. cbn [of_job is_job]. rewrite two, first, (ran_before_arrival _ _ (S t) i) by lia.
      destruct (Nat.eqb_spec i j) as [-> |]; [now elim (better_asym I j j) |].
      destruct (shadow_len _ i Hi) as [-> | [-> | ->]]; open_table; field; nra.
  Qed.

  Let excess_cancels T : sum (below T) excess + (if spare T then excess T else 0) = 0.
  Proof.
    induction T as [| t IH]; [apply Rplus_0_r |]. rewrite sum_S. destruct (spare (S t)) eqn:next.
    - rewrite (spare_apart _ _ _ next) in IH. apply spare_spec in next as [j ?%plain_pair]. lra.
    - destruct (spare t) eqn:ordinary; [lra |]. rewrite ordinary_step; [lra | easy |].
      unfold HoldStatements.spare in next. now destruct plain.
  Qed.

  Lemma machine_against_shadow T : (deadline I <= T)%nat ->
    G beta 3 * sum (below T) net_of_loss <=
    sum (below 3) (fun draw => reward beta I (hold beta draw I)).
  Proof.
    intros HT. apply Rle_trans with (sum (below T) (fun t => sum (below 3) (counted beta I t))).
    - generalize (excess_cancels T) (shortfalls_are_provided_for T).
      rewrite spare_before_deadline by easy. unfold excess.
      rewrite !sum_minus, sum_plus, sum_scale_l. lra.
    - rewrite (sum_ext _ _ _ (fun t _ => eq_sym (hold_lag_is_uniform t _))), sum_swap.
      apply sum_le. intros draw ?%in_below. now apply (reward_at_least_counted _ _ lengths).
  Qed.
End Credit.
