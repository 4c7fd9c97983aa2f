//! The files in `certificates/`, each checked again, and the best bounds that they prove.

use include_dir::{Dir, File};
use rayon::prelude::*;

use crate::bounds::Forms;
use crate::ceilings::known::Question;
use crate::certificate::{Claim, GuaranteeCertificate};
use crate::error::{Error, Result};
use crate::formats;
use crate::model::{Beta, Lengths};
use crate::number::Rational;
use crate::offline::Benchmark;

/// A well-formed file, whose claim may still be false.
pub(super) struct Stored<'a> {
    /// Its path in the folder, without the ending.
    pub name: String,
    pub bytes: &'a [u8],
    pub claim: Claim,
    pub is_valid: bool,
    pub lengths: Lengths,
    pub beta: Beta,
    pub benchmark: Benchmark,
    pub bound: Rational,
}

pub(super) struct Store<'a> {
    /// By benchmark, lengths and β.
    pub files: Vec<Stored<'a>>,
    /// Each JSON file that is no certificate, with the reason.
    pub left_out: Vec<String>,
}

impl<'a> Stored<'a> {
    fn read(file: &'a File<'a>) -> Result<Self> {
        let claim = Claim::from_json(file.contents())?;
        let Some(stated) = claim.statement() else {
            return Err(Error::invalid("format", "it is about other rules"));
        };
        Ok(Self {
            name: file.path().with_extension("").display().to_string(),
            bytes: file.contents(),
            is_valid: claim.verify()?.valid,
            lengths: stated.lengths.clone(),
            beta: stated.beta.clone(),
            bound: claim.bound().clone(),
            benchmark: stated.strongest_benchmark(),
            claim,
        })
    }

    /// Its algorithm, if it is a guarantee.
    pub fn design(&self) -> Option<&GuaranteeCertificate> {
        match &self.claim {
            Claim::Guarantee(design) => Some(design),
            _ => None,
        }
    }

    fn place_in_tables(&self) -> impl Ord + use<> {
        let lengths = self.lengths.as_slice().to_vec();
        let size = (self.lengths.longest(), lengths.len());
        let setting = (self.benchmark != Benchmark::Opt, size, lengths);
        (setting, self.beta.clone(), self.name.clone())
    }
}

impl<'a> Store<'a> {
    /// Checks all that the folder and its subfolders hold. No stray file is an error.
    pub fn checked(folder: &'a Dir<'a>) -> Self {
        let files = formats::files_within(folder);
        let readings: Vec<_> = files.par_iter().map(|file| Stored::read(file)).collect();
        let mut store = Self {
            files: Vec::new(),
            left_out: Vec::new(),
        };
        for (file, reading) in files.iter().zip(readings) {
            match reading {
                Ok(stored) => store.files.push(stored),
                Err(reason) if formats::ending(file.path()) == "json" => {
                    let path = file.path().display();
                    store.left_out.push(format!("{path}: {reason}"));
                }
                Err(_) => {}
            }
        }
        store.files.sort_by_cached_key(Stored::place_in_tables);
        store
    }

    pub fn valid_ceilings(&self) -> impl Iterator<Item = &Stored<'a>> {
        let is_ceiling = |file: &&Stored| file.is_valid && file.design().is_none();
        self.files.iter().filter(is_ceiling)
    }

    pub fn valid_designs(&self) -> impl Iterator<Item = &GuaranteeCertificate> {
        let valid = self.files.iter().filter(|file| file.is_valid);
        valid.filter_map(Stored::design)
    }

    /// The claims that hold.
    pub fn valid_claims(&self) -> Vec<Claim> {
        let valid = self.files.iter().filter(|file| file.is_valid);
        valid.map(|file| file.claim.clone()).collect()
    }

    /// The lowest ceiling, of c(k) and the stored ones.
    pub fn best_ceiling(&self, question: Question) -> Rational {
        let applies =
            |file: &&Stored| question.is_bounded_by(&file.lengths, &file.beta, file.benchmark);
        let bounds = self
            .valid_ceilings()
            .filter(applies)
            .map(|file| file.bound.clone());
        bounds.fold(tight(question.lengths, question.beta), Rational::min)
    }
}

/// c(k), as a ceiling.
pub(super) fn tight(lengths: &Lengths, beta: &Beta) -> Rational {
    Forms::exact(beta).tight(lengths.longest()).upper()
}
