fn main() {
    let _ = are::are!(L<1>({ word }));
}
