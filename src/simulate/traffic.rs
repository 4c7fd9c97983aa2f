//! The random instances.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::discount::Discount;
use crate::error::Result;
use crate::model::{Beta, Instance, Job};
use crate::number::from_float;
use crate::traffic::{Log, Mix, Values, exponential};

pub(crate) struct Traffic<'a> {
    pub mix: &'a Mix,
    pub values: &'a Values,
    /// If there is one, its batches arrive in place of Poisson jobs.
    pub log: Option<&'a Log>,
    /// Jobs arrive at the steps before this one.
    pub steps: u64,
    pub seed: u64,
}

impl<'a> Traffic<'a> {
    pub fn new(
        mix: &'a Mix,
        values: &'a Values,
        log: Option<&'a Log>,
        beta: &Beta,
        seed: u64,
    ) -> Self {
        Self {
            mix,
            values,
            log,
            steps: Discount::new(beta).horizon(),
            seed,
        }
    }

    /// How many jobs arrive in a step, on average.
    pub fn rate(&self, load: f64) -> f64 {
        if let Some(log) = self.log {
            return log.busy() * log.ads().len() as f64 / log.batches() as f64;
        }
        let lengths = &self.mix.list;
        load * lengths.len() as f64 / lengths.iter().sum::<u64>() as f64
    }

    /// The instance of this run, or `None` if nothing of any value arrives.
    pub fn instance(&self, load: f64, run: u64) -> Result<Option<Instance>> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(run);
        let jobs = match self.log {
            Some(log) => self.logged_jobs(log, &mut random)?,
            None => self.poisson_jobs(load, &mut random)?,
        };
        if jobs.iter().all(|job| job.value().is_zero()) {
            return Ok(None);
        }
        Instance::new(jobs).map(Some)
    }

    /// Exponential gaps give each step a Poisson number of jobs. A run has its own stream of draws,
    /// and the load only scales the gaps. So all loads meet the same jobs in the same order, which
    /// keeps a curve over the loads smooth.
    fn poisson_jobs(&self, load: f64, random: &mut impl Rng) -> Result<Vec<Job>> {
        let lengths = &self.mix.list;
        let rate = self.rate(load);
        let mut jobs = Vec::new();
        let mut time = exponential(random) / rate;
        while time < self.steps as f64 {
            let length = lengths[random.random_range(0..lengths.len())];
            let value = self.values.draw(random);
            jobs.push(Job::new(time as u64, length, value)?);
            time += exponential(random) / rate;
        }
        Ok(jobs)
    }

    /// The log's sessions end when their viewers leave, so to replay them with a discount would
    /// count the leaving twice. Each step draws a batch afresh instead.
    fn logged_jobs(&self, log: &Log, random: &mut impl Rng) -> Result<Vec<Job>> {
        let mut jobs = Vec::new();
        for time in 0..self.steps {
            if random.random::<f64>() < log.busy() {
                for &(length, value) in log.batch(random.random_range(0..log.batches())) {
                    jobs.push(Job::new(time, length, from_float(value))?);
                }
            }
        }
        Ok(jobs)
    }

    /// Seeds the coins of this run, from a stream that no run's jobs use.
    pub fn seed_of_coins(&self, run: u64) -> u64 {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(u64::MAX - run);
        random.random()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::to_float;

    const STEPS: u64 = 40_000;

    fn jobs(values: &str) -> Vec<Job> {
        let traffic = Traffic {
            mix: &"1,2,6".parse().unwrap(),
            values: &values.parse().unwrap(),
            log: None,
            steps: STEPS,
            seed: 1,
        };
        traffic.instance(1.5, 0).unwrap().unwrap().jobs().to_vec()
    }

    /// Within four standard deviations.
    fn assert_frequency(count: usize, trials: usize, probability: f64) {
        let expected = trials as f64 * probability;
        let deviation = (expected * (1.0 - probability)).sqrt();
        let error = (count as f64 - expected).abs();
        assert!(error < 4.0 * deviation, "{count}, not {expected}");
    }

    #[test]
    fn each_step_has_a_poisson_number_of_jobs_and_lengths_are_equally_likely() {
        let jobs = jobs("1");
        let mut arrivals = vec![0; STEPS as usize];
        for job in &jobs {
            arrivals[job.arrival() as usize] += 1;
        }
        // The mean length is 3, so a load of 1.5 is half a job in a step.
        let none = (-0.5f64).exp();
        for (number, probability) in [(0, none), (1, none / 2.0), (2, none / 8.0)] {
            let steps = arrivals.iter().filter(|count| **count == number).count();
            assert_frequency(steps, arrivals.len(), probability);
        }
        for length in [1, 2, 6] {
            let count = jobs.iter().filter(|job| job.length() == length).count();
            assert_frequency(count, jobs.len(), 1.0 / 3.0);
        }
    }

    #[test]
    fn values_have_the_tails_of_their_laws() {
        for (law, threshold, probability) in [
            ("1,1,5,9", 1.0, 0.5),
            ("1,1,5,9", 5.0, 0.25),
            ("lognormal:2", 1.0, 0.5),
            ("lognormal:2", 2f64.exp(), 0.158_655),
            ("lognormal:2", 4f64.exp(), 0.022_750),
            ("pareto:1.5", 4.0, 1.0 / 8.0),
            ("pareto:1.5", 16.0, 1.0 / 64.0),
        ] {
            let jobs = jobs(law);
            let above = jobs.iter().filter(|job| to_float(job.value()) > threshold);
            assert_frequency(above.count(), jobs.len(), probability);
        }
    }
}
