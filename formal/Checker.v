(** A checker for guarantee files, in exact fractions, with a proof that it is sound. *)

From Coq Require Import QArith Qreals.
From Storybound Require Import Lotteries LagGuarantee.
Open Scope R_scope.

(** * A file *)

Record file_plan := Plan { routes : list (Q * route); mixtures : list (list (Q * nat)) }.

(** [plans] pairs each length with its plan. *)
Record file_mode := Mode { lag_weights : list (Q * nat); plans : list (nat * file_plan) }.

(** The route that meets these lags, and returns to the first. *)
Definition through (path : list nat) : option nat -> route :=
  Route (fun d => nth d path (hd O path)).

Definition real {A} (X : list (Q * A)) : lottery A := map (fun x => (Q2R (fst x), snd x)) X.

Section Checker.
  Variables (beta bound : Q) (lengths : list nat) (file : list file_mode).

  Definition mode_of (m : nat) : file_mode := nth m file (Mode [] []).
  Definition plan_of (m l : nat) : file_plan :=
    match find (fun entry => fst entry =? l) (plans (mode_of m)) with
    | Some (_, found) => found
    | None => Plan [] []
    end.
  Definition after_of (m l d : nat) : list (Q * nat) := nth (d - 1) (mixtures (plan_of m l)) [].

  Definition design_of : design :=
    Design (length file) (fun m => real (lag_weights (mode_of m)))
           (fun m l => real (routes (plan_of m l))) (fun m l d => real (after_of m l d)).

  (** * Fractions, reduced at each step to keep them short *)

  Definition qsum {A} (xs : list A) (f : A -> Q) : Q :=
    fold_right (fun x rest => Qred (f x + rest)) 0%Q xs.
  Definition qmean {A} (X : list (Q * A)) (f : A -> Q) : Q := qsum X (fun x => fst x * f (snd x))%Q.
  Definition qodds {A} (X : list (Q * A)) (test : A -> bool) : Q :=
    qsum (filter (fun x => test (snd x)) X) fst.
  Fixpoint qpow (n : nat) : Q := match n with O => 1 | S n => beta * qpow n end%Q.

  Lemma Q2R_zero : Q2R 0 = 0.
  Proof. unfold Q2R. simpl. lra. Qed.

  Lemma Q2R_one : Q2R 1 = 1.
  Proof. unfold Q2R. simpl. lra. Qed.

  Lemma qsum_real {A} (xs : list A) f g : (forall x, Q2R (f x) = g x) -> Q2R (qsum xs f) = sum xs g.
  Proof.
    intros H. induction xs as [| x xs IH]; [apply Q2R_zero |].
    change (Q2R (Qred (f x + qsum xs f)) = g x + sum xs g).
    now rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus, H, IH.
  Qed.

  Lemma qmean_real {A} (X : list (Q * A)) f g :
    (forall a, Q2R (f a) = g a) -> Q2R (qmean X f) = mean (real X) g.
  Proof.
    intros H. unfold mean, real. rewrite sum_map. apply qsum_real. intros. now rewrite Q2R_mult, H.
  Qed.

  Lemma qodds_real {A} (X : list (Q * A)) test : Q2R (qodds X test) = odds (real X) test.
  Proof.
    unfold qodds, odds, mean, real. rewrite (qsum_real _ _ (fun x => Q2R (fst x))) by easy.
    rewrite sum_filter, sum_map. apply sum_ext. intros. simpl. destruct test; ring.
  Qed.

  Lemma qpow_real n : Q2R (qpow n) = Q2R beta ^ n.
  Proof. induction n; simpl; [apply Q2R_one | now rewrite Q2R_mult, IHn]. Qed.

  Lemma nonneg_real x : Qle_bool 0 x = true -> 0 <= Q2R x.
  Proof. rewrite <- Q2R_zero. now intros ?%Qle_bool_imp_le%Qle_Rle. Qed.

  Lemma less_real x y : negb (Qle_bool y x) = true -> Q2R x < Q2R y.
  Proof. intros H. apply Qlt_Rlt, Qnot_le_lt. intros E%Qle_bool_iff. now rewrite E in H. Qed.

  (** * The conditions, one by one *)

  Definition all_below (n : nat) (test : nat -> bool) : bool := forallb test (below n).

  Lemma all_below_sound n test : all_below n test = true -> forall i, (i < n)%nat -> test i = true.
  Proof. intros H i ?%in_below. now apply (proj1 (forallb_forall _ _) H). Qed.

  Definition is_lottery {A} (X : list (Q * A)) (test : A -> bool) : bool :=
    forallb (fun x => Qle_bool 0 (fst x) && test (snd x)) X && Qeq_bool (qsum X fst) 1.

  Lemma is_lottery_sound {A} (X : list (Q * A)) test (P : A -> Prop) :
    (forall a, test a = true -> P a) -> is_lottery X test = true ->
    fair (real X) /\ always (real X) P.
  Proof.
    intros HP [each total%Qeq_bool_eq%Qeq_eqR]%andb_prop. rewrite forallb_forall in each.
    repeat split.
    - intros ? (x & <- & []%each%andb_prop)%in_map_iff. now apply nonneg_real.
    - unfold real. rewrite sum_map, <- Q2R_one, <- total. symmetry. now apply qsum_real.
    - intros ? (x & <- & []%each%andb_prop)%in_map_iff. auto.
  Qed.

  Definition is_legal (l : nat) (r : route) : bool :=
    (lag_at r l =? lag_at r 0) &&
    all_below l (fun d => lag_at r d + (if books_at r d then l else 0) <=? lag_at r (S d) + 1).

  Lemma is_legal_sound l r : is_legal l r = true -> legal_route l r.
  Proof.
    intros [?%Nat.eqb_eq steps]%andb_prop. split; [easy |].
    now intros d ?%(all_below_sound _ _ steps)%Nat.leb_le.
  Qed.

  Definition is_mixed (X : list (Q * route)) (d : nat) (Y : list (Q * nat)) : bool :=
    let met := map (fun x => lag_at (snd x) d) X in
    let due := flat_map (fun y => map snd (lag_weights (mode_of (snd y)))) Y in
    let mixed x := qmean Y (fun m => qodds (lag_weights (mode_of m)) (fun y => y =? x)) in
    forallb (fun x => Qeq_bool (qodds X (fun r => lag_at r d =? x)) (mixed x))
            (nodup Nat.eq_dec (met ++ due)).

  Lemma odds_absent {A} (X : list (Q * A)) key x :
    ~ In x (map (fun y => key (snd y)) X) -> odds (real X) (fun a => key a =? x) = 0.
  Proof.
    intros absent. apply sum_zero. intros ? (y & <- & Hy)%in_map_iff. simpl.
    compare_nats; [elim absent; apply in_map_iff; eauto | ring].
  Qed.

  Lemma is_mixed_sound X d Y : is_mixed X d Y = true -> lag_is_mixed design_of (real X) d (real Y).
  Proof.
    unfold is_mixed. rewrite forallb_forall. set (listed := _ ++ _). intros H x.
    destruct (in_dec Nat.eq_dec x listed) as [present | absent].
    - apply (nodup_In Nat.eq_dec), H, Qeq_bool_eq, Qeq_eqR in present.
      rewrite <- qodds_real, present. apply qmean_real. intros. apply qodds_real.
    - rewrite (odds_absent X (fun r => lag_at r d))
        by (contradict absent; now apply in_or_app; left).
      symmetry. apply sum_zero. intros ? (y & <- & Hy)%in_map_iff. simpl.
      rewrite (odds_absent _ (fun lag => lag)); [ring |].
      contradict absent. apply in_or_app. right. apply in_flat_map. eauto.
  Qed.

  Definition qrate (m l d : nat) : Q :=
    qsum (below l) qpow *
    qmean (routes (plan_of m l)) (fun r => if books_at r d then qpow (lag_at r d) else 0%Q).

  Lemma qrate_real m l d : Q2R (qrate m l d) = rate (Q2R beta) design_of m l d.
  Proof.
    unfold qrate, rate. rewrite Q2R_mult. f_equal; [apply qsum_real, qpow_real |].
    apply qmean_real. intros r. destruct books_at; [apply qpow_real | apply Q2R_zero].
  Qed.

  Definition plan_passes (m l : nat) : bool :=
    let X := routes (plan_of m l) in
    is_lottery X (is_legal l) && is_mixed X 0 [(1%Q, m)] &&
    all_below (l - 1) (fun d => is_lottery (after_of m l (S d)) (fun next => next <? length file) &&
                                is_mixed X (S d) (after_of m l (S d))) &&
    all_below l (fun j =>
      Qle_bool 0 (qsum (below (S j)) (fun d => qpow d * (qrate m l d - bound))%Q)).

  Definition passes : bool :=
    negb (Qle_bool beta 0) && negb (Qle_bool 1 beta) && Qle_bool 0 bound && (0 <? length file) &&
    is_lottery (lag_weights (mode_of 0)) (fun _ => true) &&
    all_below (length file) (fun m => forallb (plan_passes m) lengths).

  Theorem checker_is_sound : passes = true -> keeps (Q2R beta) lengths design_of (Q2R bound).
  Proof.
    unfold passes. rewrite !andb_true_iff, Nat.ltb_lt.
    intros (((((low%less_real & high%less_real) & ?%nonneg_real) & ?) & first) & all).
    rewrite Q2R_zero in low. rewrite Q2R_one in high.
    assert (each : forall m l, (m < length file)%nat -> In l lengths -> plan_passes m l = true).
    { intros m l Hm%(all_below_sound _ _ all). now apply forallb_forall. }
    apply lag_guarantee; try easy.
    - split; [easy |]. split; [now apply (is_lottery_sound _ _ (fun _ => True)) in first |].
      intros m l Hm Hl. specialize (each m l Hm Hl).
      apply andb_prop in each as [[[legal begins%is_mixed_sound]%andb_prop later]%andb_prop _].
      apply (is_lottery_sound _ _ _ (is_legal_sound l)) in legal.
      do 2 (split; [apply legal |]). split; [unfold certain; now rewrite <- Q2R_one |].
      intros [| d] Hd; [lia |].
      apply all_below_sound with (i := d), andb_prop in later as [mix ?%is_mixed_sound]; [| lia].
      split; [| easy]. revert mix. apply is_lottery_sound. intros ?. apply Nat.ltb_lt.
    - intros m l j Hm Hl Hj. specialize (each m l Hm Hl). apply andb_prop in each as [_ sums].
      apply (all_below_sound _ _ sums), nonneg_real in Hj. erewrite <- qsum_real; [exact Hj |].
      intros d. cbv beta. now rewrite Q2R_mult, Q2R_minus, qpow_real, qrate_real.
  Qed.
End Checker.
