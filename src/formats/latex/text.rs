//! Any text as LaTeX that pdflatex sets as text, with no package and in any font encoding.

/// Letters from U+00C0 to U+017F that LaTeX's default fonts lack.
const MISSING_LATIN: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

/// Characters that are set in math mode, each followed by its command.
const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta
    ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon
    φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma
    Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H}
    Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}
    ℓ\ell −- ±\pm ×\times ÷\div ·\cdot ≤\leq ≥\geq ≠\neq ≈\approx ∞\infty ∈\in √\surd →\rightarrow
    ←\leftarrow ↑\uparrow ↓\downarrow ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil °^\circ ′' $\$
    ⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁻^- ⁺^+ ᵏ^k ⁿ^n
    ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ᵢ_i ⱼ_j ₖ_k";

/// The widths of Computer Modern's characters in digits, rounded up.
const WIDTHS: [(&str, f64); 7] = [
    (" .,:;!'[]fijl|", 0.7),
    ("()-I_rst", 0.8),
    ("cez", 0.9),
    ("0123456789/ago↑↓", 1.0),
    ("bdhknpquvxyJS", 1.12),
    ("MÆ", 1.85),
    ("WŴŒ—…∞→←", 2.4),
];
/// Capitals, `m`, `w` and most signs.
const OTHER_WIDTH: f64 = 1.7;
/// Of a code such as `[U+1F642]`.
const CODE_WIDTH: f64 = 12.0;

/// A character that the fonts lack is shown by its code, as `[U+5E7F]`.
pub(super) fn escaped(text: &str) -> String {
    let mut source = String::new();
    // At the start of a row, these would be arguments of the row break or the rule before it.
    if text.trim_start().starts_with(['[', '*', '(']) {
        source += "{}";
    }
    for c in text.chars() {
        // Two of these would join in a dash or a quotation mark.
        if matches!(c, '-' | '\'' | ',') && source.ends_with(c) {
            source += r"\/";
        }
        source += &set(c).unwrap_or_else(|| code(c));
    }
    source
}

/// At most how many digits wide the escaped text is on the page.
pub(super) fn width(text: &str) -> f64 {
    let width_of = |c: char| {
        if set(c).is_none() {
            return CODE_WIDTH;
        }
        let class = WIDTHS.iter().find(|(members, _)| members.contains(c));
        class.map_or(OTHER_WIDTH, |(_, width)| *width)
    };
    text.chars().map(width_of).sum()
}

fn code(c: char) -> String {
    format!(r"{{[U+{:04X}]}}\allowbreak{{}}", u32::from(c))
}

fn set(c: char) -> Option<String> {
    let command = match c {
        '#' | '%' | '&' | '_' | '{' | '}' => return Some(format!(r"\{c}")),
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '"' => r"\texttt{\char34}",
        '`' => r"\`{}",
        '…' => r"\dots{}",
        '–' => r"\textendash{}",
        '—' => r"\textemdash{}",
        '‘' => r"\textquoteleft{}",
        '’' => r"\textquoteright{}",
        '“' => r"\textquotedblleft{}",
        '”' => r"\textquotedblright{}",
        _ if c.is_whitespace() => " ",
        _ if c.is_ascii_graphic() && c != '$' => return Some(c.into()),
        'À'..='ſ' if c.is_alphabetic() && !MISSING_LATIN.contains(c) => return Some(c.into()),
        _ => return in_math(c),
    };
    Some(command.into())
}

fn in_math(c: char) -> Option<String> {
    let mut entries = MATH.split_whitespace();
    let command = entries.find_map(|entry| entry.strip_prefix(c))?;
    Some(format!("${command}$"))
}
