fn main() {
    let _ = are::are!(re!("a{1001}"));
}
