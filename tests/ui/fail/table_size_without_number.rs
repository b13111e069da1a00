fn main() {
    let _ = are::are!(max_table_bytes = big; a);
}
