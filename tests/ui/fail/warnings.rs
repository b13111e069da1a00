#![deny(deprecated)]

use are::are;

are! {
    struct Digits = [0-9]{1,};
    struct Size = Digits "px";
    #[allow(deprecated)]
    struct Silenced = hello world;
    enum Greeting { #[allow(deprecated)] Silenced = hello world, Loud = HELLO WORLD }
}

fn main() {
    let _ = are!(L("abc"));
    let _ = are!(' '+ "x");
    let _ = are!([^ ]);
    let _ = are!("hello"~2);
    let _ = are!(re!("<.*?>"));
    let _ = are!(c"abc");
    #[allow(deprecated)]
    let _ = are!(L2("abc"));
    let _ = (are!(L<1>((aba+abb)aa*)), are!(L<2>(necessary)), are!("a" + "b"), are!(c "abc"));
}
