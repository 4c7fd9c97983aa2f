//! The share that an algorithm earns over many runs, and its 95% interval.

use super::discount::NEGLIGIBLE;
use super::optimum::Optimum;

/// Covers the rounding of the sums, where the runs do not vary at all.
const ROUNDING: f64 = 1e-9;

/// Running sums for the ratio of two means. They hold the loss and not the reward, since a loss is
/// often small, and its spread would drown in the rounding of the rewards' squares.
#[derive(Clone, Copy, Default)]
struct Sums {
    runs: u64,
    opt: f64,
    loss: f64,
    opt_squared: f64,
    loss_squared: f64,
    product: f64,
}

impl Sums {
    fn add(&mut self, reward: f64, opt: f64) {
        // An algorithm's reward is a lower bound on `opt` too.
        let opt = opt.max(reward);
        let loss = opt - reward;
        self.runs += 1;
        self.opt += opt;
        self.loss += loss;
        self.opt_squared += opt * opt;
        self.loss_squared += loss * loss;
        self.product += opt * loss;
    }

    fn share(&self) -> f64 {
        1.0 - self.loss / self.opt
    }

    /// Half the interval, by the delta method: the error is about the mean of `loss − lost · opt`
    /// over the mean of `opt`, where `lost` is the share that is lost.
    fn margin(&self) -> f64 {
        if self.runs < 2 {
            return f64::INFINITY;
        }
        let lost = self.loss / self.opt;
        let squares =
            self.loss_squared - 2.0 * lost * self.product + lost * lost * self.opt_squared;
        let runs = self.runs as f64;
        let deviation = (squares.max(0.0) * runs / (runs - 1.0)).sqrt() / self.opt;
        student(self.runs - 1) * deviation + ROUNDING
    }
}

/// The 97.5% quantile of Student's law, to three decimals: from a table, and then by Fisher's
/// expansion around the normal one.
fn student(degrees: u64) -> f64 {
    const FIRST: [f64; 6] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447];
    const EXPANSION: [f64; 4] = [1.959_964, 2.372_27, 2.822_50, 2.555_85];
    if let Some(quantile) = FIRST.get(degrees as usize - 1) {
        return *quantile;
    }
    let terms = EXPANSION.iter().rev();
    terms.fold(0.0, |higher, term| term + higher / degrees as f64)
}

/// All that is kept of one algorithm at one load. It does not grow with the runs.
#[derive(Clone, Default)]
pub(super) struct Tally {
    against_found: Sums,
    against_most: Sums,
    /// The least ratio, and the first run that had it.
    pub worst: Option<(f64, u64)>,
    /// The runs in which the algorithm earned less than `opt`.
    pub losing_runs: u64,
    /// The runs in which `opt` was only enclosed.
    pub enclosed_runs: u64,
}

impl Tally {
    /// Counts a run in which something arrived. The others add nothing to either total.
    pub fn add(&mut self, run: u64, reward: f64, opt: Optimum) {
        self.against_found.add(reward, opt.found);
        self.against_most.add(reward, opt.at_most);
        let ratio = (reward / opt.found).min(1.0);
        if self.worst.is_none_or(|(worst, _)| ratio < worst) {
            self.worst = Some((ratio, run));
        }
        self.losing_runs += u64::from(ratio < 1.0 - NEGLIGIBLE);
        self.enclosed_runs += u64::from(opt.is_enclosed());
    }

    pub fn share(&self) -> f64 {
        self.against_found.share()
    }

    pub fn low(&self) -> f64 {
        let low = |sums: &Sums| sums.share() - sums.margin();
        low(&self.against_most)
            .min(low(&self.against_found))
            .max(0.0)
    }

    pub fn high(&self) -> f64 {
        (self.share() + self.against_found.margin()).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantiles_are_those_of_the_tables() {
        for (degrees, quantile) in [(7, 2.365), (10, 2.228), (30, 2.042), (1000, 1.962)] {
            assert!((student(degrees) - quantile).abs() < 0.002, "{degrees}");
        }
    }

    #[test]
    fn an_enclosure_lowers_only_the_low_end() {
        let tally = |slack: f64| {
            let mut tally = Tally::default();
            for (run, (reward, found)) in (0..).zip([(1.0, 2.0), (3.0, 4.0)].repeat(50)) {
                let at_most = found * slack;
                tally.add(run, reward, Optimum { found, at_most });
            }
            tally
        };
        let [exact, enclosed] = [1.0, 1.25].map(tally);
        // The share is 2/3, each residual is ±1/3, and the mean of `opt` is 3.
        let margin = 1.984 * (1.0 / 3.0) / 99f64.sqrt() / 3.0;
        assert!((exact.low() - (2.0 / 3.0 - margin)).abs() < 1e-5);
        assert!((exact.high() - (2.0 / 3.0 + margin)).abs() < 1e-5);
        assert!((enclosed.low() - exact.low() / 1.25).abs() < 1e-8);
        assert_eq!(
            (enclosed.high(), enclosed.enclosed_runs),
            (exact.high(), 100)
        );
    }
}
