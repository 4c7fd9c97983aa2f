//! Turning a file's bytes into text. Every reader starts here.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Parsed;
use crate::error::{Error, Result};

/// How much of a file shows whether it is UTF-16: a few lines.
const SAMPLE_BYTES: usize = 400;

/// The text, without a byte-order mark and with `\n` ending each line.
pub(super) fn decode(bytes: &[u8]) -> Result<Parsed<String>> {
    let refuse = |problem: &str| Err(Error::invalid("", problem));
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return refuse("it is a workbook or an archive, not text; save the sheet as CSV");
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return refuse("it is in UTF-32; save it as UTF-8");
    }
    // A byte-order mark overrules the guess.
    let (text, encoding, is_damaged) = guess_encoding(bytes).decode(bytes);
    if is_damaged {
        let name = encoding.name();
        return refuse(&format!(
            "it is marked as {name} but is damaged; save it again as UTF-8"
        ));
    }
    // Some tools mark a file twice, and old ones end it with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if text.contains('\0') {
        return refuse("it is binary data, not text; save it as CSV or JSON in UTF-8");
    }
    if text.trim().is_empty() {
        return refuse("it is empty");
    }
    let mut warnings = Vec::new();
    if encoding == WINDOWS_1252 {
        warnings.push("the file is not UTF-8, so names were read as Windows-1252".into());
    }
    let value = text.replace("\r\n", "\n").replace('\r', "\n");
    Ok(Parsed { value, warnings })
}

/// Our files are mostly ASCII, so UTF-16 has a zero in most of its even or its odd bytes.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let is_mostly_zero = |offset: usize| {
        let every_other = sample.iter().skip(offset).step_by(2);
        let zeros = every_other.filter(|byte| **byte == 0).count();
        4 * zeros > sample.len()
    };
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
