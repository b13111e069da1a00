fn main() {
    let _ = are::are!([z-a]);
}
