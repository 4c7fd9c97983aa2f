//! Code fences, which come along when a file is copied from a page or a chat.

use itertools::Itertools;

use crate::error::{Error, Result};

fn is_fence(line: &str) -> bool {
    let Some(rest) = line.trim().strip_prefix("```") else {
        return false;
    };
    let language = rest.trim_start_matches('`').trim_start();
    language.chars().all(|c| c.is_ascii_alphanumeric())
}

/// The contents of the text's code block, on the lines where they stood; or else the whole text.
pub(super) fn unfenced(text: String, warnings: &mut Vec<String>) -> Result<String> {
    if !text.contains("```") {
        return Ok(text);
    }
    let mut fences = text.lines().positions(is_fence);
    let Some(opening) = fences.next() else {
        return Ok(text);
    };
    let closing = fences.next().unwrap_or(usize::MAX);
    if let Some(third) = fences.next() {
        let problem = "a second code block begins here; keep one";
        return Err(Error::invalid(format!("line {}", third + 1), problem));
    }
    let mut block = String::new();
    let mut has_text_outside = false;
    for (at, line) in text.lines().enumerate() {
        if opening < at && at < closing {
            block += line;
        } else if !is_fence(line) && !line.trim().is_empty() {
            has_text_outside = true;
        }
        block.push('\n');
    }
    if has_text_outside {
        let line = opening + 1;
        warnings.push(format!(
            "only the code block that begins on line {line} was read"
        ));
    }
    Ok(block)
}
