(** One run of a lag algorithm: every job follows its route, so the run is legal and online. *)

From Storybound Require Export Bookings Nesting Coins.

Section OneRun.
  Variables (s : seed) (I : instance).
  Let now := state_at s I.

  (** The mode and the route that job [j] draws at its first unit. *)
  Definition drawn (j : nat) : nat * route :=
    let t := unit_time I j 0 in tosses s t (place_at I t (now t)) (len I@j) (lag_now (now t)).

  Lemma drawn_at t j : runs I t = Some j -> done I t j = O ->
    drawn j = tosses s t (place_at I t (now t)) (len I@j) (lag_now (now t)).
  Proof. intros Ht first. unfold drawn. now rewrite <- first, unit_time_of. Qed.

  Lemma picks_are_drawn t : forall j, (0 < done I t j)%nat -> picks (now t) j = drawn j.
  Proof.
    induction t; [easy |]. intros j. rewrite done_S. unfold now. cbn [state_at].
    destruct (runs I t) as [i |] eqn:Ht; [| apply IHt]. simpl. unfold update.
    rewrite (Nat.eqb_sym j i). destruct (Nat.eqb_spec i j) as [-> |]; [intros _ | apply IHt].
    compare_nats; [now rewrite (drawn_at t) | apply IHt; lia].
  Qed.

  Lemma picks_after_unit t j : runs I t = Some j -> picks (now (S t)) j = drawn j.
  Proof. intros. apply picks_are_drawn. rewrite done_runs by easy. lia. Qed.

  Lemma lag_after_unit t j :
    runs I t = Some j -> lag_now (now (S t)) = lag_at (snd (drawn j)) (S (done I t j)).
  Proof.
    intros Ht. rewrite <- (picks_after_unit t j Ht). unfold now. cbn [state_at]. rewrite Ht.
    simpl. unfold update. now rewrite Nat.eqb_refl.
  Qed.

  Lemma lag_while_idle t : runs I t = None -> lag_now (now (S t)) = lag_now (now t).
  Proof. intros idle. unfold now. simpl. now rewrite idle. Qed.

  Lemma route_books_drawn j t :
    route_books s I j t = is_job (runs I t) j && books_at (snd (drawn j)) (done I t j).
  Proof.
    unfold route_books. destruct (is_job_spec (runs I t) j) as [Ht |]; [| easy].
    now rewrite <- (picks_after_unit t j Ht).
  Qed.

  Hypothesis Husable : forall t, usable (tosses s t).

  Lemma drawn_is_legal j : legal_route (len I@j) (snd (drawn j)).
  Proof. apply Husable. Qed.

  Lemma lag_in_nest t :
    lag_now (now t) = match innermost I t with
                      | Some j => lag_at (snd (drawn j)) (done I t j)
                      | None => first_lag s
                      end.
  Proof.
    apply (lag_is_innermost I (fun t => lag_now (now t)) (fun j => lag_at (snd (drawn j)))).
    - apply lag_while_idle.
    - intros u j Hu first. rewrite (drawn_at u) by easy. symmetry. apply Husable.
    - intros. now apply lag_after_unit.
    - intros. apply drawn_is_legal.
  Qed.

  Lemma lag_on_route t j :
    runs I t = Some j -> lag_now (now t) = lag_at (snd (drawn j)) (done I t j).
  Proof.
    intros Ht. destruct (Nat.eq_0_gt_0_cases (done I t j)) as [first | begun].
    - rewrite first, (drawn_at t) by easy. symmetry. apply Husable.
    - now rewrite lag_in_nest, (innermost_resumes I t j).
  Qed.

  Lemma route_books_spec j t :
    route_books s I j t = true -> runs I t = Some j /\ booking (snd (drawn j)) = Some (done I t j).
  Proof.
    rewrite route_books_drawn. destruct (is_job_spec (runs I t) j); [| easy].
    unfold books_at. destruct booking; [| easy]. now intros ->%Nat.eqb_eq.
  Qed.

  Lemma follow_sound : sound_bookings I (fun t => lag_now (now t)) (route_books s I).
  Proof.
    assert (step : forall t j, runs I t = Some j ->
      (lag_now (now t) + (if route_books s I j t then len I@j else 0)
       <= lag_now (now (S t)) + 1)%nat).
    { intros t j Ht.
      rewrite (lag_on_route t j), (lag_after_unit t j), route_books_drawn, Ht by easy.
      simpl. rewrite Nat.eqb_refl. now apply drawn_is_legal, runs_pending. }
    split.
    - now intros j t []%route_books_spec.
    - intros j u t []%route_books_spec []%route_books_spec. apply (unit_unique I u t j); congruence.
    - intros t. destruct (runs I t) as [j |] eqn:Ht; [apply step in Ht | rewrite lag_while_idle];
        easy || lia.
    - intros j t H. destruct (route_books_spec j t H) as [Ht%step _]. rewrite H in Ht. lia.
  Qed.
End OneRun.

Lemma state_before_tosses s s' I t : agree_before t s s' -> state_at s I t = state_at s' I t.
Proof.
  intros [same_lag same_tosses]. induction t; simpl; [now rewrite same_lag |].
  now rewrite IHt, same_tosses by auto.
Qed.

Lemma place_same_past I J t now : same_past I J t -> place_at I t now = place_at J t now.
Proof.
  intros past. pose proof (done_same_past I J t past) as same_done.
  assert (same_job : forall j, (0 < done I t j)%nat -> I@j = J@j).
  { intros j ?%begun_known. apply past. left. split; lia. }
  unfold place_at. replace (innermost J t) with (innermost I t).
  - destruct innermost as [j |] eqn:H; [| easy]. apply innermost_half_done in H as [? _].
    simpl. now rewrite same_job, same_done.
  - apply (is_best_unique I J (half_done I t) (half_done J t)); try apply innermost_spec;
      intros j; unfold half_done; [| now intros [?%same_job _]].
    rewrite <- same_done. split; intros [begun ?]; now rewrite (same_job j begun) in *.
Qed.

Lemma state_same_past s I J t :
  (forall u, (u < t)%nat -> same_past I J u) -> state_at s I t = state_at s J t.
Proof.
  induction t; [easy |]. intros past. simpl. rewrite <- IHt, <- (runs_same_past I J) by auto.
  destruct (runs I t) as [j |] eqn:Ht; [| easy].
  now rewrite (done_same_past I J), (place_same_past I J), (runner_same_past I J t) by auto.
Qed.

Lemma follow_online lengths s : (forall t, usable (tosses s t)) -> online lengths (follow s).
Proof.
  intros Husable. apply (trailing_online lengths (fun I t => lag_now (state_at s I t))).
  - intros. now apply follow_sound.
  - intros I J t past. unfold route_books.
    rewrite !(state_same_past s I J) by (intros; apply (same_past_earlier _ _ _ _ past); lia).
    split; [easy |]. intros j. now rewrite (runs_same_past I J), (done_same_past I J).
Qed.
