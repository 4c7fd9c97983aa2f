//! The best certificate so far, which is all that the workers share.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Options;
use crate::certificate::Certificate;
use crate::error::Result;
use crate::number::Rational;

pub(super) struct Record<'a> {
    best: Mutex<Certificate>,
    options: &'a Options,
}

impl<'a> Record<'a> {
    /// Saves the first certificate too, so that even a search that finds nothing leaves its file.
    pub fn new(first: Certificate, options: &'a Options) -> Result<Self> {
        if let Some(save) = &options.save {
            save(&first)?;
        }
        Ok(Self {
            best: Mutex::new(first),
            options,
        })
    }

    pub fn best(&self) -> MutexGuard<'_, Certificate> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn bound(&self) -> Rational {
        self.best().bound().clone()
    }

    /// Keeps and saves the certificate if it is better. The lock keeps the saves in order.
    pub fn keep_if_better(&self, certificate: Certificate) -> Result<()> {
        let mut best = self.best();
        if certificate.bound() >= best.bound() {
            return Ok(());
        }
        *best = Certificate {
            found_by: self.options.command.clone(),
            ..certificate
        };
        match &self.options.save {
            Some(save) => save(&best),
            None => Ok(()),
        }
    }
}
