//! What `nearest` must say, given `ranked`.

use are::Nearest;

pub fn leaders<T: Copy>(ranked: &[(T, u32)]) -> Nearest<T> {
    match *ranked {
        [] => Nearest::None,
        [(first, distance), (second, next), ..] if distance == next => {
            Nearest::Tie(first, second, distance)
        }
        [(first, distance), ..] => Nearest::One(first, distance),
    }
}
