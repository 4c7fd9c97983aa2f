//! Turning a file's bytes into text. Every reader starts here.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Parsed;
use crate::error::{Error, Result};

/// The text, without a byte-order mark and with `\n` ending each line.
pub(super) fn decode(bytes: &[u8]) -> Result<Parsed<String>> {
    let refuse = |problem: &str| Err(Error::invalid("", problem));
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return refuse("it is a workbook or an archive, not text; save the sheet as CSV");
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return refuse("it is in UTF-32; save it as UTF-8");
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])
    else {
        return refuse(&format!(
            "it is marked as {} but is damaged; save it again as UTF-8",
            encoding.name()
        ));
    };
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
    let warning = (encoding == WINDOWS_1252)
        .then(|| "the file is not UTF-8, so names were read as Windows-1252".to_string());
    Ok(Parsed {
        value: text.replace("\r\n", "\n").replace('\r', "\n"),
        warnings: warning.into_iter().collect(),
    })
}

/// Our files are mostly ASCII, so unmarked UTF-16 has a zero in every other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(400)];
    let has_zeros_at = |offset| {
        4 * head
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
            > head.len()
    };
    match (has_zeros_at(0), has_zeros_at(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
