//! The stack that `Pattern::new` needs. It has a program of its own, so that an optimised run is quick to build.

#![cfg(feature = "dynamic")]

use are::Pattern;

fn nested(opening: &str, closing: &str, depth: usize) -> String {
    format!("{}a{}", opening.repeat(depth), closing.repeat(depth))
}

#[test]
fn the_deepest_patterns_compile_in_the_stack_that_the_manual_states() {
    let stack = if cfg!(debug_assertions) { 1024 * 1024 } else { 256 * 1024 };
    let levels = [
        ("(", ")*"),
        ("~", ""),
        ("H<0>(", ")"),
        ("word!(", ")"),
        ("within!(1, ", ")"),
        ("prefix!(1, ", ")"),
        ("interleave!(b, ", ")"),
        ("(g: b | ", " c)"),
        ("(b|a&c?", ")?"),
        ("L<0>(b|a&c?", ")?"),
    ];
    let texts = levels.map(|(opening, closing)| nested(opening, closing, 128));
    for text in texts.into_iter().chain([format!("re!({:?})", nested("(b|c?", ")?", 128))]) {
        let compile = move || drop(Pattern::new(&text).unwrap());
        std::thread::Builder::new().stack_size(stack).spawn(compile).unwrap().join().unwrap();
    }
}
