(** Expectations over finite distributions. *)

From Storybound Require Export Sums LagStatements.

Section Means.
  Context {A : Type}.
  Implicit Types (X : lottery A) (f g : A -> R).

  Lemma mean_ext_on X P f g : always X P -> (forall a, P a -> f a = g a) -> mean X f = mean X g.
  Proof. intros HP H. apply sum_ext. intros x Hx. rewrite H; auto. Qed.

  Lemma mean_ext X f g : (forall a, f a = g a) -> mean X f = mean X g.
  Proof. intros H. apply sum_ext. intros. now rewrite H. Qed.

  Lemma mean_certain (a : A) f : mean (certain a) f = f a.
  Proof. unfold mean. simpl. ring. Qed.

  Lemma mean_scale X a f : mean X (fun x => a * f x) = a * mean X f.
  Proof. unfold mean. rewrite <- sum_scale_l. apply sum_ext. intros. ring. Qed.

  Lemma mean_plus X f g : mean X (fun a => f a + g a) = mean X f + mean X g.
  Proof. unfold mean. rewrite <- Sums.sum_plus. apply sum_ext. intros. ring. Qed.

  Lemma mean_zero X : mean X (fun _ => 0) = 0.
  Proof. apply sum_zero. intros. ring. Qed.

  Lemma mean_const X a : fair X -> mean X (fun _ => a) = a.
  Proof. intros [_ total]. unfold mean. rewrite sum_scale_r, total. ring. Qed.

  Lemma mean_le X P f g :
    fair X -> always X P -> (forall a, P a -> f a <= g a) -> mean X f <= mean X g.
  Proof. intros [weights _] HP H. apply sum_le. auto using Rmult_le_compat_l. Qed.

  Lemma mean_sum {B} X (ys : list B) (f : A -> B -> R) :
    mean X (fun a => sum ys (f a)) = sum ys (fun y => mean X (fun a => f a y)).
  Proof. unfold mean. rewrite <- sum_swap. apply sum_ext. intros. now rewrite sum_scale_l. Qed.

  Lemma mean_bind {B} (Y : lottery B) (next : B -> lottery A) f :
    mean (bind Y next) f = mean Y (fun b => mean (next b) f).
  Proof.
    unfold mean, bind. rewrite sum_flat_map. apply sum_ext. intros y _.
    rewrite sum_map, <- sum_scale_l. apply sum_ext. intros. simpl. ring.
  Qed.

  Lemma mean_image {B} (Y : lottery B) (h : B -> A) f :
    mean (bind Y (fun b => certain (h b))) f = mean Y (fun b => f (h b)).
  Proof. rewrite mean_bind. apply sum_ext. intros. now rewrite mean_certain. Qed.

  Lemma fair_intro X : (forall x, In x X -> 0 <= fst x) -> mean X (fun _ => 1) = 1 -> fair X.
  Proof. intros weights total. split; [easy |]. rewrite <- total. apply sum_ext. intros. ring. Qed.

  Lemma fair_certain (a : A) : fair (certain a).
  Proof. apply fair_intro; [intros x [<- | []]; simpl; lra | apply mean_certain]. Qed.

  Lemma always_certain (a : A) (P : A -> Prop) : P a -> always (certain a) P.
  Proof. now intros H x [<- | []]. Qed.
End Means.

Lemma always_bind {A B} (X : lottery A) (Y : A -> lottery B) P Q :
  always X P -> (forall a, P a -> always (Y a) Q) -> always (bind X Y) Q.
Proof.
  intros HP HQ ? (x & Hx & (y & <- & Hy)%in_map_iff)%in_flat_map. exact (HQ _ (HP x Hx) y Hy).
Qed.

Lemma fair_bind_on {A B} (X : lottery A) (Y : A -> lottery B) P :
  fair X -> always X P -> (forall a, P a -> fair (Y a)) -> fair (bind X Y).
Proof.
  intros HX HP HY. apply fair_intro.
  - intros ? (x & Hx & (y & <- & Hy)%in_map_iff)%in_flat_map.
    apply Rmult_le_pos; [now apply HX | now apply (HY _ (HP x Hx))].
  - rewrite mean_bind, (mean_ext_on X P _ (fun _ => 1)); auto using mean_const.
Qed.

Lemma fair_bind {A B} (X : lottery A) (Y : A -> lottery B) :
  fair X -> (forall a, fair (Y a)) -> fair (bind X Y).
Proof. intros. now apply fair_bind_on with (fun _ => True). Qed.

(** * Conditioning *)

Definition given {A} (X : lottery A) (test : A -> bool) : lottery A :=
  map (fun x => (fst x / odds X test, snd x)) (filter (fun x => test (snd x)) X).

Section Given.
  Context {A : Type} (X : lottery A) (test : A -> bool).

  Lemma mean_given f : odds X test <> 0 ->
    mean (given X test) f * odds X test = mean X (fun a => if test a then f a else 0).
  Proof.
    intros. unfold mean, given. rewrite sum_map, sum_filter, <- sum_scale_r.
    apply sum_ext. intros x _. simpl. destruct test; now field.
  Qed.

  Lemma always_given P : always X P -> always (given X test) (fun a => P a /\ test a = true).
  Proof. intros HP ? (x & <- & []%filter_In)%in_map_iff. simpl. auto. Qed.

  Hypothesis HX : fair X.

  Let terms_nonneg x : In x X -> 0 <= fst x * (if test (snd x) then 1 else 0).
  Proof. intros ?%HX. destruct test; lra. Qed.

  Lemma fair_given : odds X test <> 0 -> fair (given X test).
  Proof.
    intros possible. assert (0 <= odds X test) by apply sum_nonneg, terms_nonneg.
    apply fair_intro.
    - intros ? (x & <- & [?%HX _]%filter_In)%in_map_iff. apply Rle_mult_inv_pos; lra.
    - apply Rmult_eq_reg_r with (2 := possible). rewrite mean_given by easy. unfold odds. ring.
  Qed.

  Lemma mean_impossible f : odds X test = 0 -> mean X (fun a => if test a then f a else 0) = 0.
  Proof.
    intros none. apply sum_zero. intros x Hx.
    generalize (term_le_sum X _ x terms_nonneg Hx) (proj1 HX x Hx). unfold odds, mean in none.
    rewrite none. destruct (test (snd x)); [intros; replace (fst x) with 0 |]; lra.
  Qed.
End Given.

Lemma mean_by_cases {A} (X : lottery A) (key : A -> nat) : exists least, forall n f,
  (least <= n)%nat ->
  mean X f = sum (below n) (fun x => mean X (fun a => if key a =? x then f a else 0)).
Proof.
  exists (S (list_max (map (fun x => key (snd x)) X))). intros n f Hn.
  rewrite <- mean_sum. apply sum_ext. intros x Hx. f_equal.
  rewrite (sum_single n (key (snd x))), Nat.eqb_refl; [easy | | intros; now compare_nats; [lia |]].
  eapply Nat.le_lt_trans, Hn.
  apply (proj1 (Forall_forall _ _) (proj1 (list_max_le _ _) (le_n _))), in_map_iff. eauto.
Qed.

(** Draw a key as [Y] would, and then draw from [Y] given that key: that is a draw from [Y]. *)
Lemma total_probability {A B} (X : lottery A) (Y : lottery B) keyX keyY conditional f :
  (forall x, odds X (fun a => keyX a =? x) = odds Y (fun b => keyY b =? x)) ->
  (forall x, conditional x * odds Y (fun b => keyY b =? x) =
             mean Y (fun b => if keyY b =? x then f b else 0)) ->
  mean X (fun a => conditional (keyX a)) = mean Y f.
Proof.
  intros same_law bayes.
  destruct (mean_by_cases X keyX) as [m splitX], (mean_by_cases Y keyY) as [n splitY].
  rewrite (splitX (m + n)%nat), (splitY (m + n)%nat) by lia. apply sum_ext. intros x _.
  rewrite <- bayes, <- same_law. unfold odds. rewrite <- mean_scale. apply mean_ext.
  intros a. compare_nats; subst; ring.
Qed.
