//! What the macro says about each mistake.

#[test]
fn ui() {
    let folder = if cfg!(feature = "alloc") { "fail" } else { "without_alloc" };
    trybuild::TestCases::new().compile_fail(format!("tests/ui/{folder}/*.rs"));
}

#[test]
fn no_mistake_in_a_field_shows_a_private_name() {
    let files = ["fail", "without_alloc"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(format!("tests/ui/{folder}")).unwrap());
    let paths = files.map(|file| file.unwrap().path());
    let messages: Vec<String> = paths
        .filter(|path| {
            path.to_string_lossy().contains("field") && path.extension().unwrap() == "stderr"
        })
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    assert!(messages.len() >= 8);
    assert!(messages.iter().all(|message| !message.contains("__")));
}
