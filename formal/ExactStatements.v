(** Chains, the algorithm [spare], and the exact ratios against opt* that they give.
    This file holds no proof. It continues Statements.v and, for [high] alone, LagStatements.v.
    docs/exact-ratios.md has the prose. *)

From Storybound Require Export LagStatements.

(** * Ratios against opt* *)

Definition opt_star (beta : R) (I : instance) : R :=
  sum (below (horizon I))
      (fun t => beta ^ t * match runs I t with Some j => value I@j | None => 0 end).

(** No randomized online algorithm keeps more than [bound] of opt*. *)
Definition none_beats (beta : R) (lengths : list nat) (bound : R) : Prop :=
  forall eps (coins : Type) (A : coins -> algorithm) expected,
  0 < eps -> (forall w, online lengths (A w)) ->
  expectation lengths (fun w I => reward beta I (A w I)) expected ->
  exists I, valid lengths I /\ 0 < opt_star beta I /\
            expected I <= (bound + eps) * opt_star beta I.

(** The algorithm that draws [w] with this chance, and then runs [A w], keeps [bound] of opt*. *)
Definition attains {coins} beta lengths (draws : list coins) chance A (bound : R) : Prop :=
  distribution draws chance /\ (forall w, In w draws -> online lengths (A w)) /\
  forall I, valid lengths I ->
    sum draws (fun w => chance w * reward beta I (A w I)) >= bound * opt_star beta I.

(** The lag algorithm of a design keeps [bound] of opt*, and not only of each legal schedule. *)
Definition design_attains beta lengths (D : design) (bound : R) : Prop :=
  keeps beta lengths D bound /\
  forall coin n I, follows_bayes lengths D coin -> valid lengths I -> (horizon I <= n)%nat ->
    mean (seeds D coin n) (fun s => reward beta I (follow s I)) >= bound * opt_star beta I.

(** What a job of value 1 earns if it starts at time 0. *)
Definition span (beta : R) (l : nat) : R := sum (below l) (pow beta).

Definition low (beta : R) (k : nat) : R := / (INR (k - 2) / span beta (k - 1) + 2 / span beta k).
Definition high (beta : R) : R := span beta 2 * span beta 3 / (5 + beta).

(** * Chains with rents *)

Record chain := Chain {
  size : nat;
  in_use : list nat;          (* the lengths that have pays *)
  move : nat -> nat -> R;     (* the probability of a step between two nodes *)
  law : nat -> R;
  released : nat -> nat;
  rent : nat -> R;
  pay : nat -> nat -> R;      (* for a node and a length *)
  growth : nat -> nat -> R    (* no pay is multiplied by less in that step *)
}.

Section Chain.
  Variables (beta : R) (C : chain).

  Definition nodes : list nat := below (size C).

  (** The mean sum of [f] over the next [steps] nodes, beginning with [q]. *)
  Fixpoint ahead (f : nat -> R) (steps q : nat) : R :=
    match steps with
    | O => 0
    | S steps => f q + sum nodes (fun r => move C q r * ahead f steps r)
    end.

  (** A chain file that passes meets these, with the least ratio of pays as [growth]. *)
  Record node_passes (q : nat) : Prop := {
    moves_on : distribution nodes (move C q);
    stationary : sum nodes (fun p => law C p * move C p q) = law C q;
    releases_in_use : In (released C q) (in_use C);
    rent_nonneg : 0 <= rent C q;
    pays_rent : forall l, In l (in_use C) -> 0 < pay C q l <= ahead (rent C) l q;      (* R *)
    growth_pos : forall r, In r nodes -> 0 < growth C q r;
    pays_grow : forall r l, In r nodes -> In l (in_use C) -> 0 < move C q r ->
                  growth C q r * pay C q l <= pay C r l;
    keeps_value : beta <= sum nodes (fun r => move C q r * growth C q r)               (* K *)
  }.

  Definition passes_on (lengths : list nat) : Prop :=
    distribution nodes (law C) /\ (forall l, In l (in_use C) -> In l lengths) /\
    forall q, In q nodes -> node_passes q.

  Definition worth_released (q : nat) : R := pay C q (released C q) / span beta (released C q).

  Definition chain_bound : R :=
    sum nodes (fun q => law C q * rent C q) / sum nodes (fun q => law C q * worth_released q).
End Chain.

(** * The algorithm [spare], for the longest length [n + 1] *)

Inductive role := Regular (phase ticket : nat) | Relief (phase : nat) | Reserve (place : nat).

Section Spare.
  Variable n : nat.
  Open Scope nat_scope.

  Definition roles : list role :=
    flat_map (fun i => Relief i :: map (Regular i) (below n)) (below (S n)) ++
    map Reserve (below (n - 1)).

  Definition role_mass (beta : R) (r : role) : R :=
    match r with Regular _ _ => (span beta n - beta ^ n) / INR n | _ => beta ^ n end.

  Definition role_chance (beta : R) (r : role) : R :=
    role_mass beta r / sum roles (role_mass beta).

  (** [Relief n] is also the last place of the reserve. *)
  Definition in_place (p : nat) : role := if p <? n - 1 then Reserve p else Relief n.
  Definition count_down (x : nat) : nat := if x =? 0 then n - 1 else x - 1.
  Definition divides_longest (l : nat) : bool := S n mod l =? 0.

  Definition role_lag (flag : nat) (r : role) : nat :=
    let of_place p := if p + flag =? n - 1 then S p else p in
    match r with
    | Regular i _ => if i <? n then i else n - flag
    | Relief i => if i <? n then i else of_place (n - 1)
    | Reserve p => of_place p
    end.

  (** What a unit of length [l] does. A length that does not divide the longest is [n]. *)
  Definition role_books (l flag : nat) (r : role) : bool :=
    if divides_longest l then
      match r with Regular i _ | Relief i => i mod l =? 0 | Reserve _ => false end
    else
      match r with
      | Regular i j => if i <? n then i =? 0 else (j =? 0) && (flag =? n - 1)
      | Relief i | Reserve i => i =? 0
      end.

  Definition next_role (l : nat) (r : role) : role :=
    if divides_longest l then
      match r with
      | Regular i j => Regular (rotate l i) j
      | Relief i => Relief (rotate l i)
      | Reserve p => Reserve p
      end
    else
      match r with
      | Regular i j => if i <? n then Regular (count_down i) j else Regular i (count_down j)
      | Relief i => if i <? n then Relief (count_down i) else in_place (count_down (n - 1))
      | Reserve p => in_place (count_down p)
      end.

  Definition next_flag (l flag : nat) : nat :=
    if divides_longest l || (flag =? n - 1) then 0 else S flag.

  (** A state before step [t], if each unit of opt* moves it on by its job's length. *)
  Definition carried {T} (next : nat -> T -> T) (first : T) (I : instance) : nat -> T :=
    fix before t :=
      match t with
      | O => first
      | S t => match runs I t with Some j => next (len I@j) (before t) | None => before t end
      end.

  Definition spare_lag (draw : role) (I : instance) (t : nat) : nat :=
    role_lag (carried next_flag 0 I t) (carried next_role draw I t).

  Definition spare_books (draw : role) (I : instance) (j t : nat) : bool :=
    is_job (runs I t) j &&
    role_books (len I@j) (carried next_flag 0 I t) (carried next_role draw I t).

  Definition spare_from (draw : role) : algorithm := fun I j =>
    option_map (fun t => t + spare_lag draw I t) (find (spare_books draw I j) (below (horizon I))).
End Spare.

Definition suit_spare (k : nat) (lengths : list nat) : Prop :=
  (3 <= k)%nat /\ forall l, In l lengths -> l = (k - 1)%nat \/ Nat.divide l k.

Definition spare_attains_low (beta : R) (k : nat) (lengths : list nat) : Prop :=
  attains beta lengths (roles (k - 1)) (role_chance (k - 1) beta) (spare_from (k - 1)) (low beta k).

(** * The theorems *)

Definition chain_ceiling_statement : Prop :=
  forall beta lengths C, 0 < beta < 1 -> passes_on beta C lengths ->
  none_beats beta lengths (chain_bound beta C).

Definition spare_guarantee_statement : Prop :=
  forall beta k lengths, 0 < beta < 1 -> suit_spare k lengths -> spare_attains_low beta k lengths.

Definition low_is_exact_statement : Prop :=
  forall beta k lengths, 0 < beta < 1 -> suit_spare k lengths ->
  In (k - 1)%nat lengths -> In k lengths ->
  beta + beta ^ 2 <= 1 \/ k = 3%nat /\ beta <= 64 / 100 ->
  spare_attains_low beta k lengths /\ none_beats beta lengths (low beta k).

Definition high_is_exact_statement : Prop :=
  forall beta lengths, 0 < beta < 1 -> incl lengths [1; 2; 3]%nat ->
  In 2%nat lengths -> In 3%nat lengths -> 1 <= 2 * beta ^ 4 - beta ^ 2 + beta ->
  (exists D, design_attains beta lengths D (high beta)) /\ none_beats beta lengths (high beta).
