#![allow(mixed_script_confusables)]

fn main() {
    let _ = are::are!([aε]);
}
