//! What people call a job's arrival, length and value.

use itertools::Itertools;

use crate::error::quoted;

/// One of the three numbers that make a job.
#[derive(Clone, Copy)]
pub(super) struct Field {
    /// Our own name, which wins over any other.
    pub name: &'static str,
    /// The paper's symbol and the usual names in scheduling, in small letters and without spaces.
    aliases: &'static str,
}

pub(super) const ARRIVAL: Field = Field {
    name: "arrival",
    aliases: "a ai aj r ri rj arrivals arrivaltime release releasetime releasedate \
        ready readytime",
};
pub(super) const LENGTH: Field = Field {
    name: "length",
    aliases: "l li lj ell elli ellj ℓ ℓi ℓj p pi pj len lengths duration processing processingtime \
        burst bursttime",
};
pub(super) const VALUE: Field = Field {
    name: "value",
    aliases: "v vi vj w wi wj values weight unitvalue valueperunit perunitvalue valueperstep",
};
pub(super) const FIELDS: [Field; 3] = [ARRIVAL, LENGTH, VALUE];

/// Whether the heading is this name, but for its case and any signs around it.
pub(super) fn is_called(heading: &str, name: &str) -> bool {
    let bare = heading.trim_matches(|c: char| !c.is_alphanumeric());
    bare.eq_ignore_ascii_case(name)
}

/// The heading's letters and digits in lower case, without a unit in brackets after them.
fn letters_of(heading: &str) -> String {
    let bare = heading.trim_start_matches(|c: char| !c.is_alphanumeric());
    let before_unit = bare.split(['(', '[']).next().unwrap_or(bare);
    let unscripted = before_unit.replace('ᵢ', "i").replace('ⱼ', "j");
    let letters = unscripted.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

impl Field {
    pub fn answers_to(self, heading: &str) -> bool {
        let letters = letters_of(heading);
        letters == self.name || self.aliases.split(' ').any(|alias| alias == letters)
    }

    /// Which of the headings is this field's, or why that cannot be told.
    pub fn position(self, headings: &[&str]) -> Result<Option<usize>, String> {
        let is_own = |heading: &&str| is_called(heading, self.name);
        let mut found = headings.iter().positions(is_own).collect_vec();
        if found.is_empty() {
            let is_alias = |heading: &&str| self.answers_to(heading);
            found = headings.iter().positions(is_alias).collect();
        }
        match found[..] {
            [first, second, ..] => Err(format!(
                "the {name} appears twice, as {} and {}; keep one, and call it {name}",
                quoted(headings[first]),
                quoted(headings[second]),
                name = self.name,
            )),
            _ => Ok(found.pop()),
        }
    }
}

/// The warning for columns that are not read. An index holds nothing that could be missed.
pub(super) fn ignoring(headings: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    const SHOWN: usize = 8;
    let is_index =
        |heading: &str| ["", "index", "unnamed0"].contains(&letters_of(heading).as_str());
    let named = headings.into_iter().filter(|it| !is_index(it.as_ref()));
    let mut named = named.map(|heading| quoted(heading.as_ref()));
    let shown = named.by_ref().take(SHOWN).join(", ");
    let more = if named.next().is_some() {
        " and more"
    } else {
        ""
    };
    (!shown.is_empty()).then(|| {
        format!(
            "ignored {shown}{more}; all jobs are for one viewer, and a job earns its value at \
             each of its steps"
        )
    })
}

/// How a header names all three fields.
#[derive(PartialEq)]
pub(in crate::formats) enum JobColumns {
    ByOwnNames,
    ByAliases,
}

/// How the headings name all three fields, if they do.
pub(in crate::formats) fn job_columns_in<'a>(
    headings: impl Iterator<Item = &'a str> + Clone,
) -> Option<JobColumns> {
    let has_own_name = |field: &Field| headings.clone().any(|cell| is_called(cell, field.name));
    let has_any_name = |field: &Field| headings.clone().any(|cell| field.answers_to(cell));
    if FIELDS.iter().all(has_own_name) {
        Some(JobColumns::ByOwnNames)
    } else if FIELDS.iter().all(has_any_name) {
        Some(JobColumns::ByAliases)
    } else {
        None
    }
}
