(** The shadow of [hold] is opt* on another instance, in which the jobs that arrive during a hold
    come one step later. So its jobs nest, and it finishes them all. *)

From Storybound Require Export HoldStatements Relaxation.
From Storybound Require Import Nesting Optimality.

Lemma better_value I i j : better I i j -> value I@j <= value I@i.
Proof. intros [| []]; lra. Qed.

Lemma is_best_value I P choice j :
  is_best I P choice -> P j -> exists i, choice = Some i /\ value I@j <= value I@i.
Proof.
  destruct choice as [i |]; [intros [_ leads] Hj | now intros H ?%H].
  exists i. split; [easy |]. destruct (Nat.eq_dec j i) as [-> |]; [lra | auto using better_value].
Qed.

Section Shadow.
  Variables (beta : R) (I : instance).
  Open Scope nat_scope.
  Notation shadow := (shadow beta I).
  Notation spare := (spare beta I).
  Notation plain_at t := (plain (before beta I t)).
  Notation filler_at t := (filler (before beta I t)).

  Definition ran (t j : nat) : nat := units (before beta I t) j.
  Definition unfinished (t j : nat) : Prop := known I t j /\ ran t j < len I@j.
  Definition top (t : nat) : option nat := choose I t (ran t).

  Lemma top_spec t : is_best I (unfinished t) (top t).
  Proof.
    apply best_spec. intros j. rewrite andb_true_iff, Nat.leb_le, Nat.ltb_lt.
    unfold unfinished, known. tauto.
  Qed.

  Lemma filler_spec t : is_best I
    (fun j => known I t j /\ t <= arrival I@j + 1 /\ len I@j = 1 /\ ran t j = 0) (filler_at (S t)).
  Proof.
    apply best_spec. intros j. rewrite !andb_true_iff, !Nat.leb_le, !Nat.eqb_eq.
    unfold known, ran. tauto.
  Qed.

  Lemma filler_facts t j : filler_at t = Some j ->
    unfinished (t - 1) j /\ len I@j = 1 /\ arrival I@j < t <= arrival I@j + 2.
  Proof.
    destruct t; [easy |]. intros Hj. generalize (filler_spec t). rewrite Hj.
    intros [H _]. rewrite Nat.sub_1_r. unfold unfinished, known in *. cbn [pred]. lia.
  Qed.

  Lemma ran_S t j : ran (S t) j = if is_job (shadow t) j then S (ran t j) else ran t j.
  Proof. reflexivity. Qed.

  Lemma ran_runs t j : shadow t = Some j -> ran (S t) j = S (ran t j).
  Proof. rewrite ran_S. now destruct (is_job_spec (shadow t) j). Qed.

  Lemma ran_slowly t n j : ran t j <= ran (n + t) j <= ran t j + n.
  Proof. induction n; cbn [Nat.add]; [| rewrite ran_S; destruct is_job]; lia. Qed.

  Lemma ran_between s t j : s <= t -> ran s j <= ran t j <= ran s j + (t - s).
  Proof. intros. generalize (ran_slowly s (t - s) j). now rewrite Nat.sub_add. Qed.

  Lemma shadow_eq t : shadow t =
    match top t, plain_at t with
    | Some i, Some j => if interrupts beta I i j (filler_at t) then Some i else Some j
    | choice, _ => choice
    end.
  Proof. reflexivity. Qed.

  Lemma shadow_is_top t : spare t = false -> shadow t = top t.
  Proof. rewrite shadow_eq. unfold HoldStatements.spare. now destruct plain, top. Qed.

  (** * Spare steps *)

  Lemma plain_spec t j : plain_at (S t) = Some j <->
    shadow t = Some j /\ spare t = false /\ len I@j = 2 /\ ran t j = 0.
  Proof.
    unfold HoldStatements.spare. cbn [before advance plain]. fold (shadow t).
    destruct (shadow t) as [i |]; [| easy]. destruct plain; [easy |]. fold (ran t i).
    compare_nats; intuition congruence.
  Qed.

  Lemma spare_spec t : spare t = true <-> exists j, plain_at t = Some j.
  Proof. unfold HoldStatements.spare. destruct plain; split; eauto; [easy | now intros []]. Qed.

  Lemma spare_apart t : spare (S t) = true -> spare t = false.
  Proof. now intros [j ?%plain_spec]%spare_spec. Qed.

  Lemma plain_leads t j : plain_at (S t) = Some j ->
    is_best I (unfinished t) (Some j) /\ unfinished (S t) j /\ ran (S t) j = 1.
  Proof.
    intros (Hj & ordinary & ? & ?)%plain_spec. generalize (top_spec t).
    rewrite <- shadow_is_top, Hj by easy. intros Hbest. split; [easy |].
    destruct Hbest as [[[] _] _]. unfold unfinished, known. rewrite ran_runs by easy. lia.
  Qed.

  Lemma plain_leads_older t j i :
    plain_at (S t) = Some j -> unfinished (S t) i -> arrival I@i <= t -> i <> j -> better I j i.
  Proof.
    intros [[_ leads] _]%plain_leads [[] ?] ?. apply leads.
    pose proof (ran_slowly t 1 i). repeat split; cbn [Nat.add] in *; lia.
  Qed.

  (** The shadow holds, or else the best job has just arrived and interrupts. *)
  Lemma spare_step t j : plain_at (S t) = Some j ->
    exists i, top (S t) = Some i /\ (value I@j <= value I@i)%R /\
      (shadow (S t) = Some j /\ (i = j \/ interrupts beta I i j (filler_at (S t)) = false) \/
       shadow (S t) = Some i /\ interrupts beta I i j (filler_at (S t)) = true /\
       better I i j /\ arrival I@i = S t).
  Proof.
    intros Hj. destruct (plain_leads t j Hj) as (_ & waits & _).
    pose proof (top_spec (S t)) as Htop.
    destruct (is_best_value _ _ _ j Htop waits) as (i & Hi & ?).
    exists i. do 2 (split; [easy |]). rewrite shadow_eq, Hi, Hj. rewrite Hi in Htop.
    destruct interrupts; [| auto]. destruct (Nat.eq_dec i j) as [-> | other]; [auto | right].
    destruct Htop as [Hwaits leads]. repeat split; auto.
    destruct (le_lt_dec (arrival I@i) t); [| destruct Hwaits as [[] _]; lia].
    elim (better_asym I i j); eauto using plain_leads_older.
  Qed.

  (** * The delayed instance *)

  Definition holds (t : nat) : bool :=
    match plain_at t with Some j => is_job (shadow t) j | None => false end.

  Let delay x := Job (if holds (arrival x) then S (arrival x) else arrival x) (len x) (value x).
  Let delayed : instance := map delay I.

  Let delayed_job j : delayed@j = delay I@j.
  Proof. apply (map_nth delay I (Job 0 0 0)). Qed.

  Let delayed_step t : (forall j, done delayed t j = ran t j) -> runs delayed t = shadow t.
  Proof.
    intros same. set (P j := unfinished t j /\ (holds t = true -> arrival I@j < t)).
    apply (is_best_unique delayed delayed (pending delayed t) P); auto using runs_spec.
    { intros j. unfold P, pending, unfinished, known. rewrite same, delayed_job.
      unfold delayed. rewrite map_length. cbn [delay arrival len].
      destruct (Nat.eq_dec (arrival I@j) t) as [-> |]; [| destruct (holds (arrival I@j))];
        destruct (holds t); lia. }
    enough (H : is_best I P (shadow t)).
    { destruct (shadow t); [| easy]. split; [apply H |]. intros i.
      unfold better. rewrite !delayed_job. apply H. }
    assert (usual : holds t = false -> shadow t = top t -> is_best I P (shadow t)).
    { intros Hholds ->. generalize (top_spec t). unfold P. rewrite Hholds.
      destruct (top t); [| now intros none i [?%none _]].
      intros [? leads]. split; [easy |]. intros i []. now apply leads. }
    unfold holds in usual. destruct (plain_at t) as [j |] eqn:Hj.
    2: { apply usual, shadow_is_top; [easy |]. unfold HoldStatements.spare. now rewrite Hj. }
    destruct t; [easy |]. destruct (is_job_spec (shadow (S t)) j) as [held |].
    - unfold P, holds. rewrite Hj, held. cbn [is_job]. rewrite Nat.eqb_refl.
      destruct (plain_leads t j Hj) as ([[[] _] _] & ? & _). split; [split; [easy | lia] |].
      intros i [? older]. apply (plain_leads_older t); auto. lia.
    - destruct (spare_step t j Hj) as (i & ? & _ & [[] | []]); [easy | apply usual; congruence].
  Qed.

  Let delayed_done t : forall j, done delayed t j = ran t j.
  Proof. induction t; [easy |]. intros j. now rewrite done_S, ran_S, delayed_step, IHt. Qed.

  Let delayed_runs t : runs delayed t = shadow t.
  Proof. auto. Qed.

  Let delayed_horizon : horizon delayed <= deadline I.
  Proof.
    unfold deadline, horizon, jobs. unfold delayed at 3. rewrite map_length.
    induction (length I); [easy |]. rewrite below_S, !map_app, !list_sum_app.
    cbn [map list_sum fold_right]. rewrite delayed_job. cbn [delay arrival len].
    destruct holds; lia.
  Qed.

  (** * What carries over from opt* *)

  Lemma shadow_unfinished t j : shadow t = Some j -> unfinished t j.
  Proof.
    rewrite <- delayed_runs. intros [[Hj released] H]%runs_pending. unfold delayed in Hj.
    rewrite map_length in Hj. rewrite delayed_done, delayed_job in *. cbn in released, H.
    repeat split; try easy. destruct holds; lia.
  Qed.

  Lemma shadow_leads t j i :
    shadow t = Some j -> unfinished t i -> arrival I@i < t -> i <> j -> better I j i.
  Proof.
    rewrite <- delayed_runs. intros Hj [[] ?] ? other.
    generalize (runs_best delayed t j i Hj). unfold better, pending, known.
    rewrite delayed_done, !delayed_job. unfold delayed. rewrite map_length. cbn.
    intros leads. apply leads; [destruct holds; lia | easy].
  Qed.

  Lemma unit_of_shadow t j d : d < ran t j -> exists u, u < t /\ shadow u = Some j /\ ran u j = d.
  Proof.
    rewrite <- delayed_done. intros [u H]%unit_exists. exists u.
    now rewrite <- delayed_runs, <- delayed_done.
  Qed.

  Lemma ran_before_arrival t j : t <= arrival I@j -> ran t j = 0.
  Proof.
    destruct (Nat.eq_0_gt_0_cases (ran t j)) as [| begun]; [easy |].
    apply unit_of_shadow in begun as (u & ? & [[] _]%shadow_unfinished & _). lia.
  Qed.

  Lemma ran_after s t j : shadow s = Some j -> s < t -> ran s j < ran t j.
  Proof. intros ?%ran_runs ?%(ran_between _ _ j). lia. Qed.

  Lemma interruption_lasts t j i u :
    plain_at (S t) = Some j -> shadow (S t) = Some i -> i <> j ->
    shadow u = Some j -> t < u -> S t + len I@i <= u.
  Proof.
    intros Hj Hi other Hu later.
    destruct (spare_step t j Hj) as (k & _ & _ & [[? _] | (? & _ & Hbetter & ?)]); [congruence |].
    replace k with i in * by congruence. assert (u <> S t) by congruence.
    destruct (le_lt_dec (S t + len I@i) u); [easy |]. elim (better_asym I i j Hbetter).
    apply shadow_unfinished in Hi as [[] _].
    pose proof (ran_before_arrival (S t) i). pose proof (ran_between (S t) u i).
    apply (shadow_leads u); auto; repeat split; lia.
  Qed.

  Lemma same_unit s t j : shadow s = Some j -> shadow t = Some j -> ran s j = ran t j -> s = t.
  Proof. rewrite <- !delayed_runs, <- !delayed_done. apply unit_unique. Qed.

  Lemma ran_by_deadline t j : deadline I <= t -> j < length I -> ran t j = len I@j.
  Proof.
    intros Ht Hj. generalize (finished_at_horizon delayed j) (done_le_len delayed t j)
                             (done_rises delayed (horizon delayed) t j).
    rewrite delayed_job, (delayed_done t). unfold delayed at 1. rewrite map_length.
    cbn [delay len]. lia.
  Qed.

  Lemma before_deadline t j : unfinished t j -> t < deadline I.
  Proof. intros [[] ?]. pose proof (ran_by_deadline t j). lia. Qed.

  Lemma spare_before_deadline t : deadline I <= t -> spare t = false.
  Proof.
    intros late. apply not_true_is_false. intros [j Hj]%spare_spec. destruct t; [easy |].
    apply plain_leads in Hj as (_ & ?%before_deadline & _). lia.
  Qed.

  Lemma count_shadow_units T j a :
    sum (below T) (fun t => if is_job (shadow t) j then a else 0%R) = (INR (ran T j) * a)%R.
  Proof.
    rewrite <- delayed_done, <- count_units. apply sum_ext. intros. now rewrite delayed_runs.
  Qed.

  (** If each whole job restores the lag, interruptions do not disturb it. *)
  Lemma lag_since_first_unit (move : nat -> nat -> nat) (lag : nat -> nat) :
    (forall t, lag (S t) = match shadow t with Some j => move j (lag t) | None => lag t end) ->
    (forall t j x, shadow t = Some j -> Nat.iter (len I@j) (move j) x = x) ->
    forall s t j, shadow s = Some j -> ran s j = 0 -> shadow t = Some j ->
      lag t = Nat.iter (ran t j) (move j) (lag s).
  Proof.
    intros step restores s t j. rewrite <- !delayed_runs, <- !delayed_done. intros Hs first.
    rewrite <- (unit_time_of delayed s j Hs), first.
    apply (lag_follows_path delayed lag
             (fun j d => Nat.iter d (move j) (lag (unit_time delayed j 0)))).
    - intros u idle. now rewrite step, <- delayed_runs, idle.
    - intros u i Hu begins. simpl. now rewrite <- begins, unit_time_of.
    - intros u i Hu on_path. now rewrite step, <- delayed_runs, Hu, on_path.
    - intros u i. rewrite delayed_runs, delayed_job. apply restores.
  Qed.
End Shadow.

Global Arguments before : simpl never.
