(** If an allowed length [l] below [k] does not divide it, the best ratio is less than c(k).

    An algorithm that kept c(k) would have to give each of the trap's long jobs a uniform wait,
    and never idle. But then the waits of U and W are tied modulo [l], and two uniform waits
    cannot be. *)

From Storybound Require Import Forced Waits UniformWait Idling Trap.

(** * A statistic that tells the two waits apart *)

Section Statistic.
  Variable l : nat.
  Hypothesis Hl : l <> O.

  Definition on_grid (s : nat) : R := if s mod l =? 0 then 1 else 0.
  Definition crossing (s : nat) : R := on_grid (1 + s) - on_grid s.

  Lemma crossing_range s : -1 <= crossing s <= 1.
  Proof. unfold crossing, on_grid. compare_nats; lra. Qed.

  Lemma crossing_periodic r s : r mod l = s mod l -> crossing r = crossing s.
  Proof.
    intros same. unfold crossing, on_grid.
    now rewrite <- (Nat.add_mod_idemp_r 1 r), same, Nat.add_mod_idemp_r.
  Qed.

  Lemma crossings_differ k : ~ Nat.divide l k ->
    sum (below k) crossing + 1 <= sum (below k) (fun s => crossing (k + s)).
  Proof.
    assert (telescope : forall n, sum (below n) crossing = on_grid n - 1).
    { induction n as [| n IH]; [unfold on_grid; rewrite Nat.mod_0_l by easy; simpl; lra |].
      rewrite sum_S, IH. unfold crossing. simpl. lra. }
    rewrite <- Nat.mod_divide by easy. intros off. generalize (sum_split k k crossing).
    rewrite !telescope. unfold on_grid. compare_nats; easy || lra.
  Qed.
End Statistic.

(** * What the trap forces *)

Section Clash.
  Variables (beta : R) (k l : nat) (lengths : list nat).
  Hypotheses (Hbeta : 0 < beta < 1) (Hl : (2 <= l < k)%nat)
             (Hlong : In k lengths) (Hshort : In l lengths).

  Notation forced := (forced beta lengths (c beta k)).

  Let Hk : (2 <= k)%nat.
  Proof. lia. Qed.

  Let k_pos : 0 < INR k.
  Proof. apply lt_0_INR. lia. Qed.

  Lemma power_range n : 0 < beta ^ n <= 1.
  Proof. split; [now apply pow_lt | apply (pow_falls beta 0 n Hbeta), Nat.le_0_l]. Qed.

  Lemma c_at_most_one : c beta k <= 1.
  Proof.
    assert (H : sum (below k) (pow beta) <= INR k * 1).
    { rewrite <- sum_const. apply sum_le. intros. apply power_range. }
    assert (c beta k * INR k = sum (below k) (pow beta)) by (unfold c; field; lra). nra.
  Qed.

  (** The share of a long job that starts at [t]. *)
  Definition stake (t : nat) : R := beta ^ t - beta ^ (t + k).

  Lemma stake_range t : 0 < stake t <= 1.
  Proof.
    pose proof (pow_falls beta 1 k Hbeta ltac:(lia)). generalize (power_range t) (power_range k).
    unfold stake. rewrite pow_add. simpl in *. nra.
  Qed.

  Lemma forced_scaled_ratio I other : valid lengths I -> legal I other ->
    0 < (1 - beta) * reward beta I other ->
    forced (fun A => c beta k * ((1 - beta) * reward beta I other) -
                     (1 - beta) * reward beta I (A I)).
  Proof.
    intros HI Hother positive. eapply forced_weaken.
    - eapply (forced_scale (1 - beta)); [lra |]. apply (forced_ratio I other); easy || nra.
    - intros. lra.
  Qed.

  (** The least share of a step between U and W. *)
  Let least := step_share beta (k + k * l + k).

  (** Twice the test of whether a wait is k or more. *)
  Let late (wait : nat) : R := if wait <? k then 0 else 2.

  Section OneTrap.
    Variables (delta : R) (more : nat).
    Hypotheses (Hdelta : 0 < delta < 1)
               (Hmore : beta ^ finish k l more <= delta * (delta * stake k)).

    Let I0 := opening k.
    Let I1 := bait delta k l more.
    Let I2 := trap delta k l more.

    (** Each wait is taken on the first instance that has its job. *)
    Let p := wait_of k I0 0.
    Let u := wait_of k I1 1.
    Let w := wait_of k I2 (S (S (k + more))).

    (** The share that is left unused after P's start. *)
    Let unused (A : algorithm) : R := beta ^ p A - used beta I2 (A I2).

    Lemma P_is_late : late_and_long k lengths I0 0.
    Proof. destruct (opening_valid k l lengths Hl Hlong). unfold late_and_long. auto. Qed.

    Lemma U_is_late : late_and_long k lengths I1 1.
    Proof. destruct (bait_valid delta k l more lengths); easy || lra. Qed.

    Lemma W_is_late : late_and_long k lengths I2 (S (S (k + more))).
    Proof.
      unfold late_and_long, I2. rewrite trap_W.
      destruct (trap_valid delta k l more lengths); easy || lra.
    Qed.

    Let valid0 := proj1 P_is_late.
    Let valid1 := proj1 U_is_late.
    Let valid2 := proj1 W_is_late.

    Lemma waits_are_settled A : online lengths A ->
      p A = wait_from k 0 (A I1 0%nat) /\ p A = wait_from k 0 (A I2 0%nat) /\
      u A = wait_from k k (A I2 1%nat).
    Proof.
      intros HA. assert (before_W : forall j t, (t <= k)%nat ->
                           wait_from k t (A I1 j) = wait_from k t (A I2 j)).
      { intros j t Ht. apply (wait_is_settled lengths); try easy. intros x [<- | []]. simpl. nia. }
      rewrite <- !before_W by lia. enough (p A = wait_from k 0 (A I1 0%nat)) by easy.
      apply (wait_is_settled lengths A k I0); try easy. now intros x [<- | ->%repeat_spec].
    Qed.

    Lemma unused_nonneg A : online lengths A -> 0 <= unused A.
    Proof.
      intros HA. pose proof (proj1 HA _ valid2) as Hlegal.
      enough (used beta I2 (A I2) <= beta ^ p A) by (unfold unused; lra).
      destruct (waits_are_settled A HA) as (_ & -> & _).
      now apply used_at_most, (P_comes_first k lengths I2).
    Qed.

    Let tail_is_small : 0 < beta ^ finish k l more <= delta.
    Proof.
      pose proof (stake_range k). assert (delta * stake k <= 1) by nra.
      split; [apply power_range | nra].
    Qed.

    Lemma bait_forces : forced (fun A => c beta k - beta ^ u A - delta).
    Proof.
      pose proof (stake_range k). pose proof c_at_most_one. assert (0 < delta * stake k) by nra.
      pose proof (bait_rival_reward delta k l more Hl beta) as rival.
      apply (forced_unscale _ (delta * stake k)); [easy |]. eapply forced_weaken.
      - eapply (forced_plus (served_no_better beta k lengths Hbeta Hk Hlong _ _ P_is_late)).
        apply (forced_scaled_ratio I1 (bait_rival k l more) valid1); [now apply bait_rival_legal |].
        unfold I1. rewrite rival. change (share beta _ _) with (stake k). lra.
      - intros A HA. pose proof (proj1 HA _ valid1) as Hlegal. cbv beta. fold (p A).
        assert (used beta I1 (A I1) <= beta ^ p A).
        { destruct (waits_are_settled A HA) as (-> & _).
          now apply used_at_most, (P_comes_first k lengths I1). }
        assert (share beta (U delta k) (A I1 1%nat) <= stake k * beta ^ u A)
          by now apply (share_by_wait beta Hbeta k I1 (A I1) 1).
        unfold I1 in *. rewrite rival, bait_reward.
        change (share beta _ (Some k)) with (stake k). nra.
    Qed.

    Lemma trap_forces : forced (fun A =>
      (c beta k - beta ^ p A) + stake (k + k * l) * (c beta k - beta ^ w A) + unused A - 2 * delta).
    Proof.
      pose proof (stake_range (k + k * l)). pose proof c_at_most_one.
      pose proof (trap_rival_reward delta k l more Hl beta) as rival. eapply forced_weaken.
      - apply (forced_scaled_ratio I2 (trap_rival k l more) valid2); [now apply trap_rival_legal |].
        unfold I2. rewrite rival. change (share beta _ _) with (stake (k + k * l)). lra.
      - intros A HA. pose proof (proj1 HA _ valid2) as Hlegal.
        assert (share beta (U delta k) (A I2 1%nat) <= 1).
        { destruct (A I2 1%nat) as [s |]; [apply (stake_range s) | simpl; lra]. }
        assert (share beta (W k l) (A I2 (S (S (k + more)))) <= stake (k + k * l) * beta ^ w A).
        { generalize (share_by_wait beta Hbeta k I2 _ (S (S (k + more))) Hlegal).
          unfold w, wait_of, I2. now rewrite trap_W. }
        unfold unused, I2 in *. rewrite rival, trap_reward.
        change (share beta _ (Some _)) with (stake (k + k * l)). nra.
    Qed.

    (** Each of the three terms has a mean of 0 at least, so each is small. *)
    Lemma trap_forces_each :
      forced (fun A => c beta k - beta ^ p A - 2 * delta) /\
      forced (fun A => c beta k - beta ^ w A - 2 * delta / stake (k + k * l)) /\
      forced (fun A => unused A - 2 * delta).
    Proof.
      pose proof (stake_range (k + k * l)) as [Hstake _].
      pose proof (served_no_better beta k lengths Hbeta Hk Hlong _ _ P_is_late) as HP.
      pose proof (served_no_better beta k lengths Hbeta Hk Hlong _ _ W_is_late) as HW.
      apply (forced_scale _ (Rlt_le _ _ Hstake)) in HW. fold p in HP. fold w in HW. repeat split.
      - apply (forced_weaken _ (forced_plus trap_forces HW)). intros A ?%unused_nonneg. lra.
      - apply (forced_unscale _ _ Hstake), (forced_weaken _ (forced_plus trap_forces HP)).
        intros A ?%unused_nonneg. field_simplify; lra.
      - apply (forced_weaken _ (forced_plus trap_forces (forced_plus HP HW))). intros. lra.
    Qed.

    Lemma waits_are_tied A : online lengths A ->
      crossing l (k + u A) - crossing l (w A) <=
      late (p A) + late (u A) + late (w A) + 2 / least * unused A.
    Proof.
      intros HA. pose proof (proj1 HA _ valid2) as Hlegal. pose proof (unused_nonneg A HA).
      assert (Hleast : 0 < least) by now apply step_share_pos.
      assert (0 < 2 / least) by (apply Rdiv_lt_0_compat; lra).
      assert (2 / least * least = 2) by (field; lra).
      pose proof (crossing_range l (k + u A)). pose proof (crossing_range l (w A)).
      unfold late. compare_nats; try nra.
      destruct (waits_are_settled A HA) as (_ & Hp & Hu).
      assert (Hw : w A = wait_from k (k + k * l) (A I2 (S (S (k + more))))).
      { unfold w, wait_of, I2. now rewrite trap_W. }
      destruct (tied_or_idle delta k l more lengths) with (start := A I2)
        as [tied | (z & Hz & Hidle)]; try (easy || lra || congruence).
      - rewrite <- Hu, <- Hw in tied. apply crossing_periodic in tied; [nra | lia].
      - assert (used beta I2 (A I2) + step_share beta z <= beta ^ p A).
        { apply used_if_idle; try (easy || lia).
          rewrite Hp. now apply (P_comes_first k lengths I2). }
        assert (least <= step_share beta z) by now apply step_share_falls.
        assert (least <= unused A) by (unfold unused; lra). nra.
    Qed.
  End OneTrap.

  Lemma enough_fillers eps : 0 < eps -> exists more, beta ^ finish k l more <= eps.
  Proof.
    intros [more small]%(small_power beta); [| lra]. exists more.
    eapply Rle_trans, small. apply pow_falls; [easy | unfold finish; nia].
  Qed.

  Hypothesis Hoff : ~ Nat.divide l k.

  Lemma means_clash :
    uniform_mean k late + uniform_mean k (fun s => late s - crossing l (k + s)) +
    uniform_mean k (fun s => late s + crossing l s) + / INR k <= 0.
  Proof.
    unfold uniform_mean. rewrite sum_minus, sum_plus, (sum_zero _ late).
    - generalize (crossings_differ l ltac:(lia) k Hoff) (Rinv_0_lt_compat _ k_pos).
      unfold Rdiv. nra.
    - intros s Hs%in_below. unfold late. compare_nats; [easy | lia].
  Qed.

  Lemma nearly_absurd :
    exists K, forall delta, 0 < delta < 1 -> forced (fun _ => / INR k - K * delta).
  Proof.
    pose proof (nearly_uniform beta k lengths Hbeta Hk Hlong) as uniform.
    destruct (uniform late) as (KP & _ & HP).
    destruct (uniform (fun s => late s - crossing l (k + s))) as (KU & _ & HU).
    destruct (uniform (fun s => late s + crossing l s)) as (KW & _ & HW).
    exists (2 * KP + KU + 2 * KW / stake (k + k * l) + 4 / least). intros delta Hdelta.
    destruct (enough_fillers (delta * (delta * stake k))) as [more Hmore].
    { repeat apply Rmult_lt_0_compat; easy || apply stake_range. }
    destruct (trap_forces_each delta more Hdelta Hmore) as (forP & forW & no_idling).
    apply HP in forP; [| apply P_is_late]. apply HW in forW; [| now apply W_is_late].
    pose proof (bait_forces delta more Hdelta Hmore) as forU.
    apply HU in forU; [| now apply U_is_late].
    apply (forced_scale (2 / least)) in no_idling;
      [| apply Rle_mult_inv_pos; [lra | now apply step_share_pos]].
    apply (forced_weaken _ (forced_plus (forced_plus forP forU) (forced_plus forW no_idling))).
    intros A HA. generalize (waits_are_tied delta more Hdelta Hmore A HA) means_clash. lra.
  Qed.

  Lemma ceiling_below_c : exists eta, 0 < eta /\ is_ceiling beta lengths (c beta k - eta).
  Proof.
    apply (forced_absurdity (/ INR k)); [now apply Rinv_0_lt_compat |].
    destruct nearly_absurd as [K near]. apply forced_limit. intros eps Heps.
    pose proof (Rle_abs K). pose proof (Rabs_pos K). set (delta := eps / (Rabs K + eps + 1)).
    assert (0 < delta) by (apply Rdiv_lt_0_compat; lra).
    assert (delta * (Rabs K + eps + 1) = eps) by (unfold delta; field; lra).
    apply (forced_weaken _ (near delta ltac:(nra))). intros. nra.
  Qed.
End Clash.
