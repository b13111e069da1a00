fn main() {
    let _ = are::are!(fold { '&' -> "ampersand" }; a);
}
