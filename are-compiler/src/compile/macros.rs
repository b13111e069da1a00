//! What the macro calls. Its tokens have been written out as text.

use alloc::vec::Vec;

use are_runtime::parts::CallMemory;

use super::members::{Members, SetKind};
use super::outline::{self, Outline};
use super::program::Program;
use super::set::{self};
use super::set_program::SetProgram;
use super::{memory, pattern};
use crate::base::error::{Result, Span};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::{Body, Subject};
use crate::syntax::item_text::VariantSource;
use crate::syntax::origin::Origin;
use crate::syntax::parser::Slot;
use crate::syntax::settings::Settings;

fn body_of<'a>(text: &'a str, settings: &'a Settings, variant: &'a VariantSource) -> Body<'a> {
    Body {
        text,
        span: variant.pattern.clone(),
        settings,
        origin: Origin::MacroItem,
        item: &variant.name,
        fields: &variant.fields,
    }
}

/// The usage and the groups of a struct or a variant.
pub fn outline(text: &str, settings: &Settings, variant: &VariantSource) -> Result<Outline> {
    let parsed = body_of(text, settings, variant).parse(Slot::None, &mut Fuel(WORK))?;
    Ok(outline::of(&parsed, &variant.fields))
}

fn compile(body: &Body<'_>, effort: Effort) -> Result<Program> {
    let parsed = body.parse(Slot::None, &mut Fuel(WORK))?;
    let program = pattern::compile(&parsed, body.settings, Purpose::new(true, effort))?;
    let owner = |_| body.item.into();
    memory::check_scratch(body.settings, CallMemory::OF_A_PATTERN, program.calls(), &owner)?;
    Ok(program)
}

/// Compiles the macro's expression form. `is_for_a_small_chip` is as in a [`MacroCall`](crate::support::MacroCall).
pub fn compile_expression(text: &str, is_for_a_small_chip: bool) -> Result<Program> {
    let origin = Origin::MacroExpression;
    let (mut settings, span) = Settings::read(text, origin, Subject::OnePattern)?;
    settings.is_for_a_small_chip = is_for_a_small_chip;
    compile(&Body { text, span, settings: &settings, origin, item: "", fields: &[] }, Effort::Full)
}

/// Compiles the pattern of a struct that has no fields.
pub fn compile_struct(text: &str, settings: &Settings, item: &VariantSource) -> Result<Program> {
    compile(&body_of(text, settings, item), Effort::Struct)
}

/// Compiles the patterns of an enum, of which there is at least one.
pub fn compile_enum(
    text: &str,
    settings: &Settings,
    variants: &[VariantSource],
) -> Result<SetProgram> {
    let bodies = variants.iter().map(|variant| body_of(text, settings, variant));
    let labels: Vec<&str> = variants.iter().map(|variant| variant.name.as_str()).gather();
    set::compile(&Members {
        kind: SetKind::Enum,
        is_macro: true,
        bodies: bodies.gather(),
        labels: &labels,
    })
}

/// Compiles a list of words under the template `text[span]`.
pub fn compile_words(
    text: &str,
    settings: &Settings,
    span: Span,
    words: &[&str],
) -> Result<SetProgram> {
    let body = Body { text, span, settings, origin: Origin::MacroSet, item: "", fields: &[] };
    set::compile(&Members {
        kind: SetKind::Words,
        is_macro: true,
        bodies: [body].into(),
        labels: words,
    })
}
