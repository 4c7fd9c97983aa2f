//! The peer of the exhaustive search: one thread, bit masks, floats and no allocation.
//!
//! It plays `greedy` on every ordered instance with lengths 1 and k, and prints the worst ratio.
//! Its arguments are k, β, the number of jobs and the horizon.

/// More would take days.
const MAX_ENUMERATED_JOBS: usize = 8;
/// One for each bit in a set of busy steps.
const MAX_STEPS: usize = 128;

struct Enumerator {
    lengths: [usize; 2],
    horizon: usize,
    /// `β^t`, so that a job of value 1 earns `powers[start] − powers[end]`, times a constant.
    powers: [f64; MAX_STEPS],
    /// The ranks that arrive at each time.
    arriving: [u32; MAX_STEPS],
    length_of: [usize; MAX_ENUMERATED_JOBS],
    /// The optimum of the best 1, 2, … jobs at value 1.
    optima: [f64; MAX_ENUMERATED_JOBS],
    worst: f64,
}

impl Enumerator {
    /// Adds each possible job below the `count` better ones, whose steps without idling are `busy`.
    fn extend(&mut self, count: usize, most: usize, busy: u128, optimum: f64) {
        for arrival in 0..self.horizon {
            self.arriving[arrival] |= 1 << count;
            for length in self.lengths {
                let mut busy = busy;
                let mut optimum = optimum;
                for _ in 0..length {
                    let step = arrival + (busy >> arrival).trailing_ones() as usize;
                    busy |= 1 << step;
                    optimum += self.powers[step] - self.powers[step + 1];
                }
                self.length_of[count] = length;
                self.optima[count] = optimum;
                self.play(count + 1);
                if count + 1 < most {
                    self.extend(count + 1, most, busy, optimum);
                }
            }
            self.arriving[arrival] &= !(1 << count);
        }
    }

    fn play(&mut self, count: usize) {
        let mut rewards = [0.0; MAX_ENUMERATED_JOBS];
        let mut pending = 0u32;
        let mut time = 0;
        let mut seen = 0;
        let mut started = 0;
        while started < count {
            while seen <= time && seen < self.horizon {
                pending |= self.arriving[seen];
                seen += 1;
            }
            if pending == 0 {
                time += 1;
                continue;
            }
            let best = pending.trailing_zeros() as usize;
            pending &= pending - 1;
            rewards[best] = self.powers[time] - self.powers[time + self.length_of[best]];
            time += self.length_of[best];
            started += 1;
        }
        let mut earned = 0.0;
        for (reward, optimum) in rewards.iter().zip(self.optima).take(count) {
            earned += reward;
            if earned < self.worst * optimum {
                self.worst = earned / optimum;
            }
        }
    }
}

fn main() {
    let given: Vec<f64> = std::env::args()
        .filter_map(|argument| argument.parse().ok())
        .collect();
    let [k, beta, jobs, horizon] = given.try_into().unwrap_or([3.0, 0.9, 4.0, 6.0]);
    let mut enumerator = Enumerator {
        lengths: [1, k as usize],
        horizon: horizon as usize,
        powers: std::array::from_fn(|time| beta.powi(time as i32)),
        arriving: [0; MAX_STEPS],
        length_of: [0; MAX_ENUMERATED_JOBS],
        optima: [0.0; MAX_ENUMERATED_JOBS],
        worst: 1.0,
    };
    enumerator.extend(0, jobs as usize, 0, 0.0);
    println!("{}", enumerator.worst);
}
