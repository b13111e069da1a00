//! The memory that a set's calls need, and the check of `max_scratch_bytes`.

use alloc::string::String;

use are_runtime::parts::{CALLS, CallMemory, Job};

use super::programs::MemberPrograms;
use crate::base::error::{Error, Result, abridged};
use crate::syntax::settings::Settings;

/// The most that each call of any member needs, when all borrow scratch of these lengths.
pub(super) fn of_any_member(
    programs: &MemberPrograms,
    scratch_lens: [u32; Job::COUNT],
) -> [CallMemory; CALLS] {
    let mut most = [CallMemory::default(); CALLS];
    for program in &programs.all[1..] {
        for (most, own) in most.iter_mut().zip(program.calls_with(scratch_lens)) {
            most.scratch = most.scratch.max(own.scratch);
            most.frames = most.frames.max(own.frames);
        }
    }
    most
}

/// Checks the calls that have these names against `max_scratch_bytes`. `owner_of` names the item or
/// the member that decides the scratch of the call of some number, and may give an empty name.
pub(super) fn check_scratch(
    settings: &Settings,
    names: [&str; CALLS],
    calls: [CallMemory; CALLS],
    owner_of: &dyn Fn(usize) -> String,
) -> Result<()> {
    let Some((limit, span)) = settings.max_scratch_bytes.clone() else { return Ok(()) };
    // The largest is named, so that one change to the limit is enough.
    let largest = (0..CALLS).rev().max_by_key(|&call| calls[call].scratch).unwrap_or(0);
    let bytes = calls[largest].scratch;
    if bytes <= limit {
        return Ok(());
    }
    let owner = match &*owner_of(largest) {
        "" => "this pattern".into(),
        name => format!("`{}`", abridged(name)),
    };
    let message = format!(
        "`{}` needs {bytes} bytes of scratch for {owner}, and `max_scratch_bytes` is {limit}",
        names[largest]
    );
    let other_plan = if settings.is_small() { "" } else { "try `optimize_for = size;`, " };
    let help =
        format!("{other_plan}lower a bound, shorten the pattern, or raise the limit to {bytes}");
    Err(Error::new(span, message, help))
}
