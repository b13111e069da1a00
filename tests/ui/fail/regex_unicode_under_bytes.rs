fn main() {
    let _ = are::are!(bytes; re!(r"\p{Greek}"));
}
