(** What a ratio forces on an algorithm that keeps it, with no measure theory.

    [forced F] stands for "every randomized algorithm that keeps [target] has a mean of [F] of at
    most 0". It holds the reason why: finitely many weighted cases, on which each deterministic
    algorithm falls short of [target] by [F] at least, up to any error that we choose. So if a
    positive constant is forced, those cases are a ceiling strictly below [target]. *)

From Storybound Require Export Sums Randomized.

Section Forced.
  Context {beta : R} {lengths : list nat} {target : R}.
  Implicit Types (F H : algorithm -> R).

  Definition shortfall (cases : list case) (A : algorithm) : R :=
    sum cases (fun x => weight x * (target - ratio_on beta A x)).

  Definition forced F : Prop :=
    forall eps, 0 < eps -> exists cases,
      (forall x, In x cases -> 0 <= weight x /\ sound_case beta lengths x) /\
      forall A, online lengths A -> F A <= shortfall cases A + eps.

  Lemma forced_always F : (forall A, online lengths A -> F A <= 0) -> forced F.
  Proof.
    intros always eps Heps. exists []. split; [easy |]. intros A HA%always.
    unfold shortfall. simpl. lra.
  Qed.

  Lemma forced_weaken {F} H : forced F -> (forall A, online lengths A -> H A <= F A) -> forced H.
  Proof.
    intros HF smaller eps (cases & sound & bound)%HF. exists cases. split; [easy |].
    intros A HA. generalize (smaller A HA) (bound A HA). lra.
  Qed.

  Lemma forced_plus {F H} : forced F -> forced H -> forced (fun A => F A + H A).
  Proof.
    intros HF HH eps Heps.
    destruct (HF (eps / 2)) as (xs & sound_xs & bound_xs); [lra |].
    destruct (HH (eps / 2)) as (ys & sound_ys & bound_ys); [lra |].
    exists (xs ++ ys). split; [intros x []%in_app_or; auto |]. intros A HA.
    generalize (bound_xs A HA) (bound_ys A HA). unfold shortfall. rewrite sum_app. lra.
  Qed.

  Definition reweigh (a : R) (x : case) : case := Case (a * weight x) (input x) (rival x).

  Lemma forced_scale {F} a : 0 <= a -> forced F -> forced (fun A => a * F A).
  Proof.
    intros [Ha | <-] HF; [| apply forced_always; intros; lra]. intros eps Heps.
    destruct (HF (eps / a)) as (cases & sound & bound); [now apply Rdiv_lt_0_compat |].
    exists (map (reweigh a) cases). split.
    - intros ? (x & <- & [? ?]%sound)%in_map_iff. split; [simpl; nra | easy].
    - intros A HA%bound. replace (shortfall _ A) with (a * shortfall cases A).
      + replace eps with (a * (eps / a)) by (field; lra). nra.
      + unfold shortfall. rewrite sum_map, <- sum_scale_l. apply sum_ext. intros.
        unfold ratio_on. simpl. ring.
  Qed.

  Lemma forced_unscale F a : 0 < a -> forced (fun A => a * F A) -> forced F.
  Proof.
    intros Ha HF. apply (forced_scale (/ a)) in HF; [| now apply Rlt_le, Rinv_0_lt_compat].
    apply (forced_weaken _ HF). intros. apply Req_le. field. lra.
  Qed.

  Lemma forced_sum {X} (xs : list X) (F : X -> algorithm -> R) :
    (forall x, In x xs -> forced (F x)) -> forced (fun A => sum xs (fun x => F x A)).
  Proof.
    induction xs; simpl; intros each; [apply forced_always; intros; lra |].
    apply forced_plus; auto.
  Qed.

  Lemma forced_limit F : (forall eps, 0 < eps -> forced (fun A => F A - eps)) -> forced F.
  Proof.
    intros near eps Heps.
    destruct (near (eps / 2) ltac:(lra) (eps / 2)) as (cases & sound & bound); [lra |].
    exists cases. split; [easy |]. intros A HA%bound. lra.
  Qed.

  (** The one rule that uses the ratio. *)
  Lemma forced_ratio I other : valid lengths I -> legal I other -> 0 < reward beta I other ->
    forced (fun A => target * reward beta I other - reward beta I (A I)).
  Proof.
    intros HI Hother positive eps Heps. exists [Case (reward beta I other) I other]. split.
    - intros x [<- | []]. split; [simpl; lra | easy].
    - intros A _. replace (shortfall _ A) with (target * reward beta I other - reward beta I (A I)).
      + lra.
      + unfold shortfall, ratio_on. simpl. field. lra.
  Qed.

  Lemma forced_absurdity a : 0 < a -> forced (fun _ => a) ->
    exists eta, 0 < eta /\ is_ceiling beta lengths (target - eta).
  Proof.
    intros Ha absurd. destruct (absurd (a / 2)) as (cases & sound & bound); [lra |].
    set (total := sum cases weight).
    assert (split_up : forall A, shortfall cases A =
              total * target - sum cases (fun x => weight x * ratio_on beta A x)).
    { intros. unfold total. rewrite <- sum_scale_r, <- sum_minus. apply sum_ext. intros. ring. }
    assert (Htotal : 0 < total).
    { assert (0 <= total) as [| none] by apply sum_nonneg, sound; [easy |].
      (* The algorithm that starts nothing has to fall short too. *)
      specialize (bound (fun _ _ => None) ltac:(easy)).
      rewrite split_up, <- none, sum_zero in bound; [lra |].
      intros. unfold ratio_on, reward at 1. rewrite sum_zero by easy. lra. }
    pose proof (Rinv_0_lt_compat _ Htotal).
    assert (inverse : / total * total = 1) by (field; lra).
    exists (/ total * (a / 2)). split; [nra |]. exists (map (reweigh (/ total)) cases).
    split; [split | split].
    - intros ? (x & <- & [? _]%sound)%in_map_iff. simpl. nra.
    - rewrite sum_map. simpl. now rewrite sum_scale_l.
    - now intros ? (x & <- & [_ ?]%sound)%in_map_iff.
    - intros A HA%bound. rewrite split_up in HA. rewrite sum_map.
      rewrite (sum_ext _ _ (fun x => / total * (weight x * ratio_on beta A x))), sum_scale_l
        by (intros; apply Rmult_assoc).
      replace (target - _) with (/ total * (total * target - a / 2)) by (field; lra).
      apply Rmult_le_compat_l; lra.
  Qed.
End Forced.

Arguments forced : clear implicits.

(** Errors that fall geometrically vanish. *)
Lemma small_power x eps : 0 <= x < 1 -> 0 < eps -> exists n, x ^ n <= eps.
Proof.
  intros Hx Heps. destruct (pow_lt_1_zero x) with (y := eps) as [n small]; [| easy |].
  - rewrite Rabs_pos_eq; lra.
  - exists n. generalize (small n (le_n n)) (Rle_abs (x ^ n)). lra.
Qed.
