//! Commas that were meant as part of a number. In a flag, a comma always separates two.

use itertools::Itertools;

use crate::error::quoted;

/// Each pair of neighbours in a word that has nothing but numbers.
fn neighbours(word: &str) -> Vec<(&str, &str)> {
    let is_numeric = word
        .chars()
        .all(|c| c.is_ascii_digit() || ",.:".contains(c));
    let numbers = word.split([',', ':']).filter(|_| is_numeric);
    numbers.tuple_windows().collect()
}

/// The values among the words of a command line, whether or not `=` joins them to their flags.
fn values(words: &[String]) -> impl Iterator<Item = &str> {
    let values = words.iter().filter_map(|word| word.rsplit('=').next());
    values.filter(|value| value.contains(','))
}

/// A warning for each list like `1,000`. Nobody begins a whole number with a needless 0.
pub fn warnings(words: &[String]) -> impl Iterator<Item = String> {
    let is_padded =
        |number: &str| number.len() > 1 && number.starts_with('0') && !number.contains('.');
    let doubtful =
        values(words).filter(move |value| neighbours(value).iter().any(|pair| is_padded(pair.1)));
    doubtful.map(|value| {
        format!(
            "the comma in {} separates two numbers; write a thousand as 1000, and decimals with a point",
            quoted(value)
        )
    })
}

/// The message of a refusal, with a likely cause added if there is a list like `0,5`.
pub fn explained(message: String, words: &[String]) -> String {
    let is_decimal = |value: &&str| neighbours(value).iter().any(|pair| pair.0 == "0");
    match values(words).find(is_decimal) {
        Some(value) if !message.contains("comma") => format!(
            "{message}; the comma in {} separates two numbers, so write decimals with a point",
            quoted(value)
        ),
        _ => message,
    }
}
