fn main() {
    let _ = are::are!(L<1>("abc") ignore_case;);
}
