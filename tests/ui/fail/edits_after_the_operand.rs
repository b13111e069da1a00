fn main() {
    let _ = are::are!("hello"{e<=1});
}
