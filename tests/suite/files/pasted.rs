//! Certificates as they come from a page or a chat, or from an edit by hand.

use storybound::ceilings::Family;
use storybound::certificate::Claim;
use storybound::formats;

use crate::support::stored_document;

#[test]
fn a_certificate_or_a_family_is_read_from_its_code_block() {
    let fenced = |json: &str| format!("Here it is:\n\n```json\n{json}\n```\n").into_bytes();
    for name in ["renewal-k3", "phase-k3"] {
        let json = stored_document(name).to_string();
        let plain = Claim::from_json(json.as_bytes()).unwrap();
        assert_eq!(Claim::from_json(&fenced(&json)).unwrap(), plain);
        let twice = [fenced(&json), fenced(&json)].concat();
        let refusal = Claim::from_json(&twice).unwrap_err().to_string();
        assert!(refusal.contains("second code block"), "{refusal}");
    }
    let family = std::fs::read_to_string("examples/family.json").unwrap();
    Family::from_json(&fenced(&family)).unwrap();
}

#[test]
fn a_trailing_comma_is_named_with_its_line() {
    for (text, line) in [
        (r#"{"β": 1,}"#, 1),
        ("// A comment\n{\"lengths\": [1,\n 2,\n\n ]}", 3),
        ("```\n{\"jobs\": [],\r\n}\n```", 2),
    ] {
        let of_claim = Claim::from_json(text.as_bytes()).unwrap_err();
        let of_instance = formats::parse_instance(text.as_bytes()).unwrap_err();
        for refusal in [of_claim.to_string(), of_instance.to_string()] {
            assert!(refusal.starts_with(&format!("line {line}:")), "{refusal}");
            assert!(refusal.contains("trailing comma"), "{refusal}");
        }
    }
    for text in [r#"{"a": ,}"#, r#"{"a": [1,,2]}"#, r#"{"a": ",]"#] {
        let refusal = Claim::from_json(text.as_bytes()).unwrap_err().to_string();
        assert!(!refusal.contains("comma"), "{refusal}");
    }
}
