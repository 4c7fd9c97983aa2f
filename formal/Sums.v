(** Finite sums. *)

From Coq Require Export Lia Lra.
From Storybound Require Export Statements.

(** Splits on every comparison of naturals in the goal. *)
Ltac compare_nats :=
  repeat match goal with
         | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
         | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
         | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b)
         end; cbn [andb orb negb].

Lemma in_below n i : In i (below n) <-> (i < n)%nat.
Proof. unfold below. rewrite in_seq. lia. Qed.

Lemma below_S n : below (S n) = below n ++ [n].
Proof. apply seq_S. Qed.

Section OverLists.
  Context {A : Type}.
  Implicit Types (xs : list A) (f g : A -> R).

  Lemma sum_app xs ys f : sum (xs ++ ys) f = sum xs f + sum ys f.
  Proof. induction xs; simpl; lra. Qed.

  Lemma sum_le xs f g : (forall x, In x xs -> f x <= g x) -> sum xs f <= sum xs g.
  Proof. induction xs; simpl; intros; [lra | apply Rplus_le_compat; auto]. Qed.

  Lemma sum_ext xs f g : (forall x, In x xs -> f x = g x) -> sum xs f = sum xs g.
  Proof. induction xs; simpl; intros; [lra | f_equal; auto]. Qed.

  Lemma sum_zero xs f : (forall x, In x xs -> f x = 0) -> sum xs f = 0.
  Proof. induction xs; simpl; intros H; [| rewrite H, IHxs by auto]; lra. Qed.

  Lemma sum_nonneg xs f : (forall x, In x xs -> 0 <= f x) -> 0 <= sum xs f.
  Proof. intros. rewrite <- (sum_zero xs (fun _ => 0)) by auto. now apply sum_le. Qed.

  Lemma sum_plus xs f g : sum xs (fun x => f x + g x) = sum xs f + sum xs g.
  Proof. induction xs; simpl; lra. Qed.

  Lemma sum_minus xs f g : sum xs (fun x => f x - g x) = sum xs f - sum xs g.
  Proof. induction xs; simpl; lra. Qed.

  Lemma sum_scale_l xs a f : sum xs (fun x => a * f x) = a * sum xs f.
  Proof. induction xs; simpl; lra. Qed.

  Lemma sum_scale_r xs a f : sum xs (fun x => f x * a) = sum xs f * a.
  Proof. induction xs; simpl; lra. Qed.

  Lemma term_le_sum xs f x : (forall y, In y xs -> 0 <= f y) -> In x xs -> f x <= sum xs f.
  Proof.
    intros Hf (before & after & ->)%in_split. rewrite sum_app. simpl.
    assert (0 <= sum before f) by (apply sum_nonneg; auto with datatypes).
    assert (0 <= sum after f) by (apply sum_nonneg; auto with datatypes). lra.
  Qed.

  Lemma sum_filter xs test f :
    sum (filter test xs) f = sum xs (fun x => if test x then f x else 0).
  Proof. induction xs as [| x]; simpl; [| destruct (test x); simpl]; lra. Qed.

  Lemma sum_map {B} (h : B -> A) ys f : sum (map h ys) f = sum ys (fun y => f (h y)).
  Proof. induction ys; simpl; lra. Qed.

  Lemma sum_flat_map {B} (h : B -> list A) ys f :
    sum (flat_map h ys) f = sum ys (fun y => sum (h y) f).
  Proof. induction ys; simpl; rewrite ?sum_app; lra. Qed.
End OverLists.

Lemma sum_swap {A B} (xs : list A) (ys : list B) f :
  sum xs (fun x => sum ys (f x)) = sum ys (fun y => sum xs (fun x => f x y)).
Proof. induction xs; simpl; [now rewrite sum_zero | now rewrite sum_plus, IHxs]. Qed.

(** * Sums over 0, ..., n - 1 *)

Lemma sum_S n f : sum (below (S n)) f = sum (below n) f + f n.
Proof. rewrite below_S, sum_app. simpl. lra. Qed.

Lemma sum_split m n f :
  sum (below (m + n)) f = sum (below m) f + sum (below n) (fun i => f (m + i)%nat).
Proof.
  induction n; [rewrite Nat.add_0_r; simpl | rewrite Nat.add_succ_r, !sum_S]; lra.
Qed.

Lemma sum_first n f : sum (below (S n)) f = f O + sum (below n) (fun i => f (S i)).
Proof. rewrite (sum_split 1 n). simpl. lra. Qed.

Lemma sum_const n a : sum (below n) (fun _ => a) = INR n * a.
Proof. induction n; [simpl | rewrite sum_S, S_INR]; lra. Qed.

Lemma sum_single n j f :
  (j < n)%nat -> (forall i, (i < n)%nat -> i <> j -> f i = 0) -> sum (below n) f = f j.
Proof.
  induction n; intros Hj Hf; [lia |]. rewrite sum_S. destruct (Nat.eq_dec j n) as [-> |].
  - rewrite sum_zero; [lra |]. intros i Hi%in_below. apply Hf; lia.
  - rewrite IHn, (Hf n); auto; lia || lra.
Qed.

(** A sum with at most one term is found by searching for that term. *)
Lemma sum_find n (test : nat -> bool) f :
  (forall i j, test i = true -> test j = true -> i = j) ->
  sum (below n) (fun i => if test i then f i else 0) =
  match find test (below n) with Some i => f i | None => 0 end.
Proof.
  intros unique. destruct (find test (below n)) as [j |] eqn:found.
  - apply find_some in found as [Hj%in_below passes].
    rewrite (sum_single n j), passes; auto.
    intros i _ Hi. destruct (test i) eqn:?; [elim Hi |]; auto.
  - apply sum_zero. intros i Hi. now rewrite (find_none _ _ found i Hi).
Qed.

(** Summation by parts. *)
Lemma falling_weights n w f :
  (forall i, (i < n)%nat -> 0 <= w i) -> (forall i, (S i < n)%nat -> w (S i) <= w i) ->
  (forall m, (m <= n)%nat -> 0 <= sum (below m) f) ->
  0 <= sum (below n) (fun i => w i * f i).
Proof.
  intros positive falling partial. destruct n; [simpl; lra |].
  assert (bound : forall m, (m <= n)%nat ->
            w m * sum (below (S m)) f <= sum (below (S m)) (fun i => w i * f i)).
  { induction m; intros Hm; [simpl; lra |]. rewrite !(sum_S (S m)).
    specialize (IHm ltac:(lia)). specialize (falling m ltac:(lia)).
    specialize (partial (S m) ltac:(lia)). nra. }
  eapply Rle_trans; [| now apply bound]. apply Rmult_le_pos; auto.
Qed.

(** Comparing sums of naturals, when one term has room to spare. *)
Lemma list_sum_gap (f g : nat -> nat) js j gap :
  (forall i, f i <= g i)%nat -> In j js -> (f j + gap <= g j)%nat ->
  (list_sum (map f js) + gap <= list_sum (map g js))%nat.
Proof.
  intros Hle (before & after & ->)%in_split Hj.
  assert (mono : forall l, (list_sum (map f l) <= list_sum (map g l))%nat).
  { induction l as [| i]; simpl; [| specialize (Hle i)]; lia. }
  rewrite !map_app, !list_sum_app. simpl. generalize (mono before) (mono after). lia.
Qed.

(** * Powers of the discount *)

Definition G (beta : R) (n : nat) : R := sum (below n) (pow beta).

Lemma pow_falls beta m n : 0 < beta < 1 -> (m <= n)%nat -> beta ^ n <= beta ^ m.
Proof.
  intros Hbeta. induction 1 as [| n]; simpl; [lra |].
  assert (0 < beta ^ n) by now apply pow_lt. nra.
Qed.

Lemma G_pos beta n : 0 < beta -> (1 <= n)%nat -> 0 < G beta n.
Proof.
  intros Hbeta Hn. apply Rlt_le_trans with (beta ^ 0); [simpl; lra |].
  apply term_le_sum; [intros; apply pow_le; lra | apply in_below; lia].
Qed.

Lemma earns_closed beta x t : earns beta x (Some t) = value x * beta ^ t * G beta (len x).
Proof. unfold G. rewrite <- sum_scale_l. apply sum_ext. intros. rewrite pow_add. ring. Qed.
