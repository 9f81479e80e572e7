//! `#[test]` for a browser. Rust's own harness prints nothing there, and ends at the first failure.

use proc_macro::TokenStream;

/// Exports the function as `test PATH`, through `crate::browser::run`.
#[proc_macro_attribute]
pub fn test(_: TokenStream, function: TokenStream) -> TokenStream {
    let mut words = function.clone().into_iter().map(|token| token.to_string());
    let name = words.find(|word| word == "fn").and(words.next()).expect("a test is a function");
    let export = format!(
        r#"const _: () = {{
            #[unsafe(export_name = concat!("test ", module_path!(), "::{name}"))]
            extern "C" fn export() {{ crate::browser::run({name}) }}
        }};"#
    );
    TokenStream::from_iter([function, export.parse().expect("the export is Rust")])
}
