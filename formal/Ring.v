(** The periodic instance, as a chain of [m + 3] nodes in a ring. Its ceiling is low(m + 3). *)

From Storybound Require Import ExactStatements Sums.

(** As [compare_nats], but it drops each impossible case at once, as there are many. *)
Ltac compare_and_prune :=
  repeat (match goal with
          | |- context [if ?a <=? ?b then _ else _] => destruct (Nat.leb_spec a b)
          | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
          | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
          | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b)
          end; cbn [andb orb]; try lia).

Section Ring.
  Variables (beta : R) (m : nat).
  Hypothesis Hbeta : 0 < beta < 1.

  Notation k := (S (S (S m))).
  Notation short := (S (S m)).

  Definition follower (q : nat) : nat := if q =? short then O else S q.

  (** Node [m] releases the last short job. *)
  Definition ring : chain := {|
    size := k;
    in_use := [short; k];
    move q r := if r =? follower q then 1 else 0;
    law _ := / INR k;
    released q := if q <=? m then short else k;
    rent q := if q =? m then beta ^ 2 else if q =? S m then 1 - beta ^ 2 else 0;
    pay q l := if l =? k then 1 else if q <=? m then 1 else if q =? S m then beta else beta ^ 2;
    growth _ _ := beta
  |}.

  Lemma follower_is_node q : (q < k)%nat -> (follower q < k)%nat.
  Proof. unfold follower. compare_nats; lia. Qed.

  Lemma ring_step q f : (q < k)%nat ->
    sum (nodes ring) (fun r => move ring q r * f r) = f (follower q).
  Proof.
    intros ?%follower_is_node. unfold nodes. cbn [size move ring].
    rewrite (sum_single _ (follower q)); [| easy | intros]; compare_nats; easy || lra.
  Qed.

  (** Whether [steps] steps from node [q] take in node [p]. *)
  Definition covers (q steps p : nat) : bool :=
    (q <=? p) && (p <? q + steps) || (p + k <? q + steps).

  Lemma ring_rents steps : forall q, (q < k)%nat -> (steps <= k)%nat ->
    ahead ring (rent ring) steps q =
    (if covers q steps m then beta ^ 2 else 0) + (if covers q steps (S m) then 1 - beta ^ 2 else 0).
  Proof.
    unfold covers. induction steps as [| steps IH]; intros q Hq Hsteps; cbn [ahead].
    - compare_nats; lia || lra.
    - rewrite ring_step, IH by (auto using follower_is_node with arith).
      cbn [rent ring]. unfold follower.
      destruct (Nat.eqb_spec q short); compare_and_prune; lra.
  Qed.

  Let k_pos : 0 < INR k.
  Proof. apply lt_0_INR. lia. Qed.

  Lemma ring_passes lengths :
    beta + beta ^ 2 <= 1 -> In short lengths -> In k lengths -> passes_on beta ring lengths.
  Proof.
    intros small Hshort Hk. assert (0 < beta ^ 2 < beta) by nra. split; [split | split].
    - intros. now apply Rlt_le, Rinv_0_lt_compat.
    - unfold nodes. cbn [size law ring]. rewrite sum_const. field. lra.
    - now intros l [<- | [<- | []]].
    - intros q Hq%in_below. cbn [size ring] in Hq. split.
      + split; [intros; cbn [move ring]; compare_nats; lra |].
        rewrite <- (ring_step q (fun _ => 1)) by easy. apply sum_ext. intros. ring.
      + unfold nodes. cbn [size law move ring].
        assert (exists p, (p < k)%nat /\ follower p = q) as (p & Hp & <-).
        { unfold follower. destruct q; [exists short | exists q]; compare_nats; lia. }
        rewrite (sum_single _ p); [rewrite Nat.eqb_refl; ring | easy |].
        intros r ? ?. destruct (Nat.eqb_spec (follower p) (follower r)) as [same |]; [| ring].
        revert same. unfold follower. compare_nats; lia.
      + cbn [released in_use ring]. compare_nats; auto with datatypes.
      + cbn [rent ring]. compare_nats; lra.
      + intros l [<- | [<- | []]]; rewrite ring_rents by lia; cbn [pay ring]; unfold covers;
          compare_and_prune; lra.
      + now intros.
      + intros r l _ _. cbn [move growth pay ring]. unfold follower.
        destruct (Nat.eqb_spec q short); compare_and_prune; nra.
      + rewrite ring_step by easy. apply Rle_refl.
  Qed.

  Lemma ring_bound : chain_bound beta ring = low beta k.
  Proof.
    pose proof (G_pos beta short (proj1 Hbeta) ltac:(lia)).
    pose proof (G_pos beta k (proj1 Hbeta) ltac:(lia)). pose proof (pos_INR m).
    assert (rents : sum (below k) (rent ring) = 1).
    { rewrite !sum_S, sum_zero; [| intros q ?%in_below]; cbn [rent ring];
        compare_nats; lia || lra. }
    assert (worths : sum (below k) (worth_released beta ring) =
                     INR (S m) / G beta short + 2 / G beta k).
    { rewrite 2 sum_S, (sum_ext _ _ (fun _ => / G beta short)), sum_const; [| intros q ?%in_below];
        unfold worth_released; cbn [released pay ring]; change span with G;
        compare_and_prune; lra. }
    unfold chain_bound, nodes, low. cbn [size law ring Nat.sub]. change span with G.
    rewrite !sum_scale_l, rents, worths. rewrite (S_INR m). field. repeat split; nra.
  Qed.
End Ring.
