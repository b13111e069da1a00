use are::{Matcher, Nearest, are};

are! {
    struct Word = L<1>([a]+);
    enum Command { Stop = Q<1>(stop) }
}

fn main() {
    assert!(Word.matches("a") && are!(L<1>()b*+).matches("a"));
    assert_eq!(Command::nearest("stop"), Nearest::One(Command::Stop, 0));
}
