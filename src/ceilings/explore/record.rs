//! The best certificate so far, through which alone the workers hear of each other's results.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Options, Saver};
use crate::certificate::Certificate;
use crate::error::Result;
use crate::number::{Rational, Rounding, decimal};

/// The digits of the ceiling in the line of status: as many as stand above the solver's noise.
const STATUS_DIGITS: usize = 9;

pub(super) struct Record<'a> {
    best: Mutex<Certificate>,
    command: Option<&'a str>,
    saver: Option<&'a Saver>,
}

impl<'a> Record<'a> {
    /// Saves the first certificate too, so that even a search that finds nothing leaves its file.
    pub fn new(first: Certificate, options: &'a Options) -> Result<Self> {
        let record = Self {
            best: Mutex::new(first),
            command: options.command.as_deref(),
            saver: options.save.as_ref(),
        };
        record.save(&record.best())?;
        Ok(record)
    }

    /// A record that begins where this one stands, and saves nothing.
    pub fn private_copy(&self) -> Self {
        Self {
            best: Mutex::new(self.best().clone()),
            command: self.command,
            saver: None,
        }
    }

    pub fn best(&self) -> MutexGuard<'_, Certificate> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn bound(&self) -> Rational {
        self.best().bound().clone()
    }

    /// A line for the progress bar.
    pub fn status(&self) -> String {
        let ceiling = decimal(&self.bound(), STATUS_DIGITS, Rounding::Up);
        format!("ceiling {ceiling}")
    }

    /// Keeps and saves the certificate if it is better. The lock keeps the saves in order.
    pub fn keep_if_better(&self, certificate: Certificate) -> Result<()> {
        let mut best = self.best();
        if certificate.bound() >= best.bound() {
            return Ok(());
        }
        *best = certificate;
        best.found_by = self.command.map(String::from);
        self.save(&best)
    }

    fn save(&self, certificate: &Certificate) -> Result<()> {
        match self.saver {
            Some(save) => save(certificate),
            None => Ok(()),
        }
    }
}
