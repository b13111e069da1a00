fn main() {
    let _ = are::are!(re!(r"\bab"));
}
