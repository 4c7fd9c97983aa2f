(** What one unit does to the roles of [spare]. *)

From Storybound Require Export ExactStatements Guarantee Sums.

Section Roles.
  Variable n : nat.
  Hypothesis Hn : (2 <= n)%nat.

  Definition suits (l : nat) : Prop := l = n \/ Nat.divide l (S n).

  Lemma suits_cases l : suits l ->
    divides_longest n l = true /\ (1 <= l)%nat /\ Nat.divide l (S n) \/
    divides_longest n l = false /\ l = n.
  Proof.
    intros Hl. assert (l <> O) by (destruct Hl as [| [q ?]]; lia). unfold divides_longest.
    destruct (Nat.eqb_spec (S n mod l) 0) as [E | E]; rewrite Nat.mod_divide in E by easy.
    - left. repeat split; [lia | easy].
    - right. now destruct Hl.
  Qed.

  Open Scope nat_scope.

  Definition is_role (r : role) : Prop :=
    match r with Regular i j => i <= n /\ j < n | Relief i => i <= n | Reserve p => p < n - 1 end.

  Lemma in_roles r : In r (roles n) -> is_role r.
  Proof.
    intros [(i & ?%in_below & [<- | (j & <- & ?%in_below)%in_map_iff])%in_flat_map
           | (p & <- & ?%in_below)%in_map_iff]%in_app_or; simpl; lia.
  Qed.

  Lemma count_down_rotates x : x < n -> count_down n x = rotate n x.
  Proof. intros. unfold count_down, rotate. rewrite Nat.mod_small by easy. compare_nats; lia. Qed.

  Lemma rotate_within l k x : 1 <= l -> Nat.divide l k -> x < k -> rotate l x < k.
  Proof.
    intros Hl [blocks ->]. destruct (in_some_block l x Hl) as (q & r & -> & ?). intros.
    assert (q < blocks) by nia. rewrite rotate_in_block by easy. compare_nats; nia.
  Qed.

  Ltac by_cases :=
    unfold in_place, count_down; compare_nats; cbn [role_lag is_role]; compare_nats.

  Lemma next_is_role l r : suits l -> is_role r -> is_role (next_role n l r).
  Proof.
    unfold next_role. intros [(-> & Hl & divides) | [-> _]]%suits_cases.
    - destruct r as [i j | i |]; simpl; [generalize (rotate_within l _ i Hl divides).. |]; lia.
    - destruct r; cbn [is_role]; by_cases; lia.
  Qed.

  Lemma next_flag_small l flag : flag < n -> next_flag n l flag < n.
  Proof. unfold next_flag. destruct divides_longest; compare_nats; lia. Qed.

  (** The steps from the old lag on were free, and those from the new lag on still are. *)
  Lemma lag_leaves_room l flag r : suits l -> is_role r -> flag < n ->
    role_lag n flag r + (if role_books n l flag r then l else 0) <=
    S (role_lag n (next_flag n l flag) (next_role n l r)).
  Proof.
    unfold next_role, next_flag, role_books. intros [(-> & Hl & divides) | [-> ->]]%suits_cases.
    - destruct r as [i j | i |]; cbn [is_role role_lag orb]; [..| compare_nats; lia].
      all: generalize (rotate_within l _ i Hl divides); unfold rotate.
      all: destruct (i mod l =? 0); compare_nats; lia.
    - destruct r; cbn [is_role role_lag orb]; by_cases; lia.
  Qed.

  (** * A role stays put, or it is a number in disguise that rotates as the lag of [phase] does *)

  Definition rotates_as (l : nat) (role_of : nat -> role) (range : nat) : Prop :=
    forall x, x < range ->
      rotate l x < range /\ next_role n l (role_of x) = role_of (rotate l x) /\
      forall flag, role_books n l flag (role_of x) = true -> x mod l = 0.

  Lemma rotates_modulo_n role_of :
    (forall x, x < n -> next_role n n (role_of x) = role_of (count_down n x) /\
                        forall flag, role_books n n flag (role_of x) = true -> x = 0) ->
    rotates_as n role_of n.
  Proof.
    intros H x Hx. destruct (H x Hx) as [-> books]. rewrite <- count_down_rotates by easy.
    repeat split; [unfold count_down; compare_nats; lia |]. rewrite Nat.mod_small; easy.
  Qed.

  Lemma in_disguise l r : suits l -> is_role r ->
    exists role_of range x, rotates_as l role_of range /\ x < range /\ r = role_of x.
  Proof.
    intros [(E & Hl & divides) | [E ->]]%suits_cases Hr.
    - assert (exists role_of x, x < S n /\ r = role_of x /\ forall y,
                next_role n l (role_of y) = role_of (rotate l y) /\
                forall flag, role_books n l flag (role_of y) = true -> y mod l = 0)
        as (role_of & x & ? & ? & ?).
      { unfold next_role, role_books. rewrite E. destruct r as [i j | i | p]; simpl in Hr;
          [exists (fun i => Regular i j), i | exists Relief, i | exists (fun _ => Reserve p), 0];
          repeat split; try lia; intros _; apply Nat.eqb_eq. }
      exists role_of, (S n), x. split; [| easy]. intros y Hy. auto using rotate_within.
    - assert (exists role_of x, x < n /\ r = role_of x /\
                (role_of = Relief \/ role_of = Regular n \/ role_of = in_place n \/
                 exists j, role_of = fun i => Regular i j)) as (role_of & x & ? & ? & kinds).
      { destruct r as [i j | i | p]; simpl in Hr; [destruct (Nat.eq_dec i n) as [-> |].. |].
        - exists (Regular n), j. intuition.
        - exists (fun i => Regular i j), i. repeat split; [lia | eauto].
        - exists (in_place n), (n - 1). repeat split; [lia | by_cases; easy || lia | auto].
        - exists Relief, i. repeat split; [lia | auto].
        - exists (in_place n), p. repeat split; [lia | by_cases; easy || lia | auto]. }
      exists role_of, n, x. split; [| easy]. apply rotates_modulo_n. intros y Hy.
      unfold next_role, role_books. rewrite E.
      destruct kinds as [-> | [-> | [-> | [j ->]]]]; [| | unfold in_place at 1 5 |];
        compare_nats; try lia; split; try easy; try lia.
      do 2 f_equal. lia.
  Qed.

  Lemma units_rotate l role_of range x d : rotates_as l role_of range -> x < range ->
    Nat.iter d (rotate l) x < range /\
    Nat.iter d (next_role n l) (role_of x) = role_of (Nat.iter d (rotate l) x).
  Proof.
    intros rotates Hx. induction d as [| d [IH E]]; [easy |].
    change (Nat.iter (S d) ?f ?x) with (f (Nat.iter d f x)). rewrite E.
    now destruct (rotates _ IH) as (? & ? & _).
  Qed.

  Lemma whole_job_restores l r : 1 <= l -> suits l -> is_role r -> Nat.iter l (next_role n l) r = r.
  Proof.
    intros ? Hl (role_of & range & x & rotates & Hx & ->)%(in_disguise l r Hl).
    destruct (units_rotate l role_of range x l rotates Hx) as [_ ->]. now rewrite rotations_restore.
  Qed.

  Lemma one_unit_may_book l r : suits l -> is_role r -> exists unit, forall d flag,
    d < l -> role_books n l flag (Nat.iter d (next_role n l) r) = true -> d = unit.
  Proof.
    intros Hl (role_of & range & x & rotates & Hx & ->)%(in_disguise l r Hl).
    exists (x mod l). intros d flag Hd.
    destruct (units_rotate l role_of range x d rotates Hx) as [within ->].
    intros ?%(rotates _ within). now apply one_unit_books.
  Qed.

  Open Scope R_scope.

  (** * Sums by mass *)

  Variable beta : R.
  Hypothesis Hbeta : 0 < beta < 1.

  Definition by_mass (f : role -> R) : R := sum (roles n) (fun r => role_mass n beta r * f r).

  Let small : R := beta ^ n.
  Let regular : R := (G beta n - small) / INR n.

  Let n_large : 2 <= INR n.
  Proof. apply (le_INR 2), Hn. Qed.

  Let small_pos : 0 < small.
  Proof. apply pow_lt. lra. Qed.

  Let phase_mass : small + INR n * regular = G beta n.
  Proof. unfold regular. field. lra. Qed.

  Let small_is_small : INR n * small <= beta * G beta n.
  Proof.
    unfold G. rewrite <- sum_const, <- sum_scale_l. apply sum_le. intros i ?%in_below.
    now apply (pow_falls beta (S i)).
  Qed.

  Let regular_nonneg : 0 <= regular.
  Proof. pose proof (G_pos beta n (proj1 Hbeta) ltac:(lia)). assert (small <= G beta n); nra. Qed.

  Lemma mass_nonneg r : 0 <= role_mass n beta r.
  Proof. destruct r; [apply regular_nonneg | apply Rlt_le, small_pos.. ]. Qed.

  Definition in_phase (f : role -> R) (i : nat) : R :=
    small * f (Relief i) + regular * sum (below n) (fun j => f (Regular i j)).

  Lemma by_phases f : by_mass f =
    sum (below (S n)) (in_phase f) + small * sum (below (n - 1)) (fun p => f (Reserve p)).
  Proof.
    unfold by_mass, roles. rewrite sum_app, sum_flat_map, sum_map, <- sum_scale_l. f_equal.
    apply sum_ext. intros i _. unfold in_phase. rewrite <- sum_scale_l.
    change (sum (?x :: ?xs) ?g) with (g x + sum xs g). now rewrite sum_map.
  Qed.

  (** The same sum, along the cycles that a unit of length [n] makes. *)
  Lemma by_cycles f : by_mass f =
    sum (below n) (in_phase f) + regular * sum (below n) (fun j => f (Regular n j)) +
    small * sum (below n) (fun p => f (in_place n p)).
  Proof.
    assert (E : sum (below (S (n - 1))) (fun p => f (in_place n p)) =
                sum (below (n - 1)) (fun p => f (Reserve p)) + f (Relief n)).
    { rewrite sum_S. unfold in_place. rewrite Nat.ltb_irrefl. f_equal.
      apply sum_ext. now intros p ->%in_below%Nat.ltb_lt. }
    replace (S (n - 1)) with n in E by lia. rewrite E, by_phases, sum_S. unfold in_phase at 2. ring.
  Qed.

  Lemma in_phase_const f i a :
    f (Relief i) = a -> (forall j, f (Regular i j) = a) -> in_phase f i = G beta n * a.
  Proof.
    intros relief others. unfold in_phase.
    rewrite relief, (sum_ext _ _ (fun _ => a)), sum_const, <- phase_mass by auto. ring.
  Qed.

  Lemma total_mass : sum (roles n) (role_mass n beta) = 2 * G beta n + INR (n - 1) * G beta (S n).
  Proof.
    transitivity (by_mass (fun _ => 1)); [apply sum_ext; intros; ring |].
    rewrite by_phases, (sum_ext _ _ (fun _ => G beta n * 1)) by (intros; now apply in_phase_const).
    rewrite !sum_const, S_INR, minus_INR by lia. unfold G. rewrite sum_S. fold small. simpl. ring.
  Qed.

  Lemma unit_keeps_masses l f : suits l -> by_mass (fun r => f (next_role n l r)) = by_mass f.
  Proof.
    unfold next_role. intros [(-> & Hl & divides) | [-> _]]%suits_cases.
    - rewrite !by_phases. f_equal. now apply (rotation_permutes l (S n) (in_phase f)).
    - assert (permutes : forall g h, (forall x, (x < n)%nat -> g x = h (count_down n x)) ->
                           sum (below n) g = sum (below n) h).
      { intros g h H. rewrite <- (rotation_permutes n n h) by (easy || lia).
        apply sum_ext. intros x ?%in_below. rewrite <- count_down_rotates; auto. }
      rewrite !by_cycles. f_equal; [f_equal; [| f_equal] | f_equal]; apply permutes; intros x Hx.
      + unfold in_phase. now apply Nat.ltb_lt in Hx as ->.
      + now rewrite Nat.ltb_irrefl.
      + unfold in_place at 1. compare_nats; try easy; [lia |]. do 3 f_equal. lia.
  Qed.

  (** * What a unit books *)

  Definition booked_share (l flag : nat) (r : role) : R :=
    if role_books n l flag r then beta ^ role_lag n flag r * G beta l else 0.

  Lemma booked_share_nonneg l flag r : 0 <= booked_share l flag r.
  Proof.
    unfold booked_share. destruct role_books; [| lra].
    apply Rmult_le_pos; [| apply sum_nonneg; intros]; apply pow_le; lra.
  Qed.

  Lemma in_phase_at_least f i a :
    a <= f (Relief i) -> (forall j, a <= f (Regular i j)) -> G beta n * a <= in_phase f i.
  Proof.
    intros relief others. rewrite <- (in_phase_const (fun _ => a) i) by easy.
    apply Rplus_le_compat; apply Rmult_le_compat_l; auto using sum_le, Rlt_le.
  Qed.

  Lemma divisor_books_enough l flag : divides_longest n l = true -> (1 <= l)%nat ->
    Nat.divide l (S n) -> G beta n * G beta (S n) <= by_mass (booked_share l flag).
  Proof.
    intros E Hl divides. pose proof (G_pos beta l (proj1 Hbeta) Hl).
    rewrite by_phases, <- (Rplus_0_r (_ * _)). apply Rplus_le_compat.
    2: { apply Rmult_le_pos, sum_nonneg; auto using booked_share_nonneg, Rlt_le. }
    pose proof (bookings_tile beta (Job 0 l 1) 0 (S n) Hl divides) as tile.
    cbn [len value pow Nat.add] in tile. rewrite !Rmult_1_l in tile.
    rewrite <- tile, <- sum_scale_l. apply sum_le. intros i ?%in_below.
    rewrite earns_closed. cbn [len value]. rewrite Rmult_1_l.
    apply in_phase_at_least; intros; unfold booked_share, role_books; rewrite E;
      (destruct (i mod l =? 0); [| lra]); (apply Rmult_le_compat_r, pow_falls; [lra | easy |]);
      cbn [role_lag]; compare_nats; lia.
  Qed.

  Lemma misfit_books_enough flag : divides_longest n n = false ->
    G beta n * G beta (S n) <= by_mass (booked_share n flag).
  Proof.
    intros E. pose proof (G_pos beta n (proj1 Hbeta) ltac:(lia)) as span_pos.
    assert (first : forall g, (forall x, 0 <= g x) -> g O <= sum (below n) g).
    { intros. apply term_le_sum; [easy | apply in_below; lia]. }
    set (f := booked_share n flag). pose proof (booked_share_nonneg n flag : forall r, 0 <= f r).
    apply Rle_trans with (G beta n * G beta n + regular * f (Regular n 0) + small * f (Reserve 0)).
    - unfold f, booked_share, role_books, role_lag. rewrite E, Nat.ltb_irrefl.
      unfold G at 2. rewrite sum_S. fold (G beta n) small. cbn [Nat.eqb Nat.add andb].
      destruct (Nat.eqb_spec flag (n - 1)) as [-> |]; [| simpl; lra].
      replace (n - (n - 1))%nat with 1%nat by lia. rewrite pow_1.
      assert (INR n * small <= INR n * (beta * (regular + small))).
      { assert (0 < beta * small) by nra. rewrite <- phase_mass in small_is_small. nra. }
      assert (small <= beta * (regular + small)) by nra. nra.
    - rewrite by_cycles. repeat apply Rplus_le_compat.
      + eapply Rle_trans, first.
        * apply in_phase_at_least; intros; unfold f, booked_share, role_books, role_lag; rewrite E;
            compare_nats; try lia; simpl; lra.
        * intros i. rewrite <- (Rmult_0_r (G beta n)). now apply in_phase_at_least.
      + now apply Rmult_le_compat_l, (first (fun j => f (Regular n j))).
      + apply Rmult_le_compat_l; [lra |]. eapply Rle_trans, first; [| easy].
        unfold in_place. compare_nats; [lra | lia].
  Qed.

  Lemma unit_books_enough l flag :
    suits l -> G beta n * G beta (S n) <= by_mass (booked_share l flag).
  Proof.
    intros [(? & ? & ?) | [? ->]]%suits_cases; auto using divisor_books_enough, misfit_books_enough.
  Qed.
End Roles.
