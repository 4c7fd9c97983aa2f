(** The model and the theorems. This file holds no proof and depends on no other of ours.

    The problem is from Liu, Ma, Qin, Tang, Yang and Zheng, "Online Non-Preemptive Story
    Scheduling in Web Advertising". [make check] confirms that each [name_statement]
    below is proved, as [name]. On [nat], subtraction stops at 0. *)

From Coq Require Export Arith Bool List Reals.
Export ListNotations.
Open Scope R_scope.

Definition sum {A} (xs : list A) (f : A -> R) : R :=
  fold_right (fun x rest => f x + rest) 0 xs.
Definition below (n : nat) : list nat := seq 0 n. (* 0, ..., n - 1 *)

Definition distribution {A} (xs : list A) (p : A -> R) : Prop :=
  (forall x, In x xs -> 0 <= p x) /\ sum xs p = 1.

(** * Instances and schedules *)

Record job := Job { arrival : nat; len : nat; value : R }.

(** A job is named by its position. Jobs are listed in order of arrival, so a position
    says nothing about the future. *)
Definition instance := list job.
Definition jobs (I : instance) : list nat := below (length I).
Notation "I @ j" := (nth j I (Job 0 0 0)) (at level 9).

Definition valid (lengths : list nat) (I : instance) : Prop :=
  (forall j, In j (jobs I) -> In (len I@j) lengths /\ (1 <= len I@j)%nat /\ 0 <= value I@j) /\
  (forall i j, In j (jobs I) -> (i <= j)%nat -> (arrival I@i <= arrival I@j)%nat).

(** When each job starts, if it ever does. It then runs to its end. *)
Definition schedule := nat -> option nat.

Definition legal (I : instance) (start : schedule) : Prop :=
  (forall j t, start j = Some t -> In j (jobs I) /\ (arrival I@j <= t)%nat) /\
  (forall i j s t, i <> j -> start i = Some s -> start j = Some t ->
     (s + len I@i <= t \/ t + len I@j <= s)%nat).

(** A job earns [value * beta ^ t] at each step [t] in which it runs. *)
Definition earns (beta : R) (x : job) (start : option nat) : R :=
  match start with
  | Some t => sum (below (len x)) (fun u => value x * beta ^ (t + u))
  | None => 0
  end.

Definition reward (beta : R) (I : instance) (start : schedule) : R :=
  sum (jobs I) (fun j => earns beta I@j (start j)).

(** * Deterministic online algorithms *)

Definition algorithm := instance -> schedule.

Definition arrived (I : instance) (t : nat) : list job := filter (fun x => arrival x <=? t) I.

(** Any function at all, if its schedules are legal and what it starts at time [t] depends
    only on the arrivals up to [t]. It may idle, drop jobs and read values. *)
Definition online (lengths : list nat) (A : algorithm) : Prop :=
  (forall I, valid lengths I -> legal I (A I)) /\
  (forall I J t, valid lengths I -> valid lengths J -> arrived I t = arrived J t ->
     forall j, A I j = Some t <-> A J j = Some t).

(** * The algorithm [phase] *)

Definition is_job (choice : option nat) (j : nat) : bool :=
  match choice with Some i => i =? j | None => false end.

Definition rotate (l lag : nat) : nat := if lag mod l =? 0 then lag + l - 1 else lag - 1.

Section Phase.
  Variables (draw : nat) (I : instance).

  Definition worth_more (i j : nat) : bool :=
    if Rlt_dec (value I@j) (value I@i) then true else false.

  (** The first job of the highest value among those that pass a test. *)
  Definition best (test : nat -> bool) : option nat :=
    fold_left (fun leader j => match leader with
                               | Some i => if worth_more j i then Some j else leader
                               | None => Some j
                               end) (filter test (jobs I)) None.

  (** The preemptive optimum, opt*, runs one unit of the best unfinished job at each step.
      [done t j] counts the units of [j] that it runs before time [t]. *)
  Definition choose (t : nat) (units : nat -> nat) : option nat :=
    best (fun j => (arrival I@j <=? t) && (units j <? len I@j)).

  Fixpoint done (t : nat) : nat -> nat :=
    match t with
    | O => fun _ => O
    | S t => let units := done t in
             let choice := choose t units in
             fun j => if is_job choice j then S (units j) else units j
    end.

  Definition runs (t : nat) : option nat := choose t (done t).

  (** A time by which opt* has finished. *)
  Definition horizon : nat := list_sum (map (fun j => arrival I@j + len I@j)%nat (jobs I)).

  (** [phase] trails opt* by a lag, which begins as [draw]. When opt* runs a unit at [t] and
      the job's length divides the lag, the whole job is booked to start at [t + lag t]. *)
  Fixpoint lag (t : nat) : nat :=
    match t with
    | O => draw
    | S t => match runs t with Some j => rotate (len I@j) (lag t) | None => lag t end
    end.

  Definition books (j t : nat) : bool := is_job (runs t) j && (lag t mod len I@j =? 0).

  Definition phase : schedule :=
    fun j => option_map (fun t => t + lag t)%nat (find (books j) (below horizon)).
End Phase.

(** * The theorems

    The paper's setting is [lengths = [1; k]], which meets the conditions of both the
    ceiling and the guarantee. Together they say that the best randomized ratio is [c]. *)

Definition c (beta : R) (k : nat) : R := sum (below k) (pow beta) / INR k.

(** A weighted instance, with a schedule to measure an algorithm against. *)
Record case := Case { weight : R; input : instance; rival : schedule }.

Definition ceiling_statement : Prop :=
  forall beta k lengths eps, 0 < beta < 1 -> (2 <= k)%nat -> In k lengths -> 0 < eps ->
  exists cases : list case,
    distribution cases weight /\
    (forall x, In x cases -> valid lengths (input x) /\ legal (input x) (rival x) /\
                             0 < reward beta (input x) (rival x)) /\
    forall A, online lengths A ->
      sum cases (fun x => weight x * (reward beta (input x) (A (input x)) /
                                      reward beta (input x) (rival x))) <= c beta k + eps.

(** A randomized algorithm is a deterministic one for each outcome of its coins. Whatever their
    law, its expected rewards obey every linear bound that holds for all outcomes. *)
Definition expectation {coins} lengths (earned : coins -> instance -> R) expected : Prop :=
  forall terms bound, (forall a I, In (a, I) terms -> valid lengths I) ->
    (forall w, sum terms (fun x => fst x * earned w (snd x)) <= bound) ->
    sum terms (fun x => fst x * expected (snd x)) <= bound.

Definition randomized_ceiling_statement : Prop :=
  forall beta k lengths eps (coins : Type) (A : coins -> algorithm) expected,
  0 < beta < 1 -> (2 <= k)%nat -> In k lengths -> 0 < eps -> (forall w, online lengths (A w)) ->
  expectation lengths (fun w I => reward beta I (A w I)) expected ->
  exists I other, valid lengths I /\ legal I other /\ 0 < reward beta I other /\
                  expected I <= (c beta k + eps) * reward beta I other.

Definition guarantee_statement : Prop :=
  forall beta k lengths, 0 < beta < 1 -> (1 <= k)%nat ->
  (forall l, In l lengths -> Nat.divide l k) ->
    (forall draw, online lengths (phase draw)) /\
    forall I other, valid lengths I -> legal I other ->
      sum (below k) (fun draw => reward beta I (phase draw I)) / INR k
      >= c beta k * reward beta I other.

(** The converse. If a length below [k] does not divide it, no randomized algorithm comes within
    [eta] of [c]. The gap [eta] is chosen before the lengths and the algorithm. *)
Definition strict_ceiling_statement : Prop :=
  forall beta k, 0 < beta < 1 -> exists eta, 0 < eta /\
  forall lengths l (coins : Type) (A : coins -> algorithm) expected,
  In k lengths -> In l lengths -> (0 < l < k)%nat -> ~ Nat.divide l k ->
  (forall w, online lengths (A w)) ->
  expectation lengths (fun w I => reward beta I (A w I)) expected ->
  exists I other, valid lengths I /\ legal I other /\ 0 < reward beta I other /\
                  expected I <= (c beta k - eta) * reward beta I other.

(** Theorem 4's game. The algorithm picks column [j], and the adversary picks row [i]. *)
Definition payoff (beta : R) (k i j : nat) : R := if i + j <? k then beta ^ (i + j) else 1.

Definition theorem4_statement : Prop :=
  forall beta k, 0 < beta < 1 -> (2 <= k)%nat ->
  let v := / (1 + (1 - beta ^ (k - 1)) ^ k / (1 - beta ^ k) ^ (k - 1)) in
  exists x y, distribution (below k) x /\ distribution (below k) y /\
    (forall i, (i < k)%nat -> sum (below k) (fun j => payoff beta k i j * x j) >= v) /\
    (forall j, (j < k)%nat -> sum (below k) (fun i => y i * payoff beta k i j) <= v).
