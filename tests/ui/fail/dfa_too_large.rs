fn main() {
    let _ = are::are!(require_dfa; max_table_bytes = 1000; L<2>("temperature"));
}
