#![deny(deprecated)]

fn main() {
    let _ = are::are!('<' [a-z '<']* '>' | '#' [0-9] | ([A-F]{800} '-'?){18});
}
