//! The tokens of DOT.

use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Limits, text::Text};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// A name, whose text is in [`Lexer::id`].
    Id,
    Keyword(Keyword),
    /// `--`, or `->` if directed.
    Edge {
        directed: bool,
    },
    Mark(char),
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keyword {
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
}

const KEYWORDS: [(&str, Keyword); 6] = [
    ("strict", Keyword::Strict),
    ("graph", Keyword::Graph),
    ("digraph", Keyword::Digraph),
    ("subgraph", Keyword::Subgraph),
    ("node", Keyword::Node),
    ("edge", Keyword::Edge),
];

/// A lexer that looks one token ahead.
pub(super) struct Lexer<'t, 's> {
    text: &'t mut Text<'s>,
    pub(super) token: Token,
    id: String,
}

impl<'t, 's> Lexer<'t, 's> {
    pub(super) fn new(text: &'t mut Text<'s>) -> Result<Self> {
        let mut lexer = Self { text, token: Token::End, id: String::new() };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.text.limits
    }

    pub(super) fn line(&self) -> u64 {
        self.text.line_number()
    }

    pub(super) fn eat(&mut self, token: Token) -> Result<bool> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect(&mut self, mark: char) -> Result<()> {
        if self.eat(Token::Mark(mark))? { Ok(()) } else { Err(self.unexpected(&mark.to_string())) }
    }

    pub(super) fn id(&mut self) -> Result<String> {
        if self.token != Token::Id {
            return Err(self.unexpected("a name"));
        }
        let id = self.id.clone();
        self.advance().map(|()| id)
    }

    pub(super) fn unexpected(&self, expected: &str) -> ReadError {
        match self.token {
            Token::End => ReadError::truncated("before a closing }"),
            _ => ReadError::malformed(format!(
                "expected {expected}, not {}; put a name in quotes if it is a keyword or has more than letters, digits and _",
                Quoted(&self.id)
            )),
        }
    }

    pub(super) fn advance(&mut self) -> Result<()> {
        self.id.clear();
        self.token = match self.text.skip_c_comments()? {
            None => Token::End,
            Some(b'"') => self.quoted()?,
            Some(b'<') => self.html()?,
            Some(b'-') if self.take("--")? => Token::Edge { directed: false },
            Some(b'-') if self.take("->")? => Token::Edge { directed: true },
            Some(byte) if byte == b'-' || is_in_word(byte) => self.word()?,
            Some(byte) => {
                self.id.extend(self.text.next_char()?);
                Token::Mark(byte.into())
            }
        };
        Ok(())
    }

    /// Consumes `expected` into the token if it comes next.
    fn take(&mut self, expected: &str) -> Result<bool> {
        let found = self.text.eat(expected)?;
        self.id.push_str(if found { expected } else { "" });
        Ok(found)
    }

    fn word(&mut self) -> Result<Token> {
        let signed = self.take("-")?;
        self.id.push_str(self.text.take_while(is_in_word)?);
        // Graphviz breaks `a-1` into two nodes, which nobody means, but `1e-5` is a number.
        let hyphenated = self.text.sees("-")? && !self.text.sees("--")? && !self.text.sees("->")?;
        if hyphenated {
            self.take("-")?;
            self.id.push_str(self.text.take_while(is_in_word)?);
        }
        if (signed || hyphenated) && self.id.parse::<f64>().is_err() {
            return Ok(Token::Mark('-'));
        }
        let keyword = KEYWORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&self.id));
        Ok(keyword.map_or(Token::Id, |&(_, keyword)| Token::Keyword(keyword)))
    }

    /// Reads one or more strings joined by `+`.
    fn quoted(&mut self) -> Result<Token> {
        while self.text.eat("\"")? {
            self.string()?;
            self.text.skip_c_comments()?;
            if !self.text.eat("+")? {
                return Ok(Token::Id);
            }
            self.text.skip_c_comments()?;
        }
        Err(ReadError::malformed("a + must be followed by a string in quotes; remove it"))
    }

    fn string(&mut self) -> Result<()> {
        loop {
            self.id.push_str(self.text.take_while(|byte| byte != b'"' && byte != b'\\')?);
            self.text.limits.check_field(self.id.len())?;
            match self.text.next_char()? {
                Some('"') => return Ok(()),
                Some(_) if self.take("\"")? || self.text.eat("\n")? => {}
                Some(backslash) => {
                    self.id.push(backslash);
                    self.take("\\")?;
                }
                None => return Err(ReadError::truncated("inside a string")),
            }
        }
    }

    fn html(&mut self) -> Result<Token> {
        self.text.advance(1);
        let mut depth = 1;
        loop {
            self.id.push_str(self.text.take_while(|byte| byte != b'<' && byte != b'>')?);
            self.text.limits.check_field(self.id.len())?;
            let next = self.text.next_char()?;
            let bracket = next.ok_or_else(|| ReadError::truncated("inside an HTML string"))?;
            depth += if bracket == '<' { 1 } else { -1 };
            if depth == 0 {
                return Ok(Token::Id);
            }
            self.id.push(bracket);
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | 0x80..)
}
