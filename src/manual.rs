//! The tutorial and the manual. Start with the [`tutorial`]. The syntax is on the page of [`are!`](macro@crate::are).

// A page ends with the targets of its links in the repository. Markdown takes the first target that a label is
// given, so those in `manual_links.md` replace them here.

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/recipes.md")]
pub mod recipes {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/costs.md")]
pub mod costs {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/search.md")]
pub mod search {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/fields.md")]
pub mod fields {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/values.md")]
pub mod values {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/folding.md")]
pub mod folding {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/sets.md")]
pub mod sets {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/tokens.md")]
pub mod tokens {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/firmware.md")]
pub mod firmware {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/performance.md")]
pub mod performance {}

#[doc = include_str!("manual_links.md")]
#[doc = include_str!("../docs/migrating.md")]
pub mod migrating {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
mod architecture {}
