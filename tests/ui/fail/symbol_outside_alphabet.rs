fn main() {
    let _ = are::are!(alphabet [acgt]; L<1>("acgu"));
}
