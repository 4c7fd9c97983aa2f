(** [spare] is online, and keeps low(k) of opt*. *)

From Storybound Require Import Bookings Nesting Optimality Roles.

Lemma carried_same_past {T} (next : nat -> T -> T) first I J t :
  same_past I J t -> carried next first I t = carried next first J t.
Proof.
  induction t; [easy |]. intros past. apply same_past_earlier with (s := t) in past; [| lia].
  simpl. rewrite IHt, <- (runs_same_past I J t past) by easy.
  destruct (runs I t) eqn:Ht; [erewrite runner_same_past by eassumption |]; easy.
Qed.

Section Spare.
  Variables (n : nat) (lengths : list nat).
  Hypotheses (Hn : (2 <= n)%nat) (suited : forall l, In l lengths -> suits n l).

  Section OneInstance.
    Variable I : instance.
    Hypothesis HI : valid lengths I.

    Notation flag := (carried (next_flag n) O I).
    Notation role_at draw := (carried (next_role n) draw I).

    Lemma runner_suits t j : runs I t = Some j -> suits n (len I@j).
    Proof. intros [[] _]%runs_pending. eauto using valid_allowed. Qed.

    Lemma flag_small t : (flag t < n)%nat.
    Proof. induction t; simpl; [lia |]. destruct runs; auto using next_flag_small. Qed.

    Section OneDraw.
      Variable draw : role.
      Hypothesis Hdraw : is_role n draw.

      Lemma always_a_role t : is_role n (role_at draw t).
      Proof.
        induction t; simpl; [easy |].
        destruct (runs I t) eqn:Ht; eauto using next_is_role, runner_suits.
      Qed.

      Lemma role_at_unit t j : runs I t = Some j -> role_at draw t =
        Nat.iter (done I t j) (next_role n (len I@j)) (role_at draw (unit_time I j 0)).
      Proof.
        revert t j. apply (lag_follows_path I (role_at draw)
          (fun j d => Nat.iter d (next_role n (len I@j)) (role_at draw (unit_time I j 0)))).
        - intros t idle. cbn [carried]. now rewrite idle.
        - intros t j Ht first. cbn [Nat.iter nat_rect]. now rewrite <- first, unit_time_of.
        - intros t j Ht on_path. cbn [carried]. now rewrite Ht, on_path.
        - intros t j Ht. destruct (runs_pending I t j Ht) as [_ ?].
          apply whole_job_restores; eauto using runner_suits, always_a_role. lia.
      Qed.

      Lemma spare_books_at_unit j t : spare_books n draw I j t = true ->
        runs I t = Some j /\ role_books n (len I@j) (flag t) (role_at draw t) = true.
      Proof. intros [? ?]%andb_prop. now destruct (is_job_spec (runs I t) j). Qed.

      Lemma room_at_unit t j : runs I t = Some j ->
        (spare_lag n draw I t +
         (if role_books n (len I@j) (flag t) (role_at draw t) then len I@j else 0) <=
         S (spare_lag n draw I (S t)))%nat.
      Proof.
        intros Ht. unfold spare_lag. cbn [carried]. rewrite Ht.
        apply lag_leaves_room; eauto using runner_suits, always_a_role, flag_small.
      Qed.

      Lemma spare_sound : sound_bookings I (spare_lag n draw I) (spare_books n draw I).
      Proof.
        split.
        - now intros j t []%spare_books_at_unit.
        - intros j s t [Hs at_s]%spare_books_at_unit [Ht at_t]%spare_books_at_unit.
          destruct (one_unit_may_book n Hn _ _ (runner_suits t j Ht)
                      (always_a_role (unit_time I j 0))) as [unit only].
          rewrite (role_at_unit s j Hs) in at_s. rewrite (role_at_unit t j Ht) in at_t.
          apply (unit_unique I s t j Hs Ht).
          apply only in at_s, at_t; [congruence | now apply runs_pending.. ].
        - intros t. destruct (runs I t) as [j |] eqn:Ht; [apply room_at_unit in Ht; lia |].
          unfold spare_lag. cbn [carried]. rewrite Ht. lia.
        - intros j t [room%room_at_unit books]%spare_books_at_unit. now rewrite books in room.
      Qed.
    End OneDraw.

    Variable beta : R.
    Hypothesis Hbeta : 0 < beta < 1.

    Lemma roles_keep_masses t :
      forall f, by_mass n beta (fun draw => f (role_at draw t)) = by_mass n beta f.
    Proof.
      induction t as [| t IH]; [easy |]. intros f. cbn [carried].
      destruct (runs I t) as [j |] eqn:Ht; [| apply IH].
      rewrite (IH (fun r => f (next_role n (len I@j) r))).
      eauto using unit_keeps_masses, runner_suits.
    Qed.

    Definition share_at (t : nat) (r : role) : R :=
      match runs I t with Some j => booked_share n beta (len I@j) (flag t) r | None => 0 end.

    Lemma reward_by_shares draw : is_role n draw ->
      reward beta I (spare_from n draw I) =
      sum (below (horizon I)) (fun t => beta ^ t * value_run I t * share_at t (role_at draw t)).
    Proof.
      intros sound%spare_sound. unfold reward.
      rewrite (sum_ext _ _ _ (fun j _ => trailing_earns I _ _ sound beta j)), sum_swap.
      apply sum_ext. intros t _. transitivity (match runs I t with
        | Some j => beta ^ t * value I@j * booked_share n beta (len I@j) (flag t) (role_at draw t)
        | None => 0 end).
      - rewrite <- sum_over_runner. apply sum_ext. intros j _.
        unfold spare_books, booked_share, spare_lag. destruct is_job; [| easy].
        destruct role_books; cbn [andb]; rewrite ?earns_closed, ?pow_add; ring.
      - unfold value_run, share_at. destruct (runs I t); ring.
    Qed.

    Lemma reward_by_mass :
      G beta n * G beta (S n) * opt_star beta I <=
      by_mass n beta (fun draw => reward beta I (spare_from n draw I)).
    Proof.
      apply Rle_trans with (sum (below (horizon I)) (fun t =>
        beta ^ t * value_run I t * by_mass n beta (fun draw => share_at t (role_at draw t)))).
      - unfold opt_star. rewrite <- sum_scale_l. apply sum_le. intros t _. fold (value_run I t).
        rewrite roles_keep_masses, Rmult_comm. pose proof (value_run_nonneg lengths I HI t).
        unfold share_at, value_run in *. destruct (runs I t) as [j |] eqn:Ht; [| lra].
        apply Rmult_le_compat_l, unit_books_enough; eauto using runner_suits.
        apply Rmult_le_pos; [apply pow_le |]; lra.
      - unfold by_mass. erewrite sum_ext by (intros; symmetry; apply sum_scale_l).
        rewrite sum_swap. apply sum_le. intros draw ?%in_roles; [| easy].
        rewrite reward_by_shares, <- sum_scale_l by easy. apply sum_le. intros. lra.
    Qed.
  End OneInstance.

  Lemma spare_online draw : is_role n draw -> online lengths (spare_from n draw).
  Proof.
    intros Hdraw. apply (trailing_online lengths (spare_lag n draw) (spare_books n draw));
      [auto using spare_sound |].
    intros I J t past. unfold spare_lag, spare_books.
    rewrite <- !(carried_same_past _ _ I J t past), <- (runs_same_past I J t past).
    split; [easy |]. intros j. destruct (is_job_spec (runs I t) j); [| easy].
    now rewrite (runner_same_past I J t j).
  Qed.
End Spare.

Theorem spare_guarantee : spare_guarantee_statement.
Proof.
  intros beta [| n] lengths Hbeta [Hk suited]; [lia |]. assert (Hn : (2 <= n)%nat) by lia.
  unfold spare_attains_low, low. replace (S n - 2)%nat with (n - 1)%nat by lia.
  replace (S n - 1)%nat with n in * by lia. change span with G.
  pose proof (G_pos beta n (proj1 Hbeta) ltac:(lia)).
  pose proof (G_pos beta (S n) (proj1 Hbeta) ltac:(lia)).
  pose proof (total_mass n Hn beta Hbeta) as Htotal. unfold role_chance.
  set (total := sum (roles n) (role_mass n beta)) in *.
  assert (0 < total) by (pose proof (pos_INR (n - 1)); nra).
  assert (0 < / total) by now apply Rinv_0_lt_compat.
  split; [split | split].
  - intros r _. apply Rmult_le_pos; [now apply mass_nonneg | lra].
  - unfold Rdiv. rewrite sum_scale_r. now apply Rinv_r, Rgt_not_eq.
  - intros draw ?%in_roles; [now apply spare_online | easy].
  - intros I HI. pose proof (reward_by_mass n lengths Hn suited I HI beta Hbeta).
    replace (sum _ _)
      with (/ total * by_mass n beta (fun draw => reward beta I (spare_from n draw I)))
      by (unfold by_mass; rewrite <- sum_scale_l; apply sum_ext; intros; lra).
    replace (/ (_ + _)) with (/ total * (G beta n * G beta (S n))) by (rewrite Htotal; field; lra).
    nra.
Qed.
