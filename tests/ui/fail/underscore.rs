fn main() {
    let _ = are::are!(snake_case);
}
