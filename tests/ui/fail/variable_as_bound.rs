fn main() {
    let _ = are::are!(L<limit>(a));
}
