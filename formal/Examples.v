(** The definitions accept what they should, and refuse what they should. *)

From Storybound Require Import Instances Greedy.
Open Scope R_scope.

Definition long_alone : instance := [Job 0 3 1].
Definition long_then_short : instance := [Job 0 3 1; Job 1 1 1000].

Definition starts (times : list nat) : schedule := nth_error times.

Example both_are_valid : valid [1; 3]%nat long_alone /\ valid [1; 3]%nat long_then_short.
Proof.
  split; split.
  - intros j [<- | []]. simpl. repeat split; auto; lra.
  - intros i j [<- | []] ?. now replace i with O by lia.
  - intros j [<- | [<- | []]]; simpl; repeat split; auto; lra.
  - intros [| [| i]] j [<- | [<- | []]]; simpl; lia.
Qed.

Example back_to_back_is_legal : legal long_then_short (starts [0; 3]%nat).
Proof.
  split.
  - intros [| [| []]] t [= <-]; simpl; auto.
  - intros [| [| []]] [| [| []]] s t ? [= <-] [= <-]; simpl; lia.
Qed.

Example back_to_back_earns : reward (1 / 2) long_then_short (starts [0; 3]%nat) = 507 / 4.
Proof. unfold reward. simpl. lra. Qed.

Example overlap_is_illegal : ~ legal long_then_short (starts [0; 2]%nat).
Proof.
  intros [_ apart]. specialize (apart 0 1 0 2 ltac:(easy) eq_refl eq_refl)%nat. simpl in *. lia.
Qed.

Example early_start_is_illegal : ~ legal long_then_short (starts [1; 0]%nat).
Proof. intros [released _]. destruct (released 1 0 eq_refl)%nat as [_ H]. simpl in H. lia. Qed.

Example greedy_is_an_algorithm : online [1; 3]%nat greedy.
Proof. apply greedy_is_online. Qed.

(** Starts the first job at once, but only if no other will ever come. *)
Definition clairvoyant : algorithm :=
  fun I => match I with [x] => starts [arrival x] | _ => starts [] end.

Example clairvoyant_is_legal I : legal I (clairvoyant I).
Proof.
  destruct I as [| x []]; split; try (now intros []).
  - intros [| []] t [= <-]. simpl. auto.
  - now intros [| []] [| []].
Qed.

Example clairvoyant_is_not_online : ~ online [1; 3]%nat clairvoyant.
Proof.
  intros [_ causal]. destruct both_are_valid as [alone both].
  destruct (causal long_alone long_then_short O alone both eq_refl O) as [H _].
  discriminate (H eq_refl).
Qed.

Example the_papers_lengths_meet_both_theorems k :
  In k [1%nat; k] /\ forall l, In l [1%nat; k] -> Nat.divide l k.
Proof.
  split; [simpl; auto |]. intros l [<- | [<- | []]]; [apply Nat.divide_1_l | reflexivity].
Qed.

Example all_lengths_up_to_k_meet_the_strict_ceiling k : (3 <= k)%nat ->
  In k (seq 1 k) /\ In (k - 1)%nat (seq 1 k) /\ (0 < k - 1 < k)%nat /\ ~ Nat.divide (k - 1) k.
Proof. intros Hk. rewrite !in_seq. repeat split; try lia. intros [[| [| q]] ?]; lia. Qed.

Example c_at_three : c (1 / 2) 3 = 7 / 12.
Proof. unfold c. simpl. lra. Qed.

(** The mean in the guarantee is an expectation in the sense of the randomized ceiling. *)
Example a_mean_is_an_expectation lengths (earned : nat -> instance -> R) k : (1 <= k)%nat ->
  expectation lengths earned (fun I => sum (below k) (fun draw => earned draw I) / INR k).
Proof.
  intros Hk%lt_0_INR terms bound _ each.
  apply Rle_trans with (sum (below k) (fun _ => bound) / INR k).
  - eapply Rle_trans, Rmult_le_compat_r, sum_le;
      [| now apply Rlt_le, Rinv_0_lt_compat | intros draw _; apply (each draw)].
    rewrite sum_swap, <- sum_scale_r. apply sum_le. intros. rewrite sum_scale_l. lra.
  - rewrite sum_const. apply Req_le. field. lra.
Qed.
