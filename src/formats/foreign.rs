//! Naming the forms that we do not read, so that a refusal says more than "not a number".

use crate::error::Error;

/// Text that gives a form away, and what to tell its user.
const FORMS: [(&[&str], &str); 7] = [
    (
        &["\\begin{", "\\hline", "\\toprule", "\\\\\n"],
        "this is LaTeX; save the cells as CSV, with commas for & and without the commands",
    ),
    (
        &["[,1]", "[1,] ", "<dbl>", "<int>"],
        "this is R's console output; save it with write.csv",
    ),
    (
        &["<table", "<TABLE"],
        "this is an HTML table; save it as CSV",
    ),
    (
        &["\nSubject To\n"],
        "this is a linear program in CPLEX format; export the game as .csv or .nfg",
    ),
    (
        &["───", "━━━", "═══"],
        "this table is drawn with box characters; print it as Markdown or CSV",
    ),
    (
        &["[[", "{{", "= ["],
        "this is a list in brackets with other text around it; give the list alone",
    ),
    (
        &["%%MatrixMarket"],
        "this is a Matrix Market file; save the full matrix as CSV",
    ),
];

/// The error that names the text's form if that is known, and otherwise the reader's own.
pub(super) fn explained(error: Error, text: &str) -> Error {
    if !matches!(error, Error::Invalid { .. }) {
        return error;
    }
    for (signs, problem) in FORMS {
        if signs.iter().any(|sign| text.contains(sign)) {
            return Error::invalid("", problem);
        }
    }
    error
}
