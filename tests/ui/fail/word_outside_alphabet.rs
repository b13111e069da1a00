fn main() {
    let _ = are::are!(alphabet [ACGT]; words = ["ACGT", "ACXT"]; H<1>(_));
}
