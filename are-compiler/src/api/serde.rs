//! A pattern is read and written as its text.

use alloc::string::String;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::pattern::Pattern;

/// Fails for a pattern that uses a [`CostTable`](crate::CostTable), as its text would not be enough.
impl Serialize for Pattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.costs.is_empty() {
            let message = "this pattern uses a `CostTable`, which its text does not hold; declare the costs in the text, with `cost K = { … };`";
            return Err(ser::Error::custom(message));
        }
        serializer.serialize_str(&self.text)
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
