fn main() {
    let _ = are::are!(bytes; ignore_accents; a);
}
