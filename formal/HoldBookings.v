(** What [hold] earns at one first lag: every booking of the table, and more for each filler. *)

From Storybound Require Export Charging HoldOnline.

Section OneDraw.
  Variables (beta : R) (draw : nat) (lengths : list nat) (I : instance).
  Hypotheses (Hdraw : (draw < 3)%nat) (short : incl lengths [1; 2; 3]%nat) (HI : valid lengths I).
  Notation shadow := (shadow beta I).
  Notation spare := (spare beta I).
  Notation ran := (ran beta I).
  Notation filler_at t := (filler (before beta I t)).
  Notation lag := (hold_lag beta draw I).
  Notation own_start := (own_start beta draw I).
  Notation filler_start := (filler_start beta draw I).
  Let shadow_len := shadow_len beta lengths I short HI.
  Let lag_cases := lag_cases beta draw lengths I short HI Hdraw.
  Let filler_start_spec := filler_start_spec beta draw lengths I short HI Hdraw.

  (** * No job is booked twice, but for a filler *)

  Open Scope nat_scope.

  Lemma lag_by_unit s t j : shadow s = Some j -> ran s j = 0 -> shadow t = Some j ->
    lag t = Nat.iter (ran t j) (next_lag (len I@j)) (lag s).
  Proof.
    apply (lag_since_first_unit beta I (fun j => next_lag (len I@j)) lag); [easy |].
    intros u i x [-> | [-> | ->]]%shadow_len; now destruct x as [| [| []]].
  Qed.

  Lemma one_spare_unit s t j :
    shadow s = Some j -> shadow t = Some j -> s < t -> spare t = true -> spare s = false.
  Proof.
    intros Hs Ht earlier [k Hk]%spare_spec. destruct t; [easy |].
    destruct (spare_step beta I t k Hk) as (i & _ & _ & [[held _] | (Hi & _ & _ & ?)]).
    - replace k with j in * by congruence. apply plain_spec in Hk as (_ & ? & _ & ?).
      pose proof (ran_after beta I s t j Hs). now replace s with t by lia.
    - replace i with j in * by congruence. apply shadow_unfinished in Hs as [[] _]. lia.
  Qed.

  Lemma booked_once s t j : shadow s = Some j -> shadow t = Some j -> s < t ->
    own_start s = None \/ own_start t = None.
  Proof.
    intros Hs Ht earlier. pose proof (ran_after beta I s t j Hs earlier) as order.
    destruct (unit_of_shadow beta I t j 0) as (u & _ & Hu & first); [lia |].
    destruct (shadow_unfinished beta I t j Ht) as [_ within].
    generalize (one_spare_unit s t j Hs Ht earlier). unfold HoldOnline.own_start.
    rewrite Hs, Ht, (lag_by_unit u s j), (lag_by_unit u t j) by easy.
    destruct (shadow_len t j Ht) as [Hlen | [Hlen | Hlen]]; rewrite Hlen in *;
      destruct (ran t j) as [| [| [|]]]; try lia; destruct (ran s j) as [| [|]]; try lia;
      destruct (lag_cases u) as [-> | [-> | ->]], (spare s), (spare t); cbn; auto.
    now intros H; discriminate H.
  Qed.

  (** A job that is booked as a filler has to wait in the shadow until the plain job ends. *)
  Lemma filler_is_early u t i f s s' :
    shadow u = Some i -> filler_at u = Some f -> filler_start u = Some s' ->
    shadow t = Some f -> own_start t = Some s -> u + len I@i + 3 <= s.
  Proof.
    intros Hi Hf (k & Hk & [j Hj]%spare_spec & odd & Hlen)%filler_start_spec Ht Hs.
    replace k with i in * by congruence. destruct u as [| e]; [easy |].
    destruct (proj1 (plain_spec _ _ _ _) Hj) as (He & _ & two & first).
    destruct (plain_leads _ _ _ _ Hj) as ([[[] _] leads] & _).
    generalize (filler_spec beta I e). rewrite Hf. intros [(? & _ & ? & ?) _].
    assert (f <> j /\ i <> j) as [] by (split; intros ->; lia).
    assert (Hbetter : better I j f) by (apply leads; [split; [| lia] |]; easy).
    assert (e <> t) by congruence. pose proof (ran_after beta I t e f Ht).
    destruct (unit_of_shadow beta I t j 1) as (r & ? & Hr & second).
    { destruct (le_lt_dec (ran t j) 1); [| easy]. elim (better_asym I j f Hbetter).
      apply (shadow_leads beta I t); auto; repeat split; lia. }
    pose proof (ran_between beta I r e j).
    pose proof (interruption_lasts beta I e j i r Hj Hi ltac:(easy) Hr ltac:(lia)).
    assert (frontier beta draw I (S r) = r + 3).
    { assert (lag r = 2) as still_odd.
      { rewrite (lag_by_unit e r j), second by easy. cbn [hold_lag] in odd. now rewrite He in odd. }
      unfold frontier. cbn [hold_lag]. rewrite Hr, two, still_odd.
      destruct (spare (S r)) eqn:next; [| cbn; lia].
      apply spare_spec in next as [k' (? & _ & _ & ?)%plain_spec]. congruence. }
    pose proof (frontier_rises beta draw lengths I short HI Hdraw (S r) t).
    apply (frontier_step beta draw lengths I short HI Hdraw t) in Ht as [own _].
    apply own in Hs. lia.
  Qed.

  Lemma filler_is_booked t f s :
    filler_at t = Some f -> filler_start t = Some s -> booked beta draw I f t = Some s.
  Proof.
    intros Hf Hs. rewrite booked_eq, Hf, Hs. cbn [is_job]. rewrite Nat.eqb_refl.
    destruct (is_job_spec (shadow t) f) as [Ht |]; [exfalso | easy].
    apply filler_start_spec in Hs as (_ & _ & [j Hj]%spare_spec & _). destruct t; [easy |].
    apply filler_facts in Hf. pose proof (proj1 (plain_spec _ _ _ _) Hj) as (_ & _ & ? & _).
    destruct (spare_step beta I t j Hj) as (i & _ & _ & [[? _] | (? & _ & _ & ?)]);
      [replace j with f in * | replace i with f in *]; congruence || lia.
  Qed.

  Close Scope nat_scope.

  (** * The reward *)

  Hypothesis Hbeta : 0 < beta < 1.

  Lemma earns_nonneg j start : 0 <= earns beta I@j start.
  Proof.
    destruct start; [| simpl; lra]. apply sum_nonneg. intros.
    apply Rmult_le_pos; [eapply valid_value, HI | apply pow_le; lra].
  Qed.

  Lemma first_booking_is_best j t :
    earns beta I@j (booked beta draw I j t) <= earns beta I@j (hold beta draw I j).
  Proof.
    destruct (booked beta draw I j t) as [s |] eqn:Ht; [| apply earns_nonneg].
    unfold hold. generalize (find_first (booked beta draw I j) (deadline I)).
    destruct find as [u |].
    - intros [found first].
      destruct (lt_eq_lt_dec t u) as [[?%first | <-] | earlier]; [congruence | rewrite Ht; lra |].
      destruct (booked beta draw I j u) as [s' |] eqn:Hu; [| easy].
      pose proof (booked_in_order beta draw lengths I short HI Hdraw j j u t s' s Hu Ht earlier).
      apply sum_le. intros. apply Rmult_le_compat_l; [eapply valid_value, HI |].
      apply pow_falls; [easy | lia].
    - intros none. rewrite none in Ht; [easy |]. now apply (booked_within _ _ lengths) in Ht.
  Qed.

  (** What a filler gains, for each unit of value, over the soonest start at its own unit. *)
  Definition head_start (t l : nat) (start : option nat) : R :=
    match start with Some s => beta ^ s - beta ^ (t + l + 3) | None => 0 end.

  Let filler_gain t := of_job (fun i => head_start t (len I@i) (filler_start t)) (shadow t).

  Lemma job_earns T j :
    sum (below T) (fun t => if is_job (shadow t) j then earns beta I@j (own_start t) else 0) +
    sum (below T) (fun t => if is_job (filler_at t) j then value I@j * filler_gain t else 0)
    <= earns beta I@j (hold beta draw I j).
  Proof.
    set (own t := if is_job (shadow t) j then _ else _).
    set (extra t := if is_job (filler_at t) j then _ else _).
    assert (own_best : forall t, own t <= earns beta I@j (hold beta draw I j)).
    { intros t. generalize (first_booking_is_best j t). rewrite booked_eq. unfold own.
      destruct is_job; auto using earns_nonneg. }
    assert (own_sum : sum (below T) own = 0 \/ exists t, (t < T)%nat /\
              (shadow t = Some j /\ own_start t <> None) /\ sum (below T) own = own t).
    { apply at_most_one_term.
      - intros t. unfold own. destruct (is_job_spec (shadow t) j), (own_start t); now auto || right.
      - intros s t [Hs ?] [Ht ?] earlier. now destruct (booked_once s t j). }
    destruct (at_most_one_term T extra (fun t => filler_at t = Some j /\ filler_start t <> None))
      as [-> | (u & _ & [Hf booking] & ->)].
    - intros t. unfold extra, filler_gain.
      destruct (is_job_spec (filler_at t) j), (filler_start t); auto; [now right | left].
      destruct (shadow t); simpl; ring.
    - intros s t [?%filler_facts Hs] [?%filler_facts Ht] ?. replace t with (S s) in * by lia.
      destruct (filler_start s) eqn:Es, (filler_start (S s)) eqn:Et; try easy.
      apply filler_start_spec in Es as (_ & _ & ? & _), Et as (_ & _ & ?%spare_apart & _).
      congruence.
    - rewrite Rplus_0_r. destruct own_sum as [-> | (t & _ & _ & ->)]; auto using earns_nonneg.
    - destruct (filler_start u) as [s' |] eqn:Hu; [| easy].
      destruct (filler_start_spec u s' Hu) as (i & Hi & _).
      destruct (filler_facts _ _ _ _ Hf) as (_ & one & _). pose proof (valid_value lengths I j HI).
      assert (single : forall s, earns beta I@j (Some s) = value I@j * beta ^ s).
      { intros s. rewrite earns_closed, one. cbn. ring. }
      assert (sum (below T) own <= value I@j * beta ^ (u + len I@i + 3)).
      { destruct own_sum as [-> | (t & _ & [Ht ?] & ->)].
        - rewrite <- single. apply earns_nonneg.
        - unfold own. destruct (is_job_spec (shadow t) j), (own_start t) as [s |] eqn:Hs; try easy.
          rewrite single. apply Rmult_le_compat_l, pow_falls; eauto using filler_is_early. }
      generalize (first_booking_is_best j u). rewrite (filler_is_booked u j s'), single by easy.
      unfold extra, filler_gain. rewrite Hf, Hi, Hu. cbn [is_job of_job head_start].
      rewrite Nat.eqb_refl. lra.
  Qed.

  (** What step [t] is counted as earning, if the lag is then [g]. *)
  Definition counted (t g : nat) : R :=
    of_job (fun i =>
      earns beta I@i (option_map (Nat.add t) (job_delay (len I@i) g (spare t))) +
      worth I (filler_at t) *
      head_start t (len I@i) (option_map (Nat.add t) (filler_delay (len I@i) g (spare t))))
    (shadow t).

  Lemma reward_at_least_counted T :
    sum (below T) (fun t => counted t (lag t)) <= reward beta I (hold beta draw I).
  Proof.
    eapply Rle_trans; [| apply sum_le; intros j _; apply (job_earns T)].
    rewrite sum_plus, <- (sum_by_job I T shadow (fun t j => earns beta I@j (own_start t))),
      <- (sum_by_job I T (fun t => filler_at t) (fun t j => value I@j * filler_gain t)),
      <- sum_plus.
    - apply sum_le. intros t _.
      unfold counted, filler_gain, HoldOnline.own_start, HoldOnline.filler_start.
      destruct (shadow t), (filler_at t); cbn [of_job worth]; lra.
    - now intros t j [[[] _] _]%filler_facts.
    - now intros t j [[] _]%shadow_unfinished.
  Qed.
End OneDraw.
