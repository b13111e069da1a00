fn main() {
    let _ = are::are!(bytes; ['é']);
}
