//! A page of the docs as HTML.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, TextMergeStream};
use serde::Serialize;

use super::scripts::typeset;

/// A section of a page, for its table of contents.
#[derive(Serialize)]
pub(in crate::report) struct Heading {
    anchor: String,
    words: String,
}

/// The page and its sections. A link stays one if `target` knows where the report has its file, and
/// otherwise leaves only its words.
pub(super) fn html(
    source: &str,
    target: impl Fn(&str) -> Option<String>,
) -> (String, Vec<Heading>) {
    let parser = Parser::new_ext(source, Options::ENABLE_TABLES);
    let mut events: Vec<Event> = TextMergeStream::new(parser).collect();
    let sections = name_headings(&mut events);
    keep_links_within(&mut events, target);
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, with_formulas(events).into_iter());
    let html = html
        .replace("<table>", "<div class=\"scroll\" tabindex=\"0\"><table>")
        .replace("</table>", "</table></div>")
        .replace("<pre>", "<pre class=\"scroll\" tabindex=\"0\">");
    (html, sections)
}

/// Gives each heading the anchor that the docs' own links expect: its words, joined by hyphens.
fn name_headings(events: &mut [Event]) -> Vec<Heading> {
    let mut sections = Vec::new();
    // Going backwards, a heading's words are all known by the time that it starts.
    let mut words = String::new();
    for event in events.iter_mut().rev() {
        match event {
            Event::End(TagEnd::Heading(_)) => words.clear(),
            Event::Text(text) | Event::Code(text) => words.insert_str(0, text),
            Event::Start(Tag::Heading { id, level, .. }) => {
                let mut anchor = words.to_lowercase().replace(' ', "-");
                anchor.retain(|c| c.is_alphanumeric() || "-_".contains(c));
                *id = Some(anchor.clone().into());
                if *level == HeadingLevel::H2 {
                    let words = words.clone();
                    sections.insert(0, Heading { anchor, words });
                }
            }
            _ => {}
        }
    }
    sections
}

fn keep_links_within(events: &mut Vec<Event>, target: impl Fn(&str) -> Option<String>) {
    let mut is_kept = true;
    events.retain_mut(|event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            let (file, anchor) = dest_url.split_at(dest_url.find('#').unwrap_or(dest_url.len()));
            let held = if file.is_empty() {
                Some(String::new())
            } else {
                target(file)
            };
            is_kept = held.is_some();
            *dest_url = (held.unwrap_or_default() + anchor).into();
            is_kept
        }
        Event::End(TagEnd::Link | TagEnd::Image) => is_kept,
        _ => true,
    });
}

/// The docs write a formula as code: in backticks, or indented. A fenced block is a real listing.
fn with_formulas(mut events: Vec<Event>) -> Vec<Event> {
    let mut is_in_formula = false;
    for event in &mut events {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => is_in_formula = kind.is_indented(),
            Event::End(TagEnd::CodeBlock) => is_in_formula = false,
            Event::Text(text) if is_in_formula => *event = Event::Html(typeset(text).into()),
            Event::Code(text) => {
                *event = Event::InlineHtml(format!("<code>{}</code>", typeset(text)).into());
            }
            // The docs have no HTML, so this is text that only looks like a tag.
            Event::Html(text) | Event::InlineHtml(text) => *event = Event::Text(text.clone()),
            _ => {}
        }
    }
    events
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_get_anchors_and_only_links_to_held_pages_stay() {
        let source = "## c(k) is reached: `phase`\n\
                      [one](proofs.md#setting), [two](limits.md), [three](#top) <b>";
        let (html, sections) = html(source, |file| {
            (file == "proofs.md").then(|| "proofs.html".into())
        });
        assert_eq!(sections[0].words, "c(k) is reached: phase");
        assert_eq!(
            html,
            "<h2 id=\"ck-is-reached-phase\">c(k) is reached: <code>phase</code></h2>\n\
             <p><a href=\"proofs.html#setting\">one</a>, two, \
             <a href=\"#top\">three</a> &lt;b&gt;</p>\n"
        );
    }
}
