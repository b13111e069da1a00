fn main() {
    let _ = are::are!(include_str!("pattern.txt"));
}
