fn main() {
    let _ = are::are!(prefix!(2, L<1>("abc")));
}
