fn main() {
    let _ = are::are!(bytes; re!(r"(?u:\b)a"));
}
