fn main() {
    let _ = are::are!([0-9]+ a);
}
