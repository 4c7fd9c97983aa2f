(** The two chains of five nodes, and the exact ratios, where an algorithm meets a chain. *)

From Storybound Require Import ExactStatements ChainCeiling Ring SpareGuarantee ThreeModes Sums.

(** A node's length, its pays for the lengths 2 and 3, its rent, its share of the law, and for each
    of its equally likely successors the growth of the pays. *)
Record row := Row { length_of : nat; of_two : R; of_three : R; rent_of : R; share : R;
                    steps_of : list (nat * R) }.

Definition chain_of (rows : list row) : chain :=
  let at_node q := nth q rows (Row 0 0 0 0 0 []) in
  let step q r := find (fun step => fst step =? r) (steps_of (at_node q)) in {|
    size := length rows;
    in_use := [2; 3]%nat;
    move q r := if step q r then / INR (length (steps_of (at_node q))) else 0;
    law q := share (at_node q);
    released q := length_of (at_node q);
    rent q := rent_of (at_node q);
    pay q l := if l =? 2 then of_two (at_node q) else of_three (at_node q);
    growth q r := match step q r with Some (_, factor) => factor | None => 1 end
  |}.

Ltac each_case :=
  repeat match goal with
         | H : In _ (nodes _) |- _ => cbn in H
         | H : In _ (in_use _) |- _ => cbn in H
         | H : _ = _ \/ _ |- _ => destruct H as [<- | H]
         | H : False |- _ => destruct H
         end.

(** Splits the conditions on given rows into inequalities, and proves the linear ones. *)
Ltac inequalities :=
  repeat (intros; each_case; split); intros; each_case; try easy; cbn in *; auto; try lra.

Section FiveNodes.
  Variables (b : R) (lengths : list nat).
  Hypotheses (Hb : 0 < b < 1) (two : In 2%nat lengths) (three : In 3%nat lengths).

  (** The growths are constants where that is enough for this range. *)
  Definition low_chain : chain := chain_of [
    Row 2 20 20 (20 - 20 * b) (3 / 13) [(1%nat, b)];
    Row 3 (20 * b) (16 + 15 * b) (20 * b) (4 / 13) [(2%nat, 23 / 32); (4%nat, 9 / 16)];
    Row 2 (12 + 10 * b) (12 + 10 * b) 0 (2 / 13) [(1%nat, 108 / 100 * b); (3%nat, 61 / 100)];
    Row 3 (20 * / b - 20) (44 - 20 * b) 24 (1 / 13) [(4%nat, b)];
    Row 3 (20 - 20 * b) 20 0 (3 / 13) [(0%nat, 1)]].

  Lemma low_chain_holds : 6 / 10 <= b <= 64 / 100 -> none_beats b lengths (low b 3).
  Proof.
    intros range. assert (b * / b = 1) by (field; lra). assert (25 / 16 <= / b <= 5 / 3) by nra.
    replace (low b 3) with (chain_bound b low_chain).
    - apply chain_ceiling; [easy |]. inequalities; nra.
    - unfold chain_bound, low, worth_released. cbn. field. repeat split; nra.
  Qed.

  Let a := 1 - b + 2 * b ^ 2.
  Let g := 1 + 2 * b ^ 2.
  Let d := 1 + b ^ 2 + b ^ 3.
  Let e := 2 * b ^ 4 - b ^ 2 + b - 1.

  Definition high_chain : chain := chain_of [
    Row 2 a (b ^ 2 * g) ((1 - b) * a + e) (2 / 8) [(1%nat, b)];
    Row 3 (b * a) d (b * a - e) (2 / 8) [(2%nat, b)];
    Row 3 (b ^ 2 * a) (b * d) e (2 / 8) [(0%nat, b); (3%nat, b)];
    Row 3 (b ^ 3 * a) g ((1 - b) * g + b * a - e) (1 / 8) [(4%nat, b)];
    Row 3 (b ^ 4 * a) (b * g) (b * g - a) (1 / 8) [(0%nat, b)]].

  Lemma high_chain_holds : 0 <= e -> none_beats b lengths (high b).
  Proof.
    intros range. unfold e in range.
    assert (falling : forall i, 0 < b ^ S i < b ^ i).
    { intros i. pose proof (pow_lt b i (proj1 Hb)). simpl. nra. }
    assert (large : 4 / 5 <= b).
    { apply Rnot_lt_le. intros ?. assert (b ^ 2 <= 16 / 25) by nra.
      assert (2 * b ^ 4 - b ^ 2 <= 7 / 25 * b ^ 2) by (pose proof (falling 1%nat); nra). lra. }
    assert (slowly : forall i, 4 / 5 * b ^ i <= b ^ S i).
    { intros i. pose proof (falling i). simpl in *. nra. }
    (* With these, each inequality is linear in the powers of [b]. *)
    generalize (falling 1%nat) (falling 2%nat) (falling 3%nat) (falling 4%nat) (falling 5%nat)
               (falling 6%nat) (slowly 1%nat) (slowly 2%nat) (slowly 3%nat) (slowly 4%nat).
    clear falling slowly. intros.
    assert (0 <= (1 - b) * (2 * b ^ 5 + b ^ 4 - 1)) by (apply Rmult_le_pos; lra).
    replace (high b) with (chain_bound b high_chain).
    - apply chain_ceiling; [easy |]. unfold high_chain, a, g, d, e. inequalities.
    - unfold chain_bound, worth_released, high, high_chain, a, g, d, e. cbn.
      field. repeat split; lra.
  Qed.
End FiveNodes.

Theorem low_is_exact : low_is_exact_statement.
Proof.
  intros beta k lengths Hbeta suited short long range. split; [now apply spare_guarantee |].
  destruct (Rle_lt_dec (beta + beta ^ 2) 1) as [small | large].
  - destruct k as [| [| [| m]]], suited; try lia.
    rewrite <- ring_bound by easy. now apply chain_ceiling, ring_passes.
  - destruct range as [| [-> ?]]; [lra |]. apply low_chain_holds; try easy. nra.
Qed.

Theorem high_is_exact : high_is_exact_statement.
Proof.
  intros beta lengths Hbeta short two three range. split; [eauto using three_modes_attain |].
  apply high_chain_holds; try easy. lra.
Qed.
