//! What the macro says about each mistake, and the settings that it must compile in.

#[test]
fn ui() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/ui/pass/*.rs");
    cases.pass("tests/strict_lints.rs");
    cases.compile_fail("tests/ui/fail/*.rs");
}
