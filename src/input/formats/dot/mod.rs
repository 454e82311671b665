//! Graphviz's DOT. Subgraphs are flattened, and an edge to a port is one to its node.

mod lexer;

use std::collections::hash_map::Entry;
use std::ops::Range;

use foldhash::HashMap;

use self::lexer::{Keyword, Lexer, Token};
use super::weigher::Weigher;
use crate::input::error::{ReadError, Result};
use crate::input::sink::GraphSink;
use crate::input::text::{Text, after_comments, starts_with_any_case};

/// Whether `head` begins like `[strict] (graph | digraph) [name] {`.
pub(crate) fn recognise(head: &str) -> bool {
    let after = |text, word: &str| {
        starts_with_any_case(text, word).then(|| after_comments(&text[word.len()..]))
    };
    let start = after_comments(head);
    let start = after(start, "strict").unwrap_or(start);
    let Some(name) = after(start, "digraph").or_else(|| after(start, "graph")) else {
        return false;
    };
    let rest = match name.strip_prefix('"') {
        Some(inner) => inner
            .match_indices('"')
            .find(|&(at, _)| !inner[..at].ends_with('\\'))
            .map_or("", |(at, _)| &inner[at + 1..]),
        None => name
            .trim_start_matches(|letter: char| !letter.is_whitespace() && !"{,;|".contains(letter)),
    };
    after_comments(rest).strip_prefix('{').is_some_and(|body| !body.starts_with('\''))
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let mut lexer = Lexer::new(text)?;
    let strict = lexer.eat(Token::Keyword(Keyword::Strict))?;
    sink.cx.report.directed = lexer.eat(Token::Keyword(Keyword::Digraph))?;
    if !sink.cx.report.directed && !lexer.eat(Token::Keyword(Keyword::Graph))? {
        return Err(lexer.unexpected("`graph` or `digraph`"));
    }
    lexer.eat(Token::Id)?;
    let weigher = Weigher::new(sink).with_one_name().with_default_weight();
    let known = strict.then(HashMap::default);
    let (mentioned, subgraphs) = Default::default();
    let mut parser =
        Parser { lexer, sink, weigher, known, mentioned, subgraphs, scope: 0, last_scope: 0 };
    parser.block(None, 1)?;
    while parser.lexer.eat(Token::Mark(';'))? {}
    match parser.lexer.token {
        Token::End => parser.weigher.finish(parser.sink),
        Token::Keyword(_) => Err(ReadError::several_graphs()),
        _ => Err(parser.lexer.unexpected("the end of the file")),
    }
}

/// An attribute's name and value.
type Attribute = (String, String);

/// What a subgraph with a name keeps for when it is opened again.
#[derive(Default)]
struct Subgraph {
    /// A name means the same subgraph only within the same parent. This number stands for it as a parent.
    scope: u64,
    /// A node may be here once for each opening.
    members: Vec<u32>,
    /// The weight that the subgraph's own `edge [...]` last gave.
    default: Option<Attribute>,
}

struct Parser<'p, 's, 'a> {
    lexer: Lexer<'p, 's>,
    sink: &'p mut GraphSink<'a>,
    weigher: Weigher<'a>,
    /// The place of each pair's one edge, if the graph is strict.
    known: Option<HashMap<[u32; 2], usize>>,
    /// The nodes named so far in the open subgraphs and the present statement.
    mentioned: Vec<u32>,
    /// The subgraphs that have a name, by their parent's scope and that name.
    subgraphs: HashMap<(u64, String), Subgraph>,
    /// The scope of the innermost open subgraph, and the last one that was given out.
    scope: u64,
    last_scope: u64,
}

impl Parser<'_, '_, '_> {
    /// Reads `{ ... }`, in which edges weigh `inherited` until an `edge [...]` says otherwise, and
    /// returns the last such default.
    fn block(&mut self, inherited: Option<&Attribute>, depth: usize) -> Result<Option<Attribute>> {
        let mut default = None;
        self.sink.cx.limits.check_nesting(depth)?;
        self.lexer.expect('{')?;
        while !self.lexer.eat(Token::Mark('}'))? {
            match self.lexer.token {
                Token::Mark(';') => self.lexer.advance()?,
                Token::Keyword(kind @ (Keyword::Graph | Keyword::Node | Keyword::Edge)) => {
                    self.lexer.advance()?;
                    if self.lexer.token != Token::Mark('[') {
                        return Err(self.lexer.unexpected("["));
                    }
                    let is_weight = |(name, _): &Attribute| {
                        kind == Keyword::Edge && self.weigher.rank(name).is_some()
                    };
                    let all = attributes(&mut self.lexer, &self.weigher)?;
                    default = all.into_iter().rfind(is_weight).or(default);
                }
                _ => self.statement(default.as_ref().or(inherited), depth)?,
            }
            if depth == 1 {
                self.mentioned.clear();
            }
        }
        Ok(default)
    }

    /// Reads `a`, `a -- b -- {c d}` or `name = value`, with any attributes.
    fn statement(&mut self, default: Option<&Attribute>, depth: usize) -> Result<()> {
        let is_subgraph = self.lexer.token != Token::Id;
        let Some(first) = self.operand(default, depth, false)? else { return Ok(()) };
        let (mut operands, mut line) = (vec![first], 0);
        while let Token::Edge { directed } = self.lexer.token {
            self.sink.cx.report.directed |= directed;
            line = self.lexer.line();
            self.lexer.advance()?;
            let operand = self.operand(default, depth, true)?;
            operands.push(operand.ok_or_else(|| {
                ReadError::malformed("an edge cannot end in an assignment; put the name in quotes")
            })?);
            self.sink.cx.limits.check_edges(operands.len() as u64 - 1)?;
        }
        let own = attributes(&mut self.lexer, &self.weigher)?;
        if operands.len() == 1 {
            return if is_subgraph { Ok(()) } else { self.label(operands[0].clone(), &own) };
        }
        if let Some((name, value)) = default {
            self.weigher.offer(name, value);
        }
        let mut overrides = false;
        for (name, value) in own.iter().filter(|(name, _)| !name.ends_with("size")) {
            overrides |= self.weigher.offer(name, value);
        }
        match self.weigher.take(self.sink) {
            Ok(weight) => {
                operands.windows(2).try_for_each(|pair| self.join(pair, weight, overrides))
            }
            Err(error) => self.sink.tolerate(Err(error), line),
        }
    }

    /// Reads a subgraph or a list of nodes, and says where they are in `mentioned`. An assignment
    /// gives `None`.
    fn operand(
        &mut self,
        default: Option<&Attribute>,
        depth: usize,
        is_target: bool,
    ) -> Result<Option<Range<usize>>> {
        let start = self.mentioned.len();
        if matches!(self.lexer.token, Token::Keyword(Keyword::Subgraph) | Token::Mark('{')) {
            self.subgraph(default, depth, is_target)?;
            return Ok(Some(start..self.mentioned.len()));
        }
        loop {
            let id = self.lexer.id()?;
            if self.lexer.eat(Token::Mark('='))? {
                return self.lexer.id().map(|_| None);
            }
            while self.lexer.eat(Token::Mark(':'))? {
                self.lexer.id()?;
            }
            let node = self.sink.node(&id)?;
            self.mention(&[node])?;
            if !self.lexer.eat(Token::Mark(','))? {
                return Ok(Some(start..self.mentioned.len()));
            }
        }
    }

    /// Reads a subgraph, and leaves each of its nodes in `mentioned` once. Those of its earlier
    /// openings are only needed at the end of an edge.
    fn subgraph(
        &mut self,
        default: Option<&Attribute>,
        depth: usize,
        is_target: bool,
    ) -> Result<()> {
        let start = self.mentioned.len();
        let is_named =
            self.lexer.eat(Token::Keyword(Keyword::Subgraph))? && self.lexer.token == Token::Id;
        let name = is_named.then(|| self.lexer.id()).transpose()?.map(|name| (self.scope, name));
        self.last_scope += 1;
        let new = Subgraph { scope: self.last_scope, ..Subgraph::default() };
        let mut subgraph =
            name.as_ref().and_then(|name| self.subgraphs.remove(name)).unwrap_or(new);
        let parent = std::mem::replace(&mut self.scope, subgraph.scope);
        if (!is_named || self.lexer.token == Token::Mark('{'))
            && let Some(own) = self.block(subgraph.default.as_ref().or(default), depth + 1)?
        {
            self.sink.cx.hold(if is_named { own.0.len() + own.1.len() } else { 0 })?;
            subgraph.default = Some(own);
        }
        self.scope = parent;
        let mut fresh = self.mentioned.split_off(start);
        sort_distinct(&mut fresh);
        subgraph.members.extend(&fresh);
        if is_target || matches!(self.lexer.token, Token::Edge { .. }) {
            sort_distinct(&mut subgraph.members);
            self.mention(&subgraph.members)?;
        } else {
            self.mention(&fresh)?;
        }
        if let Some(name) = name {
            self.sink.cx.hold(240 + name.1.len() + 2 * size_of_val(fresh.as_slice()))?;
            self.subgraphs.insert(name, subgraph);
        }
        Ok(())
    }

    fn mention(&mut self, nodes: &[u32]) -> Result<()> {
        let before = self.mentioned.capacity();
        self.mentioned.extend(nodes);
        // Each mention may also begin an operand.
        self.sink.cx.hold(
            (self.mentioned.capacity() - before) * (size_of::<u32>() + size_of::<Range<usize>>()),
        )
    }

    fn label(&mut self, nodes: Range<usize>, own: &[Attribute]) -> Result<()> {
        let value = |wanted| own.iter().rfind(|(name, _)| name == wanted).map(|(_, value)| value);
        let Some(label) = value("label").or_else(|| value("name")).filter(|label| *label != "\\N")
        else {
            return Ok(());
        };
        for &node in &self.mentioned[nodes] {
            let id = self.sink.nodes().ids().get(node);
            self.sink.cx.limits.check_record(label.matches("\\N").count() * id.len())?;
            let shown = ["\\n", "\\l", "\\r"]
                .iter()
                .fold(label.replace("\\N", id), |shown, line_end| shown.replace(line_end, " "));
            self.sink.name(node, shown.trim())?;
        }
        Ok(())
    }

    /// Adds an edge from each node of one operand to each node of the next.
    fn join(&mut self, pair: &[Range<usize>], weight: f64, overrides: bool) -> Result<()> {
        let (sources, targets) =
            (&self.mentioned[pair[0].clone()], &self.mentioned[pair[1].clone()]);
        let count = (sources.len() as u64).saturating_mul(targets.len() as u64);
        self.sink.cx.limits.check_edges(count.saturating_add(self.sink.listed()))?;
        for (u, v) in sources.iter().flat_map(|&u| targets.iter().map(move |&v| (u, v))) {
            let key = if self.sink.cx.report.directed { [u, v] } else { [u.min(v), u.max(v)] };
            match self.known.as_mut().map(|known| known.entry(key)) {
                Some(Entry::Occupied(edge)) => {
                    self.sink.count_edge()?;
                    if overrides {
                        self.sink.set_weight(*edge.get(), weight);
                    }
                }
                Some(Entry::Vacant(place)) => {
                    place.insert(self.sink.edges().len());
                    self.sink.cx.hold(40).and_then(|()| self.sink.edge(u, v, weight))?;
                }
                None => self.sink.edge(u, v, weight)?,
            }
        }
        Ok(())
    }
}

fn sort_distinct(nodes: &mut Vec<u32>) {
    nodes.sort_unstable();
    nodes.dedup();
}

/// Reads any number of `[name = value, ...]`.
fn attributes(lexer: &mut Lexer, weigher: &Weigher) -> Result<Vec<Attribute>> {
    let (mut all, mut bytes) = (Vec::new(), 0);
    while lexer.eat(Token::Mark('['))? {
        while !lexer.eat(Token::Mark(']'))? {
            let name = lexer.id()?;
            let mut value =
                if lexer.eat(Token::Mark('='))? { lexer.id()? } else { "true".to_owned() };
            // This is how Graphviz exempts an edge from a default.
            if value.is_empty() && weigher.rank(&name).is_some() {
                value.push('1');
            }
            bytes += size_of::<Attribute>() + name.len() + value.len();
            lexer.limits().check_record(bytes)?;
            all.push((name, value));
            while lexer.eat(Token::Mark(','))? || lexer.eat(Token::Mark(';'))? {}
        }
    }
    Ok(all)
}
