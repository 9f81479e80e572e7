//! The library's public items, from the code headers of rustdoc's pages. Those show what macros
//! generate, and need no unstable feature.

use std::collections::BTreeSet;
use std::fs;

use anyhow::Result;

use super::{single_spaced, without};
use crate::shell;
use crate::workspace::{read, target};

/// Of the traits that the compiler implements, those that users can count on.
const AUTO_TRAITS: [&str; 2] = ["Send for ", "Sync for "];

/// A line for each item, member and implementation, after the path of its page. Fails on any warning
/// of rustdoc's, such as a broken link.
pub fn items() -> Result<Vec<String>> {
    let folder = target("doc/relicgl");
    // Pages that are there already may be of other features.
    fs::remove_dir_all(&folder).ok();
    // With the examples, the dependencies have the features that clippy has checked them with.
    let mut rustdoc = shell::cargo(&["doc", "--release", "--workspace", "--all-features", "--no-deps"]);
    shell::run(rustdoc.args(["--lib", "--examples"]).env("RUSTDOCFLAGS", "-D warnings"))?;

    let index = read(folder.join("all.html"))?;
    let mut items = BTreeSet::new();
    for list in between(&index, "<ul class=\"all-items\">", "</ul>") {
        for (file, path) in between(list, "<a href=\"", "</a>").filter_map(|link| link.split_once("\">")) {
            items.insert((plain(path), read(folder.join(file))?));
        }
    }
    let lines =
        |(path, page): (String, String)| facts(&page).into_iter().map(move |fact| format!("{path}: {fact}"));
    Ok(items.into_iter().flat_map(lines).collect())
}

/// The declaration on a page, and then its members and implementations in alphabetical order.
fn facts(page: &str) -> Vec<String> {
    let (page, _) = split_at_section(page, "blanket-implementations");
    let (page, automatic) = split_at_section(page, "synthetic-implementations");
    let (page, traits) = split_at_section(page, "trait-implementations");
    // What `Deref` lends is the standard library's, and changes with its version.
    let (page, _) = page.split_once("<h2 id=\"deref-methods").unwrap_or((page, ""));
    let (page, implementors) = split_at_section(page, "implementors");
    let (page, foreign) = split_at_section(page, "foreign-impls");

    let mut members: BTreeSet<_> = headers(page).collect();
    for section in [traits, implementors, foreign] {
        let is_stable = |header: &String| !header.contains("StructuralPartialEq");
        members.extend(headers(section).filter(|header| header.starts_with("impl")).filter(is_stable));
    }
    members.extend(headers(automatic).filter(|header| AUTO_TRAITS.iter().any(|name| header.contains(name))));

    let declaration = between(page, "<pre class=\"rust item-decl\">", "</pre>").map(plain);
    // An enum's variants have headers, and so lines, of their own. Their named fields do not.
    let short = |text: String| match text.split_once(" {") {
        Some((head, body)) if head.contains("pub enum ") && !body.contains('{') => head.to_owned(),
        _ => text,
    };
    declaration.map(short).chain(members).collect()
}

fn split_at_section<'a>(page: &'a str, id: &str) -> (&'a str, &'a str) {
    page.split_once(&format!("<h2 id=\"{id}\"")).unwrap_or((page, ""))
}

fn headers(html: &str) -> impl Iterator<Item = String> {
    between(html, " class=\"code-header\">", "</h").map(plain)
}

fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

/// Code on one line, however rustdoc has marked it up and wrapped it.
fn plain(html: &str) -> String {
    let spaced = without(html, "<summary", "</summary>").replace("<div", " <div").replace("</div>", " ");
    let text = single_spaced(&without(&spaced, "<", ">").replace('ⓘ', ""));
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&#39;", "'"), ("&quot;", "\""), ("&amp;", "&")];
    let wrapping = [("( ", "("), (", )", ")")];
    entities.iter().chain(&wrapping).fold(text, |text, (from, to)| text.replace(from, to))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_page_gives_its_own_members_and_not_those_of_traits() {
        let page = r#"<pre class="rust item-decl"><code>pub struct A;</code></pre>
            <h4 class="code-header">pub fn <a href="b">b</a>&lt;T&gt;(
                &amp;self,
            )<div class="where">where T: Copy</div></h4>
            <h2 id="trait-implementations"></h2>
            <h3 class="code-header">impl Clone for A</h3><h4 class="code-header">fn clone()</h4>
            <h2 id="synthetic-implementations"></h2>
            <h3 class="code-header">impl Freeze for A</h3><h3 class="code-header">impl !Sync for A</h3>
            <h2 id="blanket-implementations"></h2><h3 class="code-header">impl Any for T</h3>"#;
        let expected =
            ["pub struct A;", "impl !Sync for A", "impl Clone for A", "pub fn b<T>(&self) where T: Copy"];
        assert_eq!(super::facts(page), expected);
    }
}
