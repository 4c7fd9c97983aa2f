//! The share that an algorithm earns over many runs, and its 95% interval.

use super::discount::NEGLIGIBLE;
use super::optimum::Optimum;

/// Covers the rounding of the sums, where the runs do not vary at all.
const ROUNDING: f64 = 1e-9;

/// Running sums for the ratio of two means. They hold the loss and not the reward, since a loss is
/// often small, and its spread would drown in the rounding of the rewards' powers.
#[derive(Clone, Copy, Default)]
struct Sums {
    runs: u64,
    opt: f64,
    loss: f64,
    /// Of `loss²`, `loss · opt` and `opt²`.
    squares: [f64; 3],
    /// Of `loss³`, `loss² · opt`, `loss · opt²` and `opt³`.
    cubes: [f64; 4],
}

impl Sums {
    fn add(&mut self, reward: f64, opt: f64) {
        // An algorithm's reward is a lower bound on `opt` too.
        let opt = opt.max(reward);
        let loss = opt - reward;
        self.runs += 1;
        self.opt += opt;
        self.loss += loss;
        let squares = [loss * loss, loss * opt, opt * opt];
        for (at, square) in squares.into_iter().enumerate() {
            self.squares[at] += square;
            self.cubes[at] += square * loss;
        }
        self.cubes[3] += opt * opt * opt;
    }

    fn share(&self) -> f64 {
        1.0 - self.loss / self.opt
    }

    /// By the delta method, the error is about the sum of the residuals `loss − lost · opt` over
    /// that of `opt`, where `lost` is the share that is lost.
    ///
    /// Rare large losses skew the residuals, and a sample that has too few of them also looks too
    /// steady. So the side that the skew points to reaches further, and neither is made shorter.
    fn interval(&self) -> [f64; 2] {
        if self.runs < 2 {
            return [0.0, 1.0];
        }
        let lost = self.loss / self.opt;
        let [a, b, c] = self.squares;
        let squares = (a - lost * (2.0 * b - lost * c)).max(0.0);
        let [a, b, c, d] = self.cubes;
        let cubes = a - lost * (3.0 * b - lost * (3.0 * c - lost * d));
        // Only rounding could take it past 1, where the runs hardly vary.
        let skew = cubes / (squares * squares.sqrt()).max(f64::MIN_POSITIVE);
        let skew = skew.clamp(-1.0, 1.0);

        let runs = self.runs as f64;
        let deviation = (squares * runs / (runs - 1.0)).sqrt() / self.opt;
        let quantile = student(self.runs - 1);
        let margin = |skew| hall(quantile, skew).max(quantile) * deviation + ROUNDING;
        let low = self.share() - margin(skew);
        let high = self.share() + margin(-skew);
        [low.max(0.0), high.min(1.0)]
    }
}

/// How many deviations a true mean may lie above the sample's, given the skew of the sample's sum.
/// It inverts Hall's transformation `T + skew · T²/3 + skew² · T³/27 + skew/6` at `−quantile`.
fn hall(quantile: f64, skew: f64) -> f64 {
    let shifted = quantile + skew / 6.0;
    let root = libm::cbrt(1.0 - skew * shifted);
    3.0 * shifted / (root * root + root + 1.0)
}

/// The 97.5% quantile of Student's law, to three decimals: from a table, and then by Fisher's
/// expansion around the normal one.
pub(crate) fn student(degrees: u64) -> f64 {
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
    pub drawn_runs: u64,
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
        let [low, _] = self.against_found.interval();
        let [lower, _] = self.against_most.interval();
        low.min(lower)
    }

    pub fn high(&self) -> f64 {
        let [_, high] = self.against_found.interval();
        high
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
    fn rare_losses_lengthen_the_low_side_as_far_as_halls_transformation_says() {
        let mut sums = Sums::default();
        for run in 0..1000 {
            sums.add(if run < 10 { 0.0 } else { 2.0 }, 2.0);
        }
        let [low, high] = sums.interval();
        // These are the deviation and the skew of a binomial law.
        let deviation = (0.01f64 * 0.99 / 999.0).sqrt();
        let skew = 0.98 / (1000.0f64 * 0.01 * 0.99).sqrt();
        let t = (low - 0.99) / deviation;
        let transformed = t + skew * t * t / 3.0 + skew * skew * t * t * t / 27.0 + skew / 6.0;
        assert!((transformed + 1.962).abs() < 1e-3, "{transformed}");
        assert!(((high - 0.99) / deviation - 1.962).abs() < 1e-3);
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
