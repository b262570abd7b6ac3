//! Reads JSON into serde's types.
//!
//! serde_json compiles its parser into the reader of every type, once for objects and once for arrays, which is a tenth of
//! the page's download. Here the parser is plain code, and each type gets only the one way in that it was written by.

use std::fmt::{self, Display};

use serde::de::{self, DeserializeOwned, DeserializeSeed, Visitor};

#[derive(Debug)]
pub struct Error(Box<Cause>);

#[derive(Debug)]
struct Cause(String);

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.0)
    }
}

impl std::error::Error for Error {}

impl de::Error for Error {
    fn custom<T: Display>(cause: T) -> Self {
        Self(Box::new(Cause(cause.to_string())))
    }
}

type Result<T> = std::result::Result<T, Error>;

pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut reader = Reader { text, place: 0, unescaped: String::new(), is_first: false };
    let value = T::deserialize(&mut reader)?;
    if reader.peek().is_some() { Err(reader.expected("the end")) } else { Ok(value) }
}

struct Reader<'a> {
    text: &'a str,
    place: usize,
    unescaped: String,
    /// Whether an array or object has just been opened, so that no comma is due.
    is_first: bool,
}

impl<'a> Reader<'a> {
    fn expected(&self, what: &str) -> Error {
        de::Error::custom(format_args!("expected {what} at byte {}", self.place))
    }

    /// The next byte after any white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.place) {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.place += 1,
                byte => return byte.copied(),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == Some(byte);
        self.place += usize::from(is_there);
        is_there
    }

    fn demand(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(char::from(byte).encode_utf8(&mut [0; 4]))) }
    }

    fn open(&mut self, bracket: u8) -> Result<()> {
        self.is_first = true;
        self.demand(bracket)
    }

    /// Steps to the next member of an array or object. At its closing bracket there is none, and that stays to be read.
    fn has_member(&mut self) -> Result<bool> {
        let is_first = std::mem::take(&mut self.is_first);
        match self.peek() {
            Some(b']' | b'}') => Ok(false),
            _ if is_first => Ok(true),
            _ => self.demand(b',').map(|()| true),
        }
    }

    fn close(&mut self, bracket: u8) -> Result<()> {
        self.is_first = false;
        self.demand(bracket)
    }

    /// A number, `true`, `false` or `null`.
    fn word(&mut self) -> &'a str {
        self.peek();
        let start = self.place;
        while let Some(b'0'..=b'9' | b'a'..=b'z' | b'E' | b'-' | b'+' | b'.') = self.text.as_bytes().get(self.place) {
            self.place += 1;
        }
        &self.text[start..self.place]
    }

    fn is_null(&mut self) -> Result<bool> {
        match self.peek() {
            Some(b'n') if self.word() != "null" => Err(self.expected("null")),
            byte => Ok(byte == Some(b'n')),
        }
    }

    fn truth(&mut self) -> Result<bool> {
        self.word().parse().map_err(|_| self.expected("true or false"))
    }

    fn unsigned(&mut self) -> Result<u64> {
        self.word().parse().map_err(|_| self.expected("a whole number of 0 or more"))
    }

    fn signed(&mut self) -> Result<i64> {
        self.word().parse().map_err(|_| self.expected("a whole number"))
    }

    fn float(&mut self) -> Result<f64> {
        self.word().parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| self.expected("a number"))
    }

    fn string(&mut self) -> Result<&str> {
        self.demand(b'"')?;
        self.unescaped.clear();
        loop {
            let start = self.place;
            let bytes = self.text.as_bytes();
            while self.place < bytes.len() && bytes[self.place] != b'"' && bytes[self.place] != b'\\' {
                self.place += 1;
            }
            let plain = &self.text[start..self.place];
            let Some(&end) = bytes.get(self.place) else { return Err(self.expected("a closing quote")) };
            self.place += 1;
            if end == b'"' && self.unescaped.is_empty() {
                return Ok(plain);
            }
            self.unescaped.push_str(plain);
            if end == b'"' {
                return Ok(&self.unescaped);
            }
            let letter = self.escaped().ok_or_else(|| self.expected("an escape"))?;
            self.unescaped.push(letter);
        }
    }

    /// After its backslash.
    fn escaped(&mut self) -> Option<char> {
        let code = *self.text.as_bytes().get(self.place)?;
        if let Some(known) = b"\"\\/bfnrt".iter().position(|&known| known == code) {
            self.place += 1;
            return Some(b"\"\\/\x08\x0c\n\r\t"[known].into());
        }
        let first = self.code_unit("u")?;
        let second = if (0xd800..0xdc00).contains(&first) { Some(self.code_unit("\\u")?) } else { None };
        char::decode_utf16([first].into_iter().chain(second)).next()?.ok()
    }

    fn code_unit(&mut self, prefix: &str) -> Option<u16> {
        let digits = self.text.get(self.place..)?.strip_prefix(prefix)?.get(..4)?;
        self.place += prefix.len() + digits.len();
        u16::from_str_radix(digits, 16).ok()
    }

    /// Passes over a value, of which only the strings and the nesting are checked.
    fn skip(&mut self) -> Result<()> {
        let mut depth = 0usize;
        loop {
            match self.peek() {
                Some(b'"') => _ = self.string()?,
                Some(b'[' | b'{') => {
                    depth += 1;
                    self.place += 1;
                }
                Some(byte @ (b']' | b'}' | b',' | b':')) if depth > 0 => {
                    depth -= usize::from(matches!(byte, b']' | b'}'));
                    self.place += 1;
                }
                _ if self.word().is_empty() => return Err(self.expected("a value")),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }
}

/// Methods that read one plain value.
macro_rules! plain {
    ($read:ident, $visit:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.$read()?)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &mut Reader<'_> {
    type Error = Error;

    plain!(truth, visit_bool: deserialize_bool);
    plain!(unsigned, visit_u64: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    plain!(signed, visit_i64: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    plain!(float, visit_f64: deserialize_f32 deserialize_f64);
    plain!(string, visit_str: deserialize_char deserialize_str deserialize_string deserialize_identifier);
    serde::forward_to_deserialize_any!(bytes byte_buf unit unit_struct);

    /// None of our types needs to be told what comes, and so no input can nest deeper than they do.
    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value> {
        Err(self.expected("a value of a known kind"))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.skip()?;
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.is_null()? { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.open(b'[')?;
        let value = visitor.visit_seq(&mut *self)?;
        self.close(b']').map(|()| value)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.open(b'{')?;
        let value = visitor.visit_map(&mut *self)?;
        self.close(b'}').map(|()| value)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value> {
        let has_content = self.eat(b'{');
        let value = visitor.visit_enum(Variant { reader: self, has_content })?;
        if has_content { self.close(b'}').map(|()| value) } else { Ok(value) }
    }
}

impl<'de> de::SeqAccess<'de> for Reader<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if self.has_member()? { seed.deserialize(self).map(Some) } else { Ok(None) }
    }
}

impl<'de> de::MapAccess<'de> for Reader<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if self.has_member()? { seed.deserialize(self).map(Some) } else { Ok(None) }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.demand(b':')?;
        seed.deserialize(self)
    }
}

/// `"name"`, or `{"name": content}`.
struct Variant<'r, 'a> {
    reader: &'r mut Reader<'a>,
    has_content: bool,
}

impl<'r, 'a> Variant<'r, 'a> {
    fn content(self) -> Result<&'r mut Reader<'a>> {
        if !self.has_content {
            return Err(self.reader.expected("an object"));
        }
        self.reader.demand(b':').map(|()| self.reader)
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        Ok((seed.deserialize(&mut *self.reader)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        seed.deserialize(self.content()?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        de::Deserializer::deserialize_seq(self.content()?, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value> {
        de::Deserializer::deserialize_map(self.content()?, visitor)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde::{Deserialize, Serialize};

    use super::from_str;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Kind {
        Bare,
        Wrapped(Vec<Option<[i64; 2]>>),
        Named { size: u16 },
    }

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Sample {
        words: BTreeMap<String, char>,
        kinds: Vec<Kind>,
        numbers: (u64, f64, bool),
    }

    const SAMPLE: &str = r#"{"words": {"": "a", "\"\\\/\b\f\n\r\t é": "\ud83d\ude00", "\u00e9x": "\u0000"}, "later": [{"a": "]"}, []],
        "kinds": ["Bare", {"Wrapped": []}, {"Wrapped": [null, [-9223372036854775808, 7]]}, {"Named": {"size": 65535}}],
        "numbers": [18446744073709551615, -1.25e-7, true]}"#;

    #[test]
    fn whatever_serde_json_reads_of_a_damaged_text_is_read_alike() {
        assert_eq!(from_str::<Sample>(SAMPLE).unwrap(), serde_json::from_str(SAMPLE).unwrap());
        for (place, letter) in SAMPLE.char_indices() {
            assert!(from_str::<Sample>(&SAMPLE[..place]).is_err(), "{place}");
            for other in ["", "é", "\"", "\\", ",", ":", "[", "]", "{", "}", "1", "n", " "] {
                let text = format!("{}{other}{}", &SAMPLE[..place], &SAMPLE[place + letter.len_utf8()..]);
                let own = from_str::<Sample>(&text).ok();
                if let Ok(theirs) = serde_json::from_str::<Sample>(&text) {
                    assert_eq!(own, Some(theirs), "{text}");
                }
            }
        }
    }

    #[test]
    fn malformed_text_is_refused_with_its_place() {
        for text in ["[1,]", "[,1]", "[1 2]", "[1}", "[1]]", "[1.5]", "[-1]", "[[1]]", ""] {
            assert!(from_str::<Vec<u64>>(text).is_err(), "{text}");
        }
        assert_eq!(from_str::<Vec<u64>>("[1 2]").unwrap_err().to_string(), "expected , at byte 3");
        assert!(from_str::<Sample>(&format!(r#"{{"later": {}"#, "[".repeat(1_000_000))).is_err());
    }
}
