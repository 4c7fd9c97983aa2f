//! Raising and lowering what follows `^` and `_` in a formula that is written as plain text.

/// The formula as HTML. A name such as `tight_lp` stays as it is.
pub(super) fn typeset(formula: &str) -> String {
    let mut html = String::new();
    let mut rest = formula;
    while let Some(at) = rest.find(['^', '_']) {
        let (before, sign, after) = (&rest[..at], &rest[at..=at], &rest[at + 1..]);
        html += &escaped(before);
        let follows_a_word = before
            .chars()
            .rev()
            .take_while(char::is_ascii_alphanumeric)
            .filter(char::is_ascii_alphabetic)
            .count()
            > 1;
        let has_a_base =
            formula[..formula.len() - after.len() - 1].ends_with(|c: char| !c.is_whitespace());
        let tag = if sign == "^" { "sup" } else { "sub" };
        match split_script(after) {
            Some((script, others)) if has_a_base && (sign == "^" || !follows_a_word) => {
                html += &format!("<{tag}>{}</{tag}>", typeset(script));
                rest = others;
            }
            _ => {
                html += sign;
                rest = after;
            }
        }
    }
    html + &escaped(rest)
}

/// The script that the text begins with, and what follows it. A script stands in brackets, or is a
/// number, perhaps negative, or a letter, or a word in lower case.
fn split_script(text: &str) -> Option<(&str, &str)> {
    if text.starts_with(['(', '{']) {
        let end = closing_bracket(text)?;
        return Some((&text[1..end], &text[end + 1..]));
    }
    let unsigned = text.strip_prefix(['-', '−']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(char::is_alphanumeric);
    let bare = &unsigned[..unsigned.len() - rest.len()];
    let is_word = bare.chars().all(|c| c.is_ascii_lowercase());
    let is_script = bare.parse::<u64>().is_ok() || bare.chars().count() == 1 || is_word;
    (is_script && !bare.is_empty()).then(|| text.split_at(text.len() - rest.len()))
}

/// Where the bracket that the text begins with is closed.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        match character {
            '(' | '{' => depth += 1,
            ')' | '}' if depth == 1 => return Some(at),
            ')' | '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_are_set_and_all_else_stays() {
        for (formula, html) in [
            ("(1 − β^(k−1))^k", "(1 − β<sup>k−1</sup>)<sup>k</sup>"),
            ("β^(L_d) x_10", "β<sup>L<sub>d</sub></sup> x<sub>10</sub>"),
            (
                "Σ_ends β^lag 2^-60",
                "Σ<sub>ends</sub> β<sup>lag</sup> 2<sup>-60</sup>",
            ),
            ("Σ_{g<k} y_g", "Σ<sub>g&lt;k</sub> y<sub>g</sub>"),
        ] {
            assert_eq!(typeset(formula), html);
        }
        for unchanged in ["theorem4_lp", "phase_k", "_core", "x^(1", "a_", "^"] {
            assert_eq!(typeset(unchanged), unchanged);
        }
    }
}
