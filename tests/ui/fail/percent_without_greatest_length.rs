fn main() {
    let _ = are::are!(L<10%>(a*));
}
