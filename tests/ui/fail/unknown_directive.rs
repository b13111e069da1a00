fn main() {
    let _ = are::are!(ignorecase; a);
}
