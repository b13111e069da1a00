fn main() {
    let _ = are::are!(words = lines!("/no/such/words.txt"); _);
}
