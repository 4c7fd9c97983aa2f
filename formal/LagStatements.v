(** What a guarantee file means, and the statement that its conditions are enough.
    This file holds no proof. It continues Statements.v. *)

From Storybound Require Export Statements.

(** * Finite distributions *)

Definition lottery (A : Type) := list (R * A).
Definition fair {A} (X : lottery A) : Prop := distribution X fst.
Definition always {A} (X : lottery A) (P : A -> Prop) : Prop := forall x, In x X -> P (snd x).
Definition mean {A} (X : lottery A) (f : A -> R) : R := sum X (fun x => fst x * f (snd x)).
Definition odds {A} (X : lottery A) (test : A -> bool) : R :=
  mean X (fun a => if test a then 1 else 0).

Definition certain {A} (a : A) : lottery A := [(1, a)].
Definition bind {A B} (X : lottery A) (Y : A -> lottery B) : lottery B :=
  flat_map (fun x => map (fun y => (fst x * fst y, snd y)) (Y (snd x))) X.

(** * The contents of a file *)

(** The lag at each unit of a job, and the unit that books it, if any does. *)
Record route := Route { lag_at : nat -> nat; booking : option nat }.

Definition books_at (r : route) (d : nat) : bool :=
  match booking r with Some u => u =? d | None => false end.

Definition legal_route (l : nat) (r : route) : Prop :=
  lag_at r l = lag_at r 0 /\
  forall d, (d < l -> lag_at r d + (if books_at r d then l else 0) <= lag_at r (S d) + 1)%nat.

Record design := Design {
  modes : nat;
  lags : nat -> lottery nat;                (* for a mode *)
  plan : nat -> nat -> lottery route;       (* for a mode and a length *)
  after : nat -> nat -> nat -> lottery nat  (* modes, for a mode, a length and the units done *)
}.

Section Design.
  Variables (beta : R) (lengths : list nat) (D : design).

  Definition mixture (X : lottery nat) : Prop := fair X /\ always X (fun m => m < modes D)%nat.

  Definition lag_is_mixed (routes : lottery route) (d : nat) (X : lottery nat) : Prop :=
    forall x, odds routes (fun r => lag_at r d =? x) =
              mean X (fun m => odds (lags D m) (fun lag => lag =? x)).

  Definition well_formed : Prop :=
    (0 < modes D)%nat /\ fair (lags D 0) /\
    forall m l, (m < modes D)%nat -> In l lengths ->
      fair (plan D m l) /\ always (plan D m l) (legal_route l) /\
      lag_is_mixed (plan D m l) 0 (certain m) /\
      forall d, (0 < d < l)%nat ->
        mixture (after D m l d) /\ lag_is_mixed (plan D m l) d (after D m l d).

  (** What the bookings at unit [d] earn, for each 1 that opt* earns from that unit. *)
  Definition rate (m l d : nat) : R :=
    sum (below l) (pow beta) *
    mean (plan D m l) (fun r => if books_at r d then beta ^ lag_at r d else 0).

  Definition meets (bound : R) : Prop :=
    forall m l j, (m < modes D)%nat -> In l lengths -> (j < l)%nat ->
      0 <= sum (below (S j)) (fun d => beta ^ d * (rate m l d - bound)).

  (** * The algorithm *)

  (** Where a job begins: inside no other, or inside one of this mode, length and units done. *)
  Definition place := option (nat * nat * nat).

  Definition can_arise (p : place) : Prop :=
    match p with
    | Some (m, l, d) => (m < modes D /\ In l lengths /\ 0 < d < l)%nat
    | None => True
    end.

  Definition mixture_at (p : place) : lottery nat :=
    match p with Some (m, l, d) => after D m l d | None => certain O end.

  Definition offer (p : place) (l : nat) : lottery (nat * route) :=
    bind (mixture_at p) (fun m => bind (plan D m l) (fun r => certain (m, r))).

  (** A toss names a mode and a route for every place, length and present lag. *)
  Definition toss := place -> nat -> nat -> nat * route.

  Definition usable (answer : toss) : Prop :=
    forall p l x, legal_route l (snd (answer p l x)) /\ lag_at (snd (answer p l x)) 0 = x.

  (** Each answer is distributed as the offer, given that the route begins at the present lag. *)
  Definition follows_bayes (coin : lottery toss) : Prop :=
    fair coin /\ always coin usable /\
    forall p l x f, can_arise p -> In l lengths ->
      mean coin (fun answer => f (answer p l x)) *
      odds (offer p l) (fun pick => lag_at (snd pick) 0 =? x) =
      mean (offer p l) (fun pick => if lag_at (snd pick) 0 =? x then f pick else 0).

  (** All the chance in a run: the first lag, and a toss for each step. *)
  Record seed := Seed { first_lag : nat; tosses : nat -> toss }.

  Definition dropping : toss := fun _ _ x => (O, Route (fun _ => x) None).
  Definition update {A} (f : nat -> A) (i : nat) (a : A) := fun j => if j =? i then a else f j.

  (** The first lag is drawn from mode 0, and the first [n] tosses are independent. *)
  Fixpoint seeds (coin : lottery toss) (n : nat) : lottery seed :=
    match n with
    | O => bind (lags D 0) (fun x => certain (Seed x (fun _ => dropping)))
    | S n => bind (seeds coin n) (fun s => bind coin (fun answer =>
               certain (Seed (first_lag s) (update (tosses s) n answer))))
    end.

  (** The best of the jobs that opt* has begun and not finished. *)
  Definition innermost (I : instance) (t : nat) : option nat :=
    best I (fun j => (0 <? done I t j) && (done I t j <? len I@j)).

  (** The lag before a step, and the mode and route of each job begun. *)
  Record state := State { lag_now : nat; picks : nat -> nat * route }.

  Definition place_at (I : instance) (t : nat) (now : state) : place :=
    option_map (fun j => (fst (picks now j), len I@j, done I t j)) (innermost I t).

  Fixpoint state_at (s : seed) (I : instance) (t : nat) : state :=
    match t with
    | O => State (first_lag s) (fun _ => dropping None O O)
    | S t =>
      let now := state_at s I t in
      match runs I t with
      | None => now
      | Some j =>
        let pick := if done I t j =? 0 then tosses s t (place_at I t now) (len I@j) (lag_now now)
                    else picks now j in
        State (lag_at (snd pick) (S (done I t j))) (update (picks now) j pick)
      end
    end.

  Definition route_books (s : seed) (I : instance) (j t : nat) : bool :=
    is_job (runs I t) j && books_at (snd (picks (state_at s I (S t)) j)) (done I t j).

  Definition follow (s : seed) : algorithm := fun I j =>
    option_map (fun t => t + lag_now (state_at s I t))%nat
               (find (route_books s I j) (below (horizon I))).

  (** * The theorem

      The draws can be made, every seed gives a deterministic online algorithm, and the
      expected reward is at least [bound] times that of any legal schedule. A run reads no
      toss from the horizon on, so any [n] from there gives its expectation. *)
  Definition keeps (bound : R) : Prop :=
    (exists coin, follows_bayes coin) /\
    (forall s, (forall t, usable (tosses s t)) -> online lengths (follow s)) /\
    forall coin n, follows_bayes coin ->
      fair (seeds coin n) /\ always (seeds coin n) (fun s => forall t, usable (tosses s t)) /\
      forall I other, valid lengths I -> legal I other -> (horizon I <= n)%nat ->
        mean (seeds coin n) (fun s => reward beta I (follow s I)) >= bound * reward beta I other.
End Design.

Definition lag_guarantee_statement : Prop :=
  forall beta lengths D bound, 0 < beta < 1 -> 0 <= bound ->
  well_formed lengths D -> meets beta lengths D bound -> keeps beta lengths D bound.
