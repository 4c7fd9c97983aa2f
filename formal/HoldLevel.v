(** The shadow against a legal schedule: each plain job can claim enough to pay for itself.

    The claim is linear in the values, so it is proved level by level. Step by step, the balance
    keeps a reserve, on which a plain job at the next step may draw. *)

From Storybound Require Export HoldMargins Periods.

Section Claims.
  Variables (beta : R) (I : instance) (other : schedule).
  Hypotheses (Hbeta : 0 < beta <= 1 / 2) (Hlegal : legal I other).
  Notation shadow := (shadow beta I).
  Notation spare := (spare beta I).
  Notation plain_at t := (plain (before beta I t)).
  Notation filler_at t := (filler (before beta I t)).
  Notation rival := (rival_runs I other).
  Notation D := (above_filler beta).
  Notation gamma := (on_filler beta).

  (** Whether the legal schedule starts a job at [t] that arrives at [t]. *)
  Definition prompt (t : nat) : bool :=
    match rival t with Some k => arrival I@k =? t | None => false end.

  (** For values [x], what the plain job of step [t] claims at that step, and at the spare one. *)
  Definition first_claim (x : nat -> R) (t : nat) : R :=
    let v := of_job x (plain_at (S t)) in
    gamma * v + if prompt (S t) then (D - gamma) * (v - of_job x (filler_at (S t))) else 0.

  Definition second_claim (x : nat -> R) (t : nat) : R :=
    (of_job x (top beta I (S t)) - of_job x (plain_at (S t))) *
    match holds beta I (S t), prompt (S t) with
    | true, true => -1
    | false, false => of_job (fun i => 1 - beta ^ len I@i) (shadow (S t))
    | _, _ => 0
    end.

  Definition claim (x : nat -> R) (t : nat) : R :=
    if spare (S t) then beta ^ t * first_claim x t + beta ^ S t * second_claim x t else 0.

  Definition balance (T : nat) (x : nat -> R) : R :=
    sum (below T) (fun t =>
      beta ^ t * (of_job x (shadow t) - (1 - gamma) * of_job x (rival t)) - claim x t).

  Lemma balance_is_linear T : is_linear (balance T).
  Proof.
    intros x y z a H. unfold balance. rewrite <- sum_scale_l, <- sum_plus. apply sum_ext.
    assert (each : forall choice, of_job z choice = of_job x choice + a * of_job y choice).
    { intros []; simpl; [apply H | ring]. }
    intros t _. unfold claim, first_claim, second_claim. rewrite !each.
    destruct (spare (S t)), (prompt (S t)); ring.
  Qed.

  Section Level.
    Variable theta : R.
    Notation high := (high theta I).
    Notation price := (period_price beta theta I).
    Notation gain := (gain beta theta I).
    Notation above_price := (above_price beta theta I).
    Let discount : 0 < beta < 1. Proof. lra. Qed.
    Let high_cases := high_cases theta I.

    Let budget t := gamma * beta ^ t * of_job high (rival t).
    Let net t := of_job (above_price t) (shadow t) - of_job (above_price t) (rival t) + budget t.

    (** After step [t] the balance holds that step's budget. If the schedule ran no high job then,
        it holds what any high job that cannot be the next filler would earn above its price. *)
    Let reserve t amount :=
      budget t <= amount /\
      forall k, high k = 1 -> of_job high (rival t) = 0 ->
        (arrival I@k < t \/ shadow t = Some k /\ len I@k = 1)%nat -> above_price (S t) k <= amount.

    Let budget_nonneg t : 0 <= budget t.
    Proof.
      generalize (margins_in_order beta Hbeta) (pow_lt beta t). unfold budget.
      destruct (high_cases (rival t)) as [-> | ->]; nra.
    Qed.

    Let gain_bounds t : 0 <= gain t <= beta ^ t.
    Proof. generalize (period_price_bounds beta theta I discount t). unfold Periods.gain. lra. Qed.

    Let rival_above_price t : of_job (above_price t) (rival t) <= of_job high (rival t) * gain t.
    Proof.
      destruct (rival t) as [k |] eqn:Hk; simpl; [| lra].
      apply above_price_at_most; [easy | now apply rival_known in Hk as []].
    Qed.

    Let full_reserve t amount :
      budget t + (1 - of_job high (rival t)) * gain t <= amount -> reserve t amount.
    Proof.
      intros H. pose proof (gain_bounds t). split.
      - destruct (high_cases (rival t)) as [E | E]; rewrite E in H; lra.
      - intros k Hk missed passed. rewrite missed in H.
        assert (released : (arrival I@k <= t)%nat).
        { destruct passed as [| [[[] _]%shadow_unfinished _]]; lia. }
        apply (above_price_at_most beta theta I discount (S t)) in released. rewrite Hk in released.
        generalize (budget_nonneg t) (pow_falls beta t (S t) discount ltac:(lia)).
        unfold Periods.gain in H. lra.
    Qed.

    Let unblocked t : of_job high (shadow t) = busy beta theta I t ->
      budget t + (1 - of_job high (rival t)) * gain t <= net t.
    Proof.
      intros same. unfold net. rewrite shadow_above_price, same by easy.
      generalize (rival_above_price t) (period_price_eq beta theta I t). unfold busy, Periods.gain.
      destruct (high_cases (top beta I t)) as [-> | ->]; lra.
    Qed.

    (** Why a high job that the schedule ends at [t] is not the filler. *)
    Let passed_over t k :
      rival t = Some k -> prompt (S t) = true -> high k = 1 -> of_job high (filler_at (S t)) = 0 ->
      exists s, t = S s /\
        (rival s = Some k \/ arrival I@k < s \/ shadow s = Some k /\ len I@k = 1)%nat.
    Proof.
      unfold prompt. destruct (rival (S t)) as [n |] eqn:Hn; [| easy].
      intros Hk new%Nat.eqb_eq is_high low. destruct (rival_known I other Hlegal t k Hk).
      apply rival_spec in Hk as (start & Hk & ?); [| easy].
      destruct (le_lt_dec t start).
      2: { exists (t - 1)%nat. split; [lia | left]. apply rival_spec; [easy |].
           exists start. split; [easy | lia]. }
      assert (one : len I@k = 1%nat).
      { destruct (le_lt_dec (len I@k) 1); [lia |].
        enough (rival (S t) = Some k) by (replace n with k in * by congruence; lia).
        apply rival_spec; [easy |]. exists start. split; [easy | lia]. }
      destruct (le_lt_dec t (arrival I@k + 1)); [| exists (t - 1)%nat; lia].
      destruct (Nat.eq_0_gt_0_cases (ran beta I t k)) as [| (u & ? & Hu & _)%unit_of_shadow].
      - rewrite (best_is_high theta I _ _ k (filler_spec beta I t)) in low; [lra | easy.. ].
      - exists u. destruct (shadow_unfinished _ _ _ _ Hu) as [[] _]. split; [lia | auto].
    Qed.

    Let first_step t j amount :
      plain_at (S t) = Some j -> 0 <= amount -> (forall s, t = S s -> reserve s amount) ->
      beta ^ t * first_claim high t <= amount + net t.
    Proof.
      intros Hj solvent kept.
      destruct (proj1 (plain_spec _ _ _ _) Hj) as (Ht & ordinary & two & first).
      pose proof (unblocked t (f_equal _ (shadow_is_top _ _ _ ordinary))) as at_least.
      destruct (margins_in_order beta Hbeta) as [order small].
      pose proof (pow_lt beta t (proj1 Hbeta)).
      assert (0 <= beta ^ t * (D - gamma)) by nra.
      unfold first_claim. rewrite Hj. destruct (high_cases (Some j)) as [v | v]; rewrite v.
      { generalize (budget_nonneg t) (gain_bounds t) at_least.
        destruct (prompt (S t)), (high_cases (rival t)) as [-> | ->],
          (high_cases (filler_at (S t))) as [E | E]; rewrite ?E; lra. }
      assert (long : D * beta ^ t <= gain t).
      { generalize (period_outlasts beta theta I discount t j v
                      (shadow_unfinished _ _ _ _ Ht) first).
        rewrite two, pow_add. unfold Periods.gain. nra. }
      unfold budget in at_least.
      destruct (prompt (S t)) eqn:Hprompt, (high_cases (rival t)) as [o | o],
        (high_cases (filler_at (S t))) as [kappa | kappa];
        rewrite o in at_least; rewrite ?kappa; try lra.
      destruct (rival t) as [k |] eqn:Hk; [| simpl in o; lra].
      destruct (passed_over t k Hk Hprompt o kappa) as (s & -> & passed).
      destruct (kept s eq_refl) as [saved covers], (high_cases (rival s)) as [o' | o'].
      - destruct passed as [Hs | passed]; [rewrite Hs in o'; lra |].
        specialize (covers k o o' passed). unfold net, budget.
        rewrite shadow_above_price, Ht, Hk, v, o by easy. cbn [of_job]. nra.
      - unfold budget in saved. rewrite o' in saved. pose proof (gamma_eq beta Hbeta) as E.
        apply (f_equal (Rmult (beta ^ s))) in E. cbn [pow] in *. lra.
    Qed.

    Let second_step t j amount : plain_at (S t) = Some j ->
      net (S t) - beta ^ S t * second_claim high t <= amount -> reserve (S t) amount.
    Proof.
      intros Hj. destruct (proj1 (plain_spec _ _ _ _) Hj) as (Ht & ordinary & two & _).
      destruct (spare_step beta I t j Hj) as (i & Htop & rises%(high_rises theta) & step).
      unfold second_claim, holds. rewrite Hj, Htop. cbn [of_job].
      assert (high i = high j \/ high i = 1 /\ high j = 0) as [same | [w v]].
      { generalize (high_cases (Some i)) (high_cases (Some j)). simpl. lra. }
      { intros H. apply full_reserve. eapply Rle_trans; [apply unblocked | rewrite same in H; lra].
        unfold busy. rewrite Htop. now destruct step as [[-> _] | [-> _]]. }
      (* A period begins at the spare step, and no older job earns more than its price. *)
      assert (older : forall k u, (arrival I@k <= t <= u)%nat -> above_price u k <= 0).
      { intros k u [released ?%(pow_falls beta)]; [| easy].
        apply (above_price_at_most beta theta I discount u) in released.
        rewrite period_price_eq in released. unfold busy in released.
        rewrite <- shadow_is_top, Ht in released by easy. cbn [of_job] in released.
        rewrite v in released.
        generalize (high_cases (Some k)). simpl. nra. }
      assert (no_gain : prompt (S t) = false -> of_job (above_price (S t)) (rival (S t)) <= 0).
      { unfold prompt. destruct (rival (S t)) as [k |] eqn:Hk; [| simpl; lra].
        apply rival_known in Hk as []; [| easy]. intros ?%Nat.eqb_neq. apply older. lia. }
      pose proof (rival_above_price (S t)). pose proof (gain_bounds (S t)).
      pose proof (budget_nonneg (S t)).
      unfold net. rewrite shadow_above_price, w, v by easy.
      destruct step as [[held _] | (Hi & _ & _ & new)].
      - rewrite held. cbn [is_job of_job]. rewrite Nat.eqb_refl, v.
        destruct (prompt (S t)); intros covered; [apply full_reserve; lra |].
        specialize (no_gain eq_refl). split; [lra |].
        intros k _ _ [| []]; [pose proof (older k (S (S t)) ltac:(lia)); lra | congruence].
      - rewrite Hi. cbn [is_job of_job]. rewrite w. destruct (Nat.eqb_spec i j) as [-> |]; [lra |].
        destruct (prompt (S t)); intros covered; [apply full_reserve; lra |].
        specialize (no_gain eq_refl).
        pose proof (period_outlasts beta theta I discount (S t) i w (shadow_unfinished _ _ _ _ Hi)
                      (ran_before_arrival beta I (S t) i ltac:(lia))) as lasts.
        rewrite pow_add in lasts. unfold Periods.gain in covered. split; [lra |].
        intros k _ _ [| [Hk one]]; [pose proof (older k (S (S t)) ltac:(lia)); lra |].
        replace k with i in * by congruence. unfold Periods.above_price. rewrite w, new.
        rewrite one in covered. cbn [pow] in *. lra.
    Qed.

    Let kept T := sum (below T) (fun t => net t - claim high t).

    Let invariant t :
      (spare t = false -> 0 <= kept t /\ forall s, t = S s -> reserve s (kept t)) /\
      (spare t = true -> 0 <= kept t + beta ^ t * second_claim high (t - 1)).
    Proof.
      induction t as [| t [ordinary on_spare]]; [split; [split; [cbn; lra |] |]; easy |].
      unfold kept. rewrite sum_S. fold (kept t). unfold claim. split; intros next; rewrite next.
      - enough (H : reserve t (kept t + (net t - 0))).
        { split; [generalize (budget_nonneg t) (proj1 H); lra | now intros ? [= <-]]. }
        destruct (spare t) eqn:this.
        + apply spare_spec in this as [j Hj]. destruct t; [easy |]. apply (second_step t j _ Hj).
          specialize (on_spare eq_refl). replace (S t - 1)%nat with t in on_spare by lia. lra.
        + apply full_reserve. destruct (ordinary eq_refl).
          pose proof (unblocked t (f_equal _ (shadow_is_top _ _ _ this))). lra.
      - destruct (ordinary (spare_apart _ _ _ next)) as [solvent saved].
        apply spare_spec in next as [j Hj]. replace (S t - 1)%nat with t by lia.
        pose proof (first_step t j _ Hj solvent saved). lra.
    Qed.

    Lemma balance_at_level T : (deadline I <= T)%nat -> 0 <= balance T high.
    Proof.
      intros HT. destruct (proj1 (invariant T) (spare_before_deadline _ _ _ HT)) as [solvent _].
      pose proof (prices_cancel beta theta I discount other T Hlegal HT) as prices.
      apply Rle_trans with (1 := solvent). unfold kept, balance, net.
      rewrite !sum_minus, sum_plus. apply Rplus_le_compat_r.
      eapply Rle_trans; [apply Rplus_le_compat_r, prices |]. rewrite <- sum_plus.
      apply sum_le. intros t _. unfold budget. lra.
    Qed.
  End Level.

  Lemma claims_are_met lengths T :
    valid lengths I -> (deadline I <= T)%nat -> 0 <= balance T (fun j => value I@j).
  Proof.
    intros HI HT. apply (by_levels _ _ (map value I) (balance_is_linear T)).
    - intros j. eapply valid_value, HI.
    - intros j. destruct (nth_in_or_default j I (Job 0 0 0)) as [| ->]; auto using in_map.
    - intros theta _. now apply balance_at_level.
  Qed.
End Claims.
