(** Ways to regroup a sum over steps: by job, and by level of value. *)

From Storybound Require Export Instances.

Definition of_job (f : nat -> R) (choice : option nat) : R :=
  match choice with Some j => f j | None => 0 end.

Lemma sum_by_job I T (choice : nat -> option nat) (f : nat -> nat -> R) :
  (forall t j, choice t = Some j -> (j < length I)%nat) ->
  sum (below T) (fun t => of_job (f t) (choice t)) =
  sum (jobs I) (fun j => sum (below T) (fun t => if is_job (choice t) j then f t j else 0)).
Proof.
  intros exist. rewrite sum_swap. apply sum_ext. intros t _. symmetry.
  destruct (choice t) as [j |] eqn:Hj; [| now apply sum_zero].
  unfold jobs. rewrite (sum_single _ j); simpl; [now rewrite Nat.eqb_refl | eauto |].
  intros. compare_nats; congruence.
Qed.

Lemma at_most_one_term T f (P : nat -> Prop) :
  (forall t, f t = 0 \/ P t) -> (forall s t, P s -> P t -> ~ (s < t)%nat) ->
  sum (below T) f = 0 \/ exists t, (t < T)%nat /\ P t /\ sum (below T) f = f t.
Proof.
  intros support unique. induction T as [| T IH]; [now left |]. rewrite sum_S.
  destruct (support T) as [-> | HT], IH as [-> | (t & ? & Ht & ->)].
  - left. lra.
  - right. exists t. repeat split; auto. lra.
  - right. exists T. repeat split; auto. lra.
  - now elim (unique t T).
Qed.

(** * Levels *)

Definition at_level (theta : R) (x : nat -> R) (j : nat) : R :=
  if Rle_dec theta (x j) then 1 else 0.

Definition is_linear (L : (nat -> R) -> R) : Prop :=
  forall x y z a, (forall j, z j = x j + a * y j) -> L z = L x + a * L y.

Lemma least_above (values : list R) floor :
  (forall v, In v values -> v <= floor) \/
  exists least, In least values /\ floor < least /\
                forall v, In v values -> v <= floor \/ least <= v.
Proof.
  induction values as [| a values IH]; [now left |].
  destruct (Rle_lt_dec a floor), IH as [low | (least & ? & ? & lowest)].
  - left. intros v [<- |]; auto.
  - right. exists least. repeat split; simpl; auto. intros v [<- |]; auto.
  - right. exists a. repeat split; simpl; auto. intros v [<- |]; auto using Rle_refl.
  - right. exists (Rmin a least). repeat split; [apply Rmin_case; simpl; auto.. |].
    generalize (Rmin_l a least) (Rmin_r a least). intros ? ? v [<- | ?%lowest]; lra.
Qed.

(** Finitely many values, none negative, are a positive combination of their levels. *)
Lemma by_levels L x values :
  is_linear L -> (forall j, 0 <= x j) -> (forall j, x j = 0 \/ In (x j) values) ->
  (forall theta, 0 < theta -> 0 <= L (at_level theta x)) -> 0 <= L x.
Proof.
  intros Hlinear nonneg finite levels. set (over floor j := Rmax 0 (x j - floor)).
  assert (peel : forall n rest floor, (length rest < n)%nat -> 0 <= floor ->
                   (forall j, x j <= floor \/ In (x j) rest) -> 0 <= L (over floor)).
  { induction n as [| n IH]; [easy |]. intros rest floor few Hfloor among.
    destruct (least_above rest floor) as [low | (least & member & above & lowest)].
    - rewrite (Hlinear x x _ (-1)); [lra |]. intros j. unfold over.
      rewrite Rmax_left; [| destruct (among j) as [| ?%low]]; lra.
    - rewrite (Hlinear (over least) (at_level least x) _ (least - floor)).
      + apply Rplus_le_le_0_compat; [| apply Rmult_le_pos; [| apply levels]; lra].
        apply in_split in member as (front & back & ->). apply (IH (front ++ back)); [| lra |].
        * rewrite app_length in *. simpl in few. lia.
        * intros j. destruct (among j) as [| [-> |]%in_elt_inv]; auto; left; lra.
      + intros j. unfold over, at_level, Rmax.
        destruct (among j) as [| ?%lowest]; repeat destruct Rle_dec; lra. }
  rewrite (Hlinear (over 0) x x 0).
  - rewrite Rmult_0_l, Rplus_0_r. apply (peel (S (length values)) values); [lia | lra |].
    intros j. destruct (finite j); auto using Req_le.
  - intros j. specialize (nonneg j). unfold over. rewrite Rmax_right; lra.
Qed.
