fn main() {
    let _ = are::are!(re!("ab(c"));
}
