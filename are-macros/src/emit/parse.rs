//! The trait `Parse` for an item: the texts of its variants, and one `match` that builds the value.

use are_compiler::support::Outline;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, Fields, Lifetime, Lit, Type};

use crate::input::items::{Item, Variant};
use crate::values::binding::Binding;
use crate::values::types::{ValueKind, Wrapper};

/// What is known of one variant once its pattern is read.
#[derive(Default)]
pub struct CheckedVariant<'f> {
    pub outline: Outline,
    /// There are none after an error, and the variant is then never built.
    pub bindings: Option<Vec<Binding<'f>>>,
}

/// The lifetime of the input, and the item's type with it.
pub fn lifetime_and_type(item: &Item) -> (Lifetime, TokenStream) {
    let name = &item.name;
    match &item.lifetime {
        Some(lifetime) => (lifetime.clone(), quote!(#name<#lifetime>)),
        None => (Lifetime::new("'__are", Span::call_site()), quote!(#name)),
    }
}

/// `patterns` is the type of the item's set.
pub fn implementation(
    krate: &TokenTree,
    item: &Item,
    checked: &[CheckedVariant<'_>],
    patterns: &TokenStream,
) -> TokenStream {
    let private = quote!(#krate::__private);
    let (lifetime, own_type) = lifetime_and_type(item);
    let texts =
        item.variants.iter().zip(checked).map(|(variant, CheckedVariant { outline, .. })| {
            let groups = if variant.fields.is_empty() { &[] } else { &outline.groups[..] };
            let mut lines =
                vec![variant.name.unraw().to_string(), first_paragraph(&variant.attributes)];
            lines.extend(groups.iter().map(|group| group.name.clone()));
            lines.push(outline.usage.clone());
            let lines = lines.join("\n");
            let group_count = groups.len() as u8;
            quote!(#private::VariantText { lines: #lines, group_count: #group_count })
        });
    let fields = local("fields");
    let number = local("variant");
    let reader = FieldReader {
        private: &private,
        fields: &fields,
        set: quote!(<Self as #krate::Parse<#lifetime>>::__PATTERNS),
    };
    let arms =
        item.variants.iter().zip(checked).enumerate().filter_map(|(number, (variant, checked))| {
            let value = reader.variant(item, variant, checked.bindings.as_ref()?, &checked.outline);
            Some(quote!(#number => ::core::result::Result::Ok(#value),))
        });
    quote! {
        #[automatically_derived]
        impl<#lifetime> #krate::Parse<#lifetime> for #own_type {
            type Patterns = #patterns;
            const __PATTERNS: &'static #patterns = &#private::Programs::NEW;
            const __VARIANTS: &'static [#private::VariantText] = &[#(#texts),*];

            #[inline]
            fn __build(
                #number: ::core::primitive::usize,
                #fields: &mut #private::Fields<#lifetime, '_>,
            ) -> #private::FieldResult<Self> {
                match #number {
                    #(#arms)*
                    _ => ::core::result::Result::Err(#krate::ParseErrorKind::Field),
                }
            }
        }
    }
}

fn is_small_integer(written: &Type) -> bool {
    let Type::Path(path) = written else { return false };
    let name = path.path.segments.last().map(|segment| &segment.ident);
    name.is_some_and(|name| {
        ["u8", "u16", "u32", "i8", "i16", "i32"].iter().any(|small| name == small)
    })
}

fn local(name: &str) -> Ident {
    Ident::new(&format!("__are_{name}"), Span::mixed_site())
}

/// The first paragraph of a doc comment, on one line.
fn first_paragraph(attributes: &[Attribute]) -> String {
    let comments = attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let texts: Vec<String> = comments
        .filter_map(|attribute| literal_text(&attribute.meta.require_name_value().ok()?.value))
        .collect();
    let text = texts.join("\n");
    // In a block comment, each line may start with a star.
    let is_block = texts.iter().any(|text| text.contains('\n'));
    let lines = text.lines().map(|line| match line.trim().strip_prefix('*') {
        Some(rest) if is_block => rest.trim(),
        _ => line.trim(),
    });
    let paragraph: Vec<&str> =
        lines.skip_while(|line| line.is_empty()).take_while(|line| !line.is_empty()).collect();
    paragraph.join(" ")
}

fn literal_text(value: &Expr) -> Option<String> {
    match value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        Expr::Group(forwarded) => literal_text(&forwarded.expr),
        _ => None,
    }
}

/// Writes the expressions that read fields.
struct FieldReader<'b> {
    private: &'b TokenStream,
    /// The variable that has the groups, and the expression for the item's set.
    fields: &'b Ident,
    set: TokenStream,
}

impl FieldReader<'_> {
    fn variant(
        &self,
        item: &Item,
        variant: &Variant,
        bindings: &[Binding<'_>],
        outline: &Outline,
    ) -> TokenStream {
        let name = &variant.name;
        let path = if item.is_enum { quote!(Self::#name) } else { quote!(Self) };
        let values = bindings
            .iter()
            .map(|binding| self.wrapped(binding, &binding.field_type.wrappers, outline));
        let names = bindings.iter().map(|binding| &binding.field.ident);
        match variant.fields {
            Fields::Unit => path,
            Fields::Unnamed(_) => quote!(#path(#(#values),*)),
            Fields::Named(_) => quote!(#path { #(#names: #values),* }),
        }
    }

    /// The value of a field's group, inside these wrappers.
    fn wrapped(
        &self,
        binding: &Binding<'_>,
        wrappers: &[Wrapper],
        outline: &Outline,
    ) -> TokenStream {
        let Self { private, fields, set } = self;
        let group = binding.group;
        let edited = match binding.is_corrected {
            false => quote!(#private::Edited::Never),
            true if outline.has_free_edits => quote!(#private::Edited::PerhapsFreely),
            true => quote!(#private::Edited::AtACost),
        };
        match wrappers {
            [] if binding.field_type.kind == ValueKind::Flag && binding.converter.is_none() => {
                quote!(#fields.has(#group))
            }
            [] if binding.is_corrected => {
                self.converted(binding, &quote!(&#fields.corrected(#set, #group, #edited)?))
            }
            [] => self.converted(binding, &quote!(#fields.bytes(#group))),
            [Wrapper::Option, inner @ ..] => {
                let value = self.wrapped(binding, inner, outline);
                quote!(if #fields.has(#group) { ::core::option::Option::Some(#value) } else { ::core::option::Option::None })
            }
            [Wrapper::Vec, options @ ..] => {
                let [values, range, corrected, seen] =
                    ["values", "range", "corrected", "seen"].map(local);
                let bytes = if binding.is_corrected { quote!(&#corrected) } else { quote!(#seen) };
                let value = options.iter().fold(
                    self.converted(binding, &bytes),
                    |value, _| quote!(::core::option::Option::Some(#value)),
                );
                quote!({
                    let mut #values = #private::FieldVec::new();
                    for (#range, #corrected) in #fields.passes(#set, #group, #edited)? {
                        let #seen = #fields.bytes_at(#group, #range);
                        #values.push(#value);
                    }
                    #values
                })
            }
        }
    }

    /// The value for the text that the expression `bytes` gives. What may fail to compile is written
    /// with the user's spans, and in terms of the standard library alone.
    fn converted(&self, binding: &Binding<'_>, bytes: &TokenStream) -> TokenStream {
        let Self { private, set, .. } = self;
        let inner = binding.field_type.inner;
        let [text, result] = ["text", "result"].map(local);
        let function = match (&binding.converter, &binding.field_type.kind) {
            (Some(converter), _) => converter.to_token_stream(),
            (None, ValueKind::BorrowedText) => return quote!(#private::as_text(#bytes)?),
            (None, ValueKind::BorrowedBytes) => return bytes.clone(),
            (None, ValueKind::Flag) => return quote!(true),
            (None, ValueKind::Item(_)) => return quote!(#private::as_item::<#inner>(#bytes)?),
            (None, ValueKind::UnitItem(_)) => {
                return quote!(#private::as_unit_item(#inner, #bytes)?);
            }
            (None, ValueKind::Number(_)) if is_small_integer(inner) => {
                return quote!(#private::as_small_integer::<#inner>(#set, #bytes)?);
            }
            (None, ValueKind::Number(_)) => {
                return quote!(#private::as_number::<#inner>(#set, #bytes)?);
            }
            (None, ValueKind::String | ValueKind::Other) => {
                quote_spanned!(inner.span()=> <#inner as ::core::str::FromStr>::from_str)
            }
        };
        let call = quote_spanned!(function.span()=> #function(#text));
        quote!(match #private::as_text(#bytes)? {
            #text => {
                let #result: ::core::result::Result<#inner, _> = #call;
                #private::as_field(#result)?
            }
        })
    }
}
