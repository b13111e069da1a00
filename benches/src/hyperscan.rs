//! The few calls of Hyperscan that the benchmarks make.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr;

use crate::Result;

#[repr(C)]
struct Extension {
    flags: u64,
    offsets_and_length: [u64; 3],
    edit_distance: c_uint,
    hamming_distance: c_uint,
}

const EDIT_DISTANCE: u64 = 8;
/// Lets an edit stand for a line break, as it does in the other engines.
const DOT_ALL: c_uint = 2;
const BLOCK_MODE: c_uint = 1;

type Handle = *mut c_void;
type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, *mut usize) -> c_int;

unsafe extern "C" {
    fn hs_compile_ext_multi(
        patterns: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        extensions: *const *const Extension,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut Handle,
        error: *mut Handle,
    ) -> c_int;
    fn hs_alloc_scratch(database: Handle, scratch: *mut Handle) -> c_int;
    fn hs_scan(
        database: Handle,
        text: *const u8,
        length: c_uint,
        flags: c_uint,
        scratch: Handle,
        on_match: OnMatch,
        count: *mut usize,
    ) -> c_int;
    fn hs_free_scratch(scratch: Handle) -> c_int;
    fn hs_free_database(database: Handle) -> c_int;
}

pub struct Hyperscan {
    database: Handle,
    scratch: Handle,
}

impl Hyperscan {
    /// Compiles for this processor.
    pub fn new(patterns: &[impl AsRef<str>], edit_distance: u32) -> Result<Self> {
        let texts = patterns.iter().map(|pattern| CString::new(pattern.as_ref()));
        let texts = texts.collect::<std::result::Result<Vec<CString>, _>>()?;
        let count = texts.len();
        let pointers = texts.iter().map(|text| text.as_ptr()).collect::<Vec<*const c_char>>();
        let extension = Extension {
            flags: EDIT_DISTANCE,
            offsets_and_length: [0; 3],
            edit_distance,
            hamming_distance: 0,
        };
        let mut made = Self { database: ptr::null_mut(), scratch: ptr::null_mut() };
        let mut error = ptr::null_mut();
        // SAFETY: each array has `count` elements, laid out as in hs_compile.h.
        let failed = unsafe {
            hs_compile_ext_multi(
                pointers.as_ptr(),
                vec![DOT_ALL; count].as_ptr(),
                Vec::from_iter(0..count as c_uint).as_ptr(),
                vec![ptr::from_ref(&extension); count].as_ptr(),
                count as c_uint,
                BLOCK_MODE,
                ptr::null(),
                &mut made.database,
                &mut error,
            ) != 0
                || hs_alloc_scratch(made.database, &mut made.scratch) != 0
        };
        if failed { Err(format!("Hyperscan refuses {:?}", texts[0]).into()) } else { Ok(made) }
    }

    pub fn count_ends(&mut self, text: &[u8]) -> usize {
        extern "C" fn on_match(_: c_uint, _: u64, _: u64, _: c_uint, count: *mut usize) -> c_int {
            // SAFETY: this is the counter below, which outlives the scan.
            unsafe { *count += 1 };
            0
        }
        let mut count = 0;
        // SAFETY: the handles are live, the scratch is borrowed uniquely, and the text has this length.
        unsafe {
            hs_scan(
                self.database,
                text.as_ptr(),
                text.len() as c_uint,
                0,
                self.scratch,
                on_match,
                &mut count,
            )
        };
        count
    }
}

impl Drop for Hyperscan {
    fn drop(&mut self) {
        // SAFETY: both calls take a live handle or null, and neither handle is used again.
        unsafe {
            hs_free_scratch(self.scratch);
            hs_free_database(self.database);
        }
    }
}
