fn main() {
    let _ = are::are!(bytes; bytes; a);
}
