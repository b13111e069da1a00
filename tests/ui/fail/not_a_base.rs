fn main() {
    let _ = are::are!(dna!("ACXT"));
}
