//! The links of the manual, in the repository and in the API reference.

use std::fs::{read_dir, read_to_string};

fn has_heading(page: &str, anchor: &str) -> bool {
    let as_anchor = |title: &str| {
        let kept =
            title.trim().chars().filter(|sign| sign.is_alphanumeric() || " -_".contains(*sign));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    page.lines()
        .filter(|line| line.starts_with("##"))
        .any(|line| as_anchor(line.trim_start_matches('#')) == anchor)
}

#[test]
fn every_link_has_a_target_in_both_places() {
    let in_reference = include_str!("../../src/manual_links.md");
    let mut links = 0;
    for path in read_dir("docs").unwrap().map(|entry| entry.unwrap().path()) {
        let page = read_to_string(&path).unwrap();
        let targets = page.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "));
        for (label, target) in targets {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let linked = read_to_string(format!("docs/{file}")).unwrap();
            assert!(
                anchor.is_empty() || has_heading(&linked, anchor),
                "{path:?} links to {target}"
            );
            assert!(
                in_reference.contains(&format!("[{label}]: ")),
                "add {label} to src/manual_links.md"
            );
            links += 1;
        }
        let is_in_reference = !path.ends_with("architecture.md");
        assert!(
            !is_in_reference || !page.contains(".md)") && !page.contains("](../"),
            "{path:?} has an inline link"
        );
    }
    assert!(links > 20, "{links}");
}
