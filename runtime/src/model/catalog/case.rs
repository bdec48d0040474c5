//! The catalog's `rename_all`, for the codes that are made at run time.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
    Pascal,
    Camel,
    Snake,
    ScreamingSnake,
    Kebab,
    ScreamingKebab,
}

impl Case {
    pub(super) const COUNT: usize = Self::ScreamingKebab as usize + 1;

    /// Makes a code of a reason phrase.
    pub(crate) fn code_of(self, phrase: &str) -> String {
        let phrase = phrase.replace('\'', "").to_ascii_lowercase();
        let mut code = String::new();
        for word in phrase.split(' ') {
            let is_first = code.is_empty();
            match self {
                Self::Snake | Self::ScreamingSnake if !is_first => code.push('_'),
                Self::Kebab | Self::ScreamingKebab if !is_first => code.push('-'),
                _ => {}
            }
            let start = code.len();
            code.push_str(word);
            match self {
                Self::Upper | Self::ScreamingSnake | Self::ScreamingKebab => {
                    code[start..].make_ascii_uppercase();
                }
                Self::Camel if is_first => {}
                Self::Pascal | Self::Camel => code[start..=start].make_ascii_uppercase(),
                Self::Lower | Self::Snake | Self::Kebab => {}
            }
        }
        code
    }
}
