(** The algorithm [hold], for lengths 1, 2 and 3, and the statement of its guarantee.
    This file holds no proof. It continues Statements.v, and docs/hold.md has the rule in prose. *)

From Storybound Require Export Statements.

(** * The shadow: a preemptive schedule that is slow to part the units of a job of length 2 *)

Definition worth (I : instance) (choice : option nat) : R :=
  match choice with Some j => value I@j | None => 0 end.

(** D and gamma: the margin for each unit of value above the filler's, and for each up to it. *)
Definition above_filler (beta : R) : R := beta ^ 2 * (1 + beta ^ 4) / (1 + beta + beta ^ 2).
Definition on_filler (beta : R) : R := above_filler beta * beta / (1 + beta).
Definition margin (beta v kappa : R) : R :=
  above_filler beta * (v - kappa) + on_filler beta * kappa.

(** What the shadow knows before a step. The step is spare if there is a plain job. *)
Record progress := Progress {
  units : nat -> nat;   (* how many of each job it has run *)
  plain : option nat;   (* the job of length 2 that the last step began, unless that was spare *)
  filler : option nat   (* read only on a spare step *)
}.

Section Shadow.
  Variables (beta : R) (I : instance).

  Definition interrupts (newcomer j : nat) (filler : option nat) : bool :=
    if Rlt_dec (margin beta (value I@j) (worth I filler)) (beta * (value I@newcomer - value I@j))
    then true else false.

  Definition pick (t : nat) (p : progress) : option nat :=
    match choose I t (units p), plain p with
    | Some top, Some j => if interrupts top j (filler p) then Some top else Some j
    | top, _ => top
    end.

  Definition advance (t : nat) (p : progress) : progress :=
    let choice := pick t p in {|
      units := fun j => if is_job choice j then S (units p j) else units p j;
      plain := match choice, plain p with
               | Some j, None => if (len I@j =? 2) && (units p j =? 0) then Some j else None
               | _, _ => None
               end;
      filler := best I (fun j => (arrival I@j <=? t) &&
                                 ((t <=? arrival I@j + 1) && (len I@j =? 1) && (units p j =? 0)))
    |}.

  Fixpoint before (t : nat) : progress :=
    match t with
    | O => Progress (fun _ => O) None None
    | S t => let p := before t in advance t p
    end.

  Definition shadow (t : nat) : option nat := pick t (before t).
  Definition spare (t : nat) : bool := if plain (before t) then true else false.
End Shadow.

(** * The machine *)

Section Table.
  Open Scope nat_scope.

  (** How long after a unit of length [l] its job is booked to start, and the filler. *)
  Definition job_delay (l lag : nat) (spare : bool) : option nat :=
    match l, lag, spare with
    | (1 | 2), 2, true => Some 1
    | 1, _, _ | _, 0, _ => Some lag
    | _, _, _ => None
    end.

  Definition filler_delay (l lag : nat) (spare : bool) : option nat :=
    match l, lag, spare with 1, 2, true => Some 2 | 3, 2, true => Some 1 | _, _, _ => None end.

  Definition next_lag (l lag : nat) : nat := if lag <? l then (lag + l - 1) mod l else lag.
End Table.

Section Machine.
  Variables (beta : R) (draw : nat) (I : instance).

  Fixpoint hold_lag (t : nat) : nat :=
    match t with
    | O => draw
    | S t => match shadow beta I t with
             | Some j => next_lag (len I@j) (hold_lag t)
             | None => hold_lag t
             end
    end.

  (** The start that step [t] books for job [j], if any. *)
  Definition booked (j t : nat) : option nat :=
    option_map (Nat.add t)
      match shadow beta I t with
      | Some i => if i =? j then job_delay (len I@i) (hold_lag t) (spare beta I t)
                  else if is_job (filler (before beta I t)) j
                       then filler_delay (len I@i) (hold_lag t) (spare beta I t) else None
      | None => None
      end.

  (** A time by which the shadow has finished. *)
  Definition deadline : nat := horizon I + length I.

  (** Only a job's first booking counts. *)
  Definition hold : schedule := fun j =>
    match find (fun t => if booked j t then true else false) (below deadline) with
    | Some t => booked j t
    | None => None
    end.
End Machine.

(** * The theorem *)

Definition hold_guarantee_statement : Prop :=
  forall beta lengths, incl lengths [1; 2; 3]%nat ->
    (forall draw, (draw < 3)%nat -> online lengths (hold beta draw)) /\
    (0 < beta <= 1 / 2 -> forall I other, valid lengths I -> legal I other ->
       sum (below 3) (fun draw => reward beta I (hold beta draw I)) / 3
       >= (c beta 3 - beta ^ 3 * (1 + beta ^ 4) / (3 * (1 + beta))) * reward beta I other).
