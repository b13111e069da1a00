fn main() {
    let _ = are::are!(L<65536>(a));
}
