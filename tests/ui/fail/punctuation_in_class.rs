fn main() {
    let _ = are::are!([a-z_]);
}
