//! Reading `relicgl.toml`, as people type it and Notepad saves it.
//!
//! Each line is parsed by itself, so that a bad one spoils no other.

use std::{ffi::OsString, path::Path};

use toml::de::{DeTable, DeValue};

use super::table::{Kind, SETTINGS, Setting};

/// The format. It rises only if a key comes to mean something else; a file that gives none has the first.
const VERSION: u64 = 1;

#[derive(Debug, Default, PartialEq)]
pub struct Parsed {
    /// As the variables would have them.
    pub values: Vec<(&'static str, OsString)>,
    /// Each with its line's number.
    pub complaints: Vec<(usize, String)>,
}

/// A relative path in the file starts at `folder`.
pub fn parse(bytes: &[u8], folder: &Path) -> Parsed {
    let mut parsed = Parsed::default();
    for (line, number) in decode(bytes).replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
        // Text from a web page brings spaces that do not break, and a pasted file its byte order mark.
        let line = line.replace('\u{A0}', " ").replace('\u{FEFF}', "");
        if let Err(complaint) = parsed.take(line.trim().trim_end_matches('\x1A'), folder) {
            parsed.complaints.push((number, complaint));
        }
    }
    parsed
}

/// UTF-8, or UTF-16 in either order. Bytes of any other encoding become U+FFFD.
fn decode(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    String::from_utf16_lossy(&Vec::from_iter(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))))
}

impl Parsed {
    fn take(&mut self, line: &str, folder: &Path) -> Result<(), String> {
        let ignoring = |reason: String| format!("ignoring `{line}`; {reason}");
        let Some((key, value)) = key_and_value(line).map_err(ignoring)? else { return Ok(()) };
        if key == "version" {
            return match value.parse() {
                Ok(1..=VERSION) => Ok(()),
                Ok(later @ 1..) => Err(format!(
                    "the file is of version {later}, for a later relicgl; it is read as version {VERSION}"
                )),
                _ => Err(ignoring(format!("expected version = {VERSION}"))),
            };
        }
        let Some(Setting { variable, kind, .. }) = SETTINGS.iter().find(|setting| setting.key == key) else {
            return Err(ignoring(unknown(&key)));
        };
        let value = checked(*kind, &value, folder).map_err(ignoring)?;
        let earlier = self.values.iter().position(|(known, _)| known == variable);
        self.values.push((variable, value));
        match earlier.map(|at| self.values.remove(at)) {
            Some(_) => Err(format!("{key} is set a second time; this line counts")),
            None => Ok(()),
        }
    }
}

/// `None` for a blank line or a comment. The key is in its usual spelling.
fn key_and_value(line: &str) -> Result<Option<(String, String)>, String> {
    // No setting holds a tab or a line break, so the backslashes of "C:\temp\new" can only mean themselves.
    let (key, value) = match scalar(line) {
        Ok(None) => return Ok(None),
        Ok(Some(pair)) if !pair.1.contains(char::is_control) => pair,
        first => scalar(&line.replace('\\', r"\\")).or(first)?.unwrap_or_default(),
    };
    Ok(Some((key.to_lowercase().replace('-', "_"), value)))
}

fn scalar(line: &str) -> Result<Option<(String, String)>, String> {
    const FORM: &str =
        "expected KEY = VALUE, where the value is true, false, a whole number or \"text\" in straight quotes";
    let table = DeTable::parse(line).map_err(|_| FORM)?.into_inner();
    let Some((key, value)) = table.into_iter().next() else { return Ok(None) };
    let text = match value.into_inner() {
        DeValue::String(text) => text.into_owned(),
        DeValue::Boolean(is_on) => is_on.to_string(),
        DeValue::Integer(number) if number.radix() == 10 => number.as_str().to_owned(),
        DeValue::Table(_) => return Err("the file has no sections".into()),
        _ => return Err(FORM.into()),
    };
    Ok(Some((key.into_inner().into_owned(), text)))
}

fn unknown(key: &str) -> String {
    match SETTINGS.iter().find(|setting| setting.variable.eq_ignore_ascii_case(key)) {
        Some(setting) => format!("in this file it is called {}", setting.key),
        None => {
            format!("the keys are version, {}", SETTINGS.each_ref().map(|setting| setting.key).join(", "))
        }
    }
}

/// The value as a variable would have it.
fn checked(kind: Kind, value: &str, folder: &Path) -> Result<OsString, String> {
    if value.contains(char::REPLACEMENT_CHARACTER) {
        return Err("save the file as UTF-8 or UTF-16".into());
    }
    match (kind, value.to_lowercase().as_str()) {
        (Kind::Switch, "true" | "1") => Ok("1".into()),
        (Kind::Switch | Kind::Folder, "false" | "0") => Ok("0".into()),
        (Kind::Switch, _) => Err("expected true or false".into()),
        (Kind::Text | Kind::Path | Kind::Folder, "true" | "false") => {
            Err(format!("expected {}", kind.expected()))
        }
        (Kind::Path | Kind::Folder, _) if !value.is_empty() => Ok(folder.join(value).into()),
        _ if kind.allows(value) => Ok(value.into()),
        _ => Err(format!("expected {}", kind.expected())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "# Für das Spiel\nversion = 1\n\nbackend = \"dx12\"  # the default\nmerging = false\n\
                          adapter = 'Radeon™'\nsave_frame = 1_000\n";

    fn read(text: impl AsRef<[u8]>) -> Parsed {
        parse(text.as_ref(), Path::new(""))
    }

    fn values(pairs: &[(&'static str, &str)]) -> Vec<(&'static str, OsString)> {
        pairs.iter().map(|&(variable, value)| (variable, value.into())).collect()
    }

    #[test]
    fn every_encoding_and_line_end_of_notepad_reads_alike() {
        let expected = values(&[
            ("WGPU_BACKEND", "dx12"),
            ("RELICGL_MERGING", "0"),
            ("WGPU_ADAPTER_NAME", "Radeon™"),
            ("RELICGL_SAVE_FRAME", "1000"),
        ]);
        for (mark, end) in
            ["", "\u{FEFF}"].into_iter().flat_map(|it| ["\n", "\r\n", "\r"].map(|end| (it, end)))
        {
            let text = format!("{mark}{SAMPLE}speed = 11").replace('\n', end);
            let wide = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
            for file in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
                let Parsed { values, complaints } = read(&file);
                assert_eq!((&values, complaints.len(), complaints[0].0), (&expected, 1, 8), "{file:?}");
            }
        }
    }

    #[test]
    fn a_code_page_spoils_only_the_values_that_need_it() {
        let parsed = read(b"# F\xFCr\r\nlog_file = \"J\xFCrgen.log\"\r\nstatistics = true # \x93on\x94\r\n");
        assert_eq!(parsed.values, values(&[("RELICGL_STATISTICS", "1")]));
        assert!(matches!(&parsed.complaints[..], [(2, text)] if text.ends_with("as UTF-8 or UTF-16")));
    }

    #[test]
    fn a_path_of_windows_means_the_same_however_it_is_quoted() {
        for path in [r"C:\temp\new.log", r"C:\Users\a.log", r"\\server\share\a.log", r"logs\"] {
            for quoted in [format!("'{path}'"), format!("\"{path}\""), format!("{path:?}")] {
                let expected = Parsed { values: values(&[("RELICGL_LOG_FILE", path)]), complaints: vec![] };
                assert_eq!(read(format!("log_file = {quoted}")), expected, "{quoted}");
            }
        }
    }

    #[test]
    fn a_bad_line_is_named_with_what_is_allowed_and_the_rest_apply() {
        for (line, advice) in [
            ("merging = \"perhaps\"", "expected true or false"),
            ("backend = \"gl\"", "expected vulkan, dx12 or metal"),
            ("backend = vulkan", "in straight quotes"),
            ("backend = “vulkan”", "in straight quotes"),
            ("adapter = \"open", "in straight quotes"),
            ("save_frame = -1", "a frame number from 1"),
            ("save_frame = 1.5", "a whole number"),
            ("log_file = true", "expected a path"),
            ("[relicgl]", "no sections"),
            ("mergin = true", "the keys are version, adapter, backend"),
            ("RELICGL_MERGING = 0", "it is called merging"),
            ("version = 0", "expected version = 1"),
            ("version = 2", "for a later relicgl"),
            ("power = 'high'", "set a second time"),
        ] {
            let parsed = read(format!("power = 'high'\n{line}\nStatic-Cache\u{A0}= 0"));
            assert_eq!(parsed.values, values(&[("WGPU_POWER_PREF", "high"), ("RELICGL_STATIC_CACHE", "0")]));
            assert!(
                matches!(&parsed.complaints[..], [(2, text)] if text.contains(advice)),
                "{line}: {parsed:?}"
            );
        }
    }

    #[test]
    fn a_file_cut_anywhere_is_read_as_far_as_it_goes() {
        let file = Vec::from_iter(SAMPLE.encode_utf16().flat_map(u16::to_le_bytes));
        assert!((0..file.len()).all(|length| read(&file[..length]).complaints.len() <= 1));
    }
}
