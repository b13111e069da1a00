fn main() {
    let _ = are::are!(max_table_bytes = 0; L<1>(a{1000}{13} b*));
}
