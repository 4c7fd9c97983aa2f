(** The chance in a lag algorithm: a coin that follows Bayes' rule exists, and each toss is
    independent of those before it. *)

From Storybound Require Export Lotteries.

Section Coins.
  Variables (lengths : list nat) (D : design).
  Hypothesis HD : well_formed lengths D.

  Lemma mixture_at_place p : can_arise lengths D p -> mixture D (mixture_at D p).
  Proof.
    destruct p as [[[m l] d] |]; simpl.
    - intros (Hm & Hl & Hd). now apply HD.
    - split; [apply fair_certain | apply always_certain, HD].
  Qed.

  Lemma mean_offer p l f :
    mean (offer D p l) f = mean (mixture_at D p) (fun m => mean (plan D m l) (fun r => f (m, r))).
  Proof. unfold offer. rewrite mean_bind. apply mean_ext. intros. apply mean_image. Qed.

  Lemma offer_is_sound p l : can_arise lengths D p -> In l lengths ->
    fair (offer D p l) /\ always (offer D p l) (fun pick => legal_route l (snd pick)).
  Proof.
    intros [Hfair Hmodes]%mixture_at_place Hl. split.
    - apply fair_bind_on with (2 := Hmodes); [easy |]. intros m Hm.
      apply fair_bind; [now apply HD | intros; apply fair_certain].
    - apply always_bind with (1 := Hmodes). intros m Hm.
      apply always_bind with (legal_route l); [now apply HD | intros; now apply always_certain].
  Qed.

  Lemma dropping_usable : usable dropping.
  Proof. intros p l x. repeat split. simpl. lia. Qed.

  (** * The coin is built one question at a time *)

  Definition question : Type := place * nat * nat.

  Definition question_eq (a b : question) : {a = b} + {a <> b}.
  Proof. repeat decide equality. Qed.

  Definition sensible '((p, l, _) : question) : Prop := can_arise lengths D p /\ In l lengths.

  Definition answers_well (coin : lottery toss) '((p, l, x) : question) : Prop := forall f,
    mean coin (fun answer => f (answer p l x)) *
    odds (offer D p l) (fun pick => lag_at (snd pick) 0 =? x) =
    mean (offer D p l) (fun pick => if lag_at (snd pick) 0 =? x then f pick else 0).

  Lemma impossible_question coin p l x : sensible (p, l, x) ->
    odds (offer D p l) (fun pick => lag_at (snd pick) 0 =? x) = 0 -> answers_well coin (p, l, x).
  Proof.
    intros [Hp Hl] none f. rewrite none, mean_impossible; [ring | now apply offer_is_sound | easy].
  Qed.

  Lemma coin_for questions : Forall sensible questions ->
    exists coin, fair coin /\ always coin usable /\ forall q, In q questions -> answers_well coin q.
  Proof.
    induction 1 as [| [[p l] x] questions Hq _ (coin & Hfair & Husable & Hwell)].
    { exists (certain dropping). split; [apply fair_certain |].
      split; [apply always_certain, dropping_usable | easy]. }
    set (fits := fun pick : nat * route => lag_at (snd pick) 0 =? x).
    destruct (Req_dec (odds (offer D p l) fits) 0) as [none | possible].
    { exists coin. do 2 (split; [easy |]). intros q [<- |]; auto using impossible_question. }
    destruct (offer_is_sound p l) as [offer_fair offer_legal]; try apply Hq.
    pose proof (fair_given _ fits offer_fair possible) as given_fair.
    exists (bind coin (fun answer => bind (given (offer D p l) fits) (fun pick => certain
      (fun p' l' x' => if question_eq (p', l', x') (p, l, x) then pick else answer p' l' x')))).
    split; [| split].
    - auto using fair_bind, fair_certain.
    - apply always_bind with (1 := Husable). intros answer Hanswer.
      eapply always_bind; [apply always_given, offer_legal |]. intros pick [? ?%Nat.eqb_eq].
      apply always_certain. intros p' l' x'. now destruct question_eq as [[= -> -> ->] |].
    - intros [[p' l'] x'] listed f. rewrite mean_bind.
      erewrite (mean_ext coin) by (intros; apply mean_image). cbv beta.
      destruct question_eq as [[= -> -> ->] | other].
      + rewrite mean_const by easy. now apply mean_given.
      + erewrite (mean_ext coin) by (intros; now apply mean_const).
        apply (Hwell (p', l', x')). destruct listed; [congruence | easy].
  Qed.

  Definition places : list place :=
    None :: flat_map (fun '(m, l) => map (fun d => Some (m, l, d)) (seq 1 (l - 1)))
                     (list_prod (below (modes D)) lengths).

  Lemma in_places p : In p places <-> can_arise lengths D p.
  Proof.
    split.
    - intros [<- | ([m l] & [?%in_below ?]%in_prod_iff & inside)%in_flat_map]; [easy |].
      apply in_map_iff in inside as (d & <- & ?%in_seq). simpl. intuition lia.
    - destruct p as [[[m l] d] |]; [intros (? & ? & ?); right | now left].
      apply in_flat_map. exists (m, l). rewrite in_prod_iff, in_below. split; [easy |].
      apply in_map_iff. exists d. rewrite in_seq. split; [easy | lia].
  Qed.

  (** Only finitely many questions matter, since an offer has finitely many first lags. *)
  Lemma coin_exists : exists coin, follows_bayes lengths D coin.
  Proof.
    set (first_lags p l := map (fun x => lag_at (snd (snd x)) 0) (offer D p l)).
    destruct (coin_for (flat_map (fun pl => map (pair pl) (first_lags (fst pl) (snd pl)))
                                 (list_prod places lengths))) as (coin & ? & ? & Hwell).
    { apply Forall_forall.
      now intros ? ([p l] & [?%in_places ?]%in_prod_iff & (x & <- & _)%in_map_iff)%in_flat_map. }
    exists coin. do 2 (split; [easy |]). intros p l x f Hp Hl.
    destruct (in_dec Nat.eq_dec x (first_lags p l)) as [offered | absent].
    - apply (Hwell (p, l, x)), in_flat_map. exists (p, l). rewrite in_prod_iff, in_places.
      auto using in_map.
    - apply impossible_question; [easy |]. apply sum_zero. intros y Hy. compare_nats; [| ring].
      elim absent. apply in_map_iff. eauto.
  Qed.

  (** * Seeds *)

  Variable coin : lottery toss.
  Hypothesis Hcoin : follows_bayes lengths D coin.

  (** If the lag is distributed as the place's mixture, the answer is distributed as the offer. *)
  Lemma answer_is_offer {A} (X : lottery A) lag p l f : can_arise lengths D p -> In l lengths ->
    (forall x, odds X (fun a => lag a =? x) =
               mean (mixture_at D p) (fun m => odds (lags D m) (fun y => y =? x))) ->
    mean X (fun a => mean coin (fun answer => f (answer p l (lag a)))) = mean (offer D p l) f.
  Proof.
    intros Hp Hl mixed.
    apply (total_probability X _ lag (fun pick => lag_at (snd pick) 0)
             (fun x => mean coin (fun answer => f (answer p l x)))); intros x; [| now apply Hcoin].
    rewrite mixed. unfold odds at 2. rewrite mean_offer.
    apply mean_ext_on with (1 := proj2 (mixture_at_place p Hp)). intros m Hm.
    destruct (proj2 (proj2 HD) m l Hm Hl) as (_ & _ & begins & _).
    specialize (begins x). now rewrite mean_certain in begins.
  Qed.

  Lemma seeds_fair n : fair (seeds D coin n).
  Proof.
    destruct HD as (_ & ? & _), Hcoin as [? _].
    induction n; simpl; auto using fair_bind, fair_certain.
  Qed.

  Lemma seeds_usable n : always (seeds D coin n) (fun s => forall t, usable (tosses s t)).
  Proof.
    induction n; simpl.
    - apply always_bind with (fun _ => True); [easy |]. intros. apply always_certain.
      intros. apply dropping_usable.
    - apply always_bind with (1 := IHn). intros s Hs.
      apply always_bind with usable; [apply Hcoin |]. intros answer ?. apply always_certain.
      intros t. simpl. unfold update. now compare_nats.
  Qed.

  Lemma mean_seeds_S n f :
    mean (seeds D coin (S n)) f =
    mean (seeds D coin n) (fun s =>
      mean coin (fun answer => f (Seed (first_lag s) (update (tosses s) n answer)))).
  Proof. simpl. rewrite mean_bind. apply mean_ext. intros. apply mean_image. Qed.

  Lemma first_lag_law n f : mean (seeds D coin n) (fun s => f (first_lag s)) = mean (lags D 0) f.
  Proof.
    induction n; [simpl; now rewrite mean_image |]. rewrite mean_seeds_S, <- IHn.
    apply mean_ext. intros. simpl. apply mean_const, Hcoin.
  Qed.

  Definition agree_before (t : nat) (s s' : seed) : Prop :=
    first_lag s = first_lag s' /\ forall u, (u < t)%nat -> tosses s u = tosses s' u.

  Lemma toss_is_fresh t n (f : seed -> toss -> R) :
    (t < n)%nat -> (forall s s', agree_before t s s' -> f s = f s') ->
    mean (seeds D coin n) (fun s => f s (tosses s t)) =
    mean (seeds D coin n) (fun s => mean coin (f s)).
  Proof.
    intros Hn earlier.
    assert (blind : forall s u a, (t <= u)%nat ->
              f (Seed (first_lag s) (update (tosses s) u a)) = f s).
    { intros. apply earlier. split; [easy |].
      intros. simpl. unfold update. compare_nats; easy || lia. }
    destruct Hcoin as [Hfair _].
    assert (drop_last : forall u, (t <= u)%nat ->
              mean (seeds D coin (S u)) (fun s => mean coin (f s)) =
              mean (seeds D coin u) (fun s => mean coin (f s))).
    { intros u Hu. rewrite mean_seeds_S. apply mean_ext. intros s.
      erewrite mean_ext by (intros; now rewrite blind). now apply mean_const. }
    induction Hn as [| n Hn IH]; rewrite drop_last, mean_seeds_S by lia.
    - apply mean_ext. intros s. apply mean_ext. intros a. rewrite blind by lia.
      simpl. unfold update. now rewrite Nat.eqb_refl.
    - rewrite <- IH. apply mean_ext. intros s. rewrite <- (mean_const coin (f s _) Hfair).
      apply mean_ext. intros a. rewrite blind by lia.
      simpl. unfold update. compare_nats; easy || lia.
  Qed.
End Coins.
