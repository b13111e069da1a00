//! The few calls of TRE that the benchmarks make.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr;

use crate::Result;

#[repr(C)]
struct Regex {
    groups: usize,
    value: *mut c_void,
}

#[repr(C)]
#[derive(Clone, Copy)]
struct Parameters {
    /// An extra, a missing and a substituted symbol, and the most for all together.
    costs: [c_int; 4],
    most_edits: [c_int; 4],
}

#[repr(C)]
struct Outcome {
    groups: usize,
    places: *mut c_void,
    cost: c_int,
    edits: [c_int; 3],
}

const EXTENDED: c_int = 1;
const NO_GROUPS: c_int = 8;

unsafe extern "C" {
    fn tre_regcomp(regex: *mut Regex, pattern: *const c_char, flags: c_int) -> c_int;
    fn tre_reganexec(
        regex: *const Regex,
        text: *const u8,
        length: usize,
        outcome: *mut Outcome,
        parameters: Parameters,
        flags: c_int,
    ) -> c_int;
    fn tre_regfree(regex: *mut Regex);
}

pub struct Tre {
    regex: Regex,
    parameters: Parameters,
}

impl Tre {
    pub fn new(pattern: &str, [extra, missing, substitute]: [u32; 3], bound: u32) -> Result<Self> {
        let mut regex = Regex { groups: 0, value: ptr::null_mut() };
        let text = CString::new(pattern)?;
        // SAFETY: both pointers are to live values of the types in tre.h.
        if unsafe { tre_regcomp(&mut regex, text.as_ptr(), EXTENDED | NO_GROUPS) } != 0 {
            return Err(format!("TRE refuses {pattern}").into());
        }
        let costs = [extra, missing, substitute, bound].map(|cost| cost as c_int);
        Ok(Self { regex, parameters: Parameters { costs, most_edits: [c_int::MAX; 4] } })
    }

    /// The cost of the best match anywhere in `text`.
    pub fn distance(&self, text: &[u8]) -> Option<usize> {
        let mut outcome = Outcome { groups: 0, places: ptr::null_mut(), cost: 0, edits: [0; 3] };
        // SAFETY: the regex was compiled, the text has this length, and no groups are asked for.
        let status = unsafe {
            tre_reganexec(&self.regex, text.as_ptr(), text.len(), &mut outcome, self.parameters, 0)
        };
        (status == 0).then_some(outcome.cost as usize)
    }
}

impl Drop for Tre {
    fn drop(&mut self) {
        // SAFETY: the regex was compiled, and is not used again.
        unsafe { tre_regfree(&mut self.regex) }
    }
}
