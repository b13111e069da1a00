//! Arrays that are filled in `const` code.

/// `core::array::from_fn` for `const` code. The array must not be empty.
#[doc(hidden)]
#[macro_export]
macro_rules! __array {
    ($length:expr, |$number:ident| $value:expr) => {{
        let mut $number = 0;
        let mut values = [$value; $length];
        while $number + 1 < $length {
            $number += 1;
            values[$number] = $value;
        }
        values
    }};
}
