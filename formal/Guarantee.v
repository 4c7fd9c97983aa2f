(** [phase] reaches c(k): its mean reward is exactly c(k) times that of opt*. *)

From Storybound Require Import Bookings Nesting Optimality.

(** * A unit rotates each block of [l] lags by one place *)

Section Rotation.
  Open Scope nat_scope.

  Lemma block_offset l q r : r < l -> (q * l + r) mod l = r.
  Proof. intros. rewrite Nat.add_comm, Nat.mod_add, Nat.mod_small; lia. Qed.

  Lemma rotate_in_block l q r :
    r < l -> rotate l (q * l + r) = q * l + (if r =? 0 then l - 1 else r - 1).
  Proof. intros. unfold rotate. rewrite block_offset by easy. compare_nats; lia. Qed.

  Lemma rotations l q r d : r < l -> d <= l ->
    Nat.iter d (rotate l) (q * l + r) = q * l + (if d <=? r then r - d else l + r - d).
  Proof.
    intros Hr. induction d; intros Hd; [simpl; lia |].
    change (Nat.iter (S d) ?f ?x) with (f (Nat.iter d f x)).
    rewrite IHd by lia. destruct (Nat.leb_spec d r); rewrite rotate_in_block; compare_nats; lia.
  Qed.

  Lemma in_some_block l x : 1 <= l -> exists q r, x = q * l + r /\ r < l.
  Proof.
    intros. exists (x / l), (x mod l).
    generalize (Nat.div_mod x l) (Nat.mod_upper_bound x l). lia.
  Qed.

  Lemma rotations_restore l x : 1 <= l -> Nat.iter l (rotate l) x = x.
  Proof.
    intros (q & r & -> & ?)%(in_some_block l x). rewrite rotations by lia. compare_nats; lia.
  Qed.

  Lemma one_unit_books l x d : d < l -> Nat.iter d (rotate l) x mod l = 0 -> d = x mod l.
  Proof.
    intros Hd. destruct (in_some_block l x) as (q & r & -> & ?); [lia |].
    rewrite rotations, !block_offset; compare_nats; lia.
  Qed.
End Rotation.

Lemma rotation_permutes l k f : (1 <= l)%nat -> Nat.divide l k ->
  sum (below k) (fun x => f (rotate l x)) = sum (below k) f.
Proof.
  intros Hl [q ->]. induction q; [easy |].
  rewrite Nat.mul_succ_l, !sum_split, IHq. f_equal. destruct l as [| m]; [lia |].
  rewrite sum_first, sum_S, Rplus_comm. f_equal; [apply sum_ext; intros r ?%in_below |];
    rewrite rotate_in_block by lia; f_equal; simpl; lia.
Qed.

(** The bookings at the lags 0, l, 2l, ... cover the next k steps once each. *)
Lemma bookings_tile beta x t k : (1 <= len x)%nat -> Nat.divide (len x) k ->
  sum (below k) (fun g => if g mod len x =? 0 then earns beta x (Some (t + g)%nat) else 0) =
  value x * beta ^ t * G beta k.
Proof.
  intros Hl [q ->]. unfold G. induction q; [simpl; ring |].
  rewrite Nat.mul_succ_l, !sum_split, IHq, Rmult_plus_distr_l. f_equal.
  rewrite (sum_single _ 0).
  - rewrite block_offset, <- sum_scale_l by lia. apply sum_ext. intros. rewrite !pow_add. ring.
  - lia.
  - intros r ? ?. rewrite block_offset by easy. now compare_nats.
Qed.

(** * Each draw gives an online algorithm *)

Section OneDraw.
  Variables (draw : nat) (I : instance).

  Lemma lag_at_unit t j : runs I t = Some j ->
    lag draw I t = Nat.iter (done I t j) (rotate (len I@j)) (lag draw I (unit_time I j 0)).
  Proof.
    apply (lag_follows_path I (lag draw I)
             (fun j d => Nat.iter d (rotate (len I@j)) (lag draw I (unit_time I j 0)))); clear.
    - intros t idle. simpl. now rewrite idle.
    - intros t j Ht first. simpl. now rewrite <- first, unit_time_of.
    - intros t j Ht on_path. simpl. now rewrite Ht, on_path.
    - intros t j [_ ?]%runs_pending. apply rotations_restore. lia.
  Qed.

  Lemma books_spec j t :
    books draw I j t = true <-> runs I t = Some j /\ (lag draw I t mod len I@j = 0)%nat.
  Proof.
    unfold books. now rewrite andb_true_iff, Nat.eqb_eq, <- (reflect_iff _ _ (is_job_spec _ _)).
  Qed.

  Lemma phase_sound : sound_bookings I (lag draw I) (books draw I).
  Proof.
    split.
    - now intros j t []%books_spec.
    - intros j s t [Hs at_s]%books_spec [Ht at_t]%books_spec. apply (unit_unique I s t j Hs Ht).
      rewrite (lag_at_unit s j Hs) in at_s. rewrite (lag_at_unit t j Ht) in at_t.
      apply one_unit_books in at_s, at_t; [congruence | now apply runs_pending.. ].
    - intros t. simpl. destruct (runs I t); [unfold rotate; compare_nats |]; lia.
    - intros j t [Ht divides]%books_spec. simpl. rewrite Ht. unfold rotate. compare_nats; lia.
  Qed.
End OneDraw.

Lemma lag_same_past draw I J t : same_past I J t -> lag draw I t = lag draw J t.
Proof.
  induction t; [easy |]. intros past. apply same_past_earlier with (s := t) in past; [| lia].
  simpl. rewrite <- (runs_same_past I J t), IHt by easy.
  destruct (runs I t) as [j |] eqn:Ht; [| easy]. now rewrite (runner_same_past I J t j).
Qed.

Lemma phase_online lengths draw : online lengths (phase draw).
Proof.
  apply (trailing_online lengths (lag draw) (books draw)); [auto using phase_sound |].
  intros I J t past. split; [now apply lag_same_past |]. intros j. rewrite !books_spec. intros [].
  now rewrite <- (runs_same_past I J), <- (lag_same_past draw I J), <- (runner_same_past I J t).
Qed.

(** * The reward *)

Section Reward.
  Variables (beta : R) (k : nat) (lengths : list nat) (I : instance).
  Hypotheses (HI : valid lengths I) (divides : forall l, In l lengths -> Nat.divide l k).

  Lemma runner_fits t j : runs I t = Some j -> (1 <= len I@j)%nat /\ Nat.divide (len I@j) k.
  Proof. intros [[] _]%runs_pending. eauto using valid_len, valid_allowed. Qed.

  Lemma lag_is_uniform t :
    forall f, sum (below k) (fun draw => f (lag draw I t)) = sum (below k) f.
  Proof.
    induction t; [easy |]. intros f. simpl. destruct (runs I t) as [j |] eqn:Ht; [| easy].
    rewrite (IHt (fun x => f (rotate (len I@j) x))).
    now apply rotation_permutes; apply (runner_fits t).
  Qed.

  (** What the booking made at step [t] earns, if the lag is then [g]. *)
  Definition booked_at (t g : nat) : R :=
    match runs I t with
    | Some j => if g mod len I@j =? 0 then earns beta I@j (Some (t + g)%nat) else 0
    | None => 0
    end.

  Lemma reward_by_bookings draw :
    reward beta I (phase draw I) = sum (below (horizon I)) (fun t => booked_at t (lag draw I t)).
  Proof.
    unfold reward. erewrite sum_ext by (intros; apply trailing_earns, phase_sound).
    rewrite sum_swap. apply sum_ext. intros t _. unfold booked_at. rewrite <- sum_over_runner.
    apply sum_ext. intros j _. unfold books. now destruct is_job.
  Qed.

  Lemma total_reward :
    sum (below k) (fun draw => reward beta I (phase draw I)) = G beta k * preemptive_reward I beta.
  Proof.
    erewrite sum_ext by (intros; apply reward_by_bookings).
    unfold preemptive_reward. rewrite sum_swap, <- sum_scale_l. apply sum_ext. intros t _.
    rewrite lag_is_uniform. unfold booked_at, value_run. destruct (runs I t) as [j |] eqn:Ht.
    - rewrite bookings_tile by now apply (runner_fits t). ring.
    - rewrite sum_zero by easy. ring.
  Qed.
End Reward.

Theorem guarantee : guarantee_statement.
Proof.
  intros beta k lengths Hbeta Hk divides. split; [apply phase_online |].
  intros I other HI Hother. rewrite (total_reward beta k lengths) by easy.
  pose proof (relaxation_is_optimal lengths I HI other Hother beta Hbeta).
  assert (0 < c beta k) by (apply Rdiv_lt_0_compat; [now apply G_pos | now apply lt_0_INR]).
  unfold c, G in *. nra.
Qed.
