//! Mathematics in a figure's text. Exponents are Unicode's superscripts, which the font has.

use crate::model::Beta;
use crate::number::{Brief, Rounding};

const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
/// A β that takes more characters than a float has digits is rounded.
const MAX_EXACT_LENGTH: usize = 16;
const BETA_DIGITS: usize = 12;

/// The superscript of a digit or a minus sign.
fn raised(character: char) -> Option<char> {
    match character {
        '-' => Some('⁻'),
        _ => Some(RAISED_DIGITS[character.to_digit(10)? as usize]),
    }
}

/// The text with each whole number that follows a `^` raised: `M^12` becomes `M¹²`.
pub(super) fn with_superscripts(text: &str) -> String {
    let mut shown = String::new();
    let mut is_exponent = false;
    for character in text.chars() {
        match raised(character) {
            Some(superscript) if is_exponent => shown.push(superscript),
            _ if character == '^' => is_exponent = true,
            _ => {
                is_exponent = false;
                shown.push(character);
            }
        }
    }
    shown
}

/// A number as a paper prints it: `-2e-10` becomes `−2×10⁻¹⁰`.
pub(super) fn typeset(number: &str) -> String {
    with_superscripts(&number.replace('e', "×10^")).replace('-', "−")
}

/// `β = 0.9`, or `β ≈ …` where the exact value is too long for a title.
pub(super) fn beta_equation(beta: &Beta) -> String {
    match Brief::new(
        beta.exact(),
        MAX_EXACT_LENGTH,
        BETA_DIGITS,
        Rounding::Nearest,
    ) {
        Brief::Exact(exact) => format!("β = {}", typeset(&exact)),
        Brief::Rounded(digits) => format!("β ≈ {}", typeset(&digits)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::font;

    #[test]
    fn exponents_are_raised_in_characters_that_the_font_has() {
        assert_eq!(with_superscripts("2·M^10; 3 × M^2"), "2·M¹⁰; 3 × M²");
        assert_eq!(typeset("-2.5e-10"), "−2.5×10⁻¹⁰");
        assert!(font::covers(&typeset("-1e-1234567890")) && font::covers("βᵏ⁻¹"));
    }
}
