fn main() {
    let _ = are::are!(^abc);
}
