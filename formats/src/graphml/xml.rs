//! XML as a stream of tags and text, in memory that does not grow with the file. Only the five
//! predefined entities are known, and nothing outside the file is ever read.

use std::borrow::Cow;

use encoding_rs::UTF_8;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::prelude::*;
use crate::source;

/// The most elements within each other.
const MAX_DEPTH: usize = 256;
/// The longest name of an element, and the longest value of an attribute with references or line
/// breaks in it. The XML reader copies these, and would abort if it had no memory for that.
const MAX_NAME_BYTES: usize = 1 << 10;
const MAX_ATTRIBUTE_BYTES: usize = 1 << 12;

/// What takes the parts of a document in turn.
pub(super) trait Visitor {
    fn open(&mut self, tag: Tag, line: impl FnOnce() -> u64) -> Result<()>;
    fn text(&mut self, text: &str) -> Result<()>;
    /// An error of this one names its own line.
    fn close(&mut self) -> Result<()>;
}

#[derive(Clone, Copy)]
pub(super) struct Tag<'t>(&'t BytesStart<'t>);

impl<'t> Tag<'t> {
    pub(super) fn name(self) -> &'t str {
        self.0.local_name().into_inner()
    }

    /// The name and the value of each attribute.
    pub(super) fn attributes(self) -> impl Iterator<Item = Result<(&'t str, Cow<'t, str>)>> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        attributes.map(|attribute| {
            let attribute = attribute.map_err(broken)?;
            let (name, value) = (attribute.key.0, &attribute.value);
            if !value.bytes().fold(false, |any, byte| any | (byte == b'&') | (byte < b' ')) {
                return Ok((name, attribute.value));
            } else if value.len() > MAX_ATTRIBUTE_BYTES {
                fail!(Limit, "{} has over {MAX_ATTRIBUTE_BYTES} bytes", quoted(name.as_bytes()));
            }
            Ok((name, attribute.normalized_value(XmlVersion::Implicit1_0).map_err(broken)?))
        })
    }

    /// The values of the attributes of these names.
    pub(super) fn get<const N: usize>(self, names: [&str; N]) -> Result<[Option<Cow<'t, str>>; N]> {
        let mut values = [const { None }; N];
        for attribute in self.attributes() {
            let (name, value) = attribute?;
            let Some(at) = names.iter().position(|it| *it == name) else { continue };
            let is_new = values[at].replace(value).is_none();
            ensure!(is_new, "the XML is broken: `{name}` is given twice");
        }
        Ok(values)
    }
}

fn broken(cause: impl ToString) -> Error {
    let cause: String = cause.to_string().chars().take(200).collect();
    Error::new(ErrorKind::Format, format!("the XML is broken: {}", printable(&cause)))
}

/// Follows the encoding that the document declares, unless the caller or a mark has given one.
pub(super) fn decode(job: &mut Job, input: &mut Input) -> Result<()> {
    let start = input.peek()?;
    if start.starts_with(b"<?")
        && let Ok(Event::Decl(declaration)) = Reader::from_reader(start).read_event()
        && let Some(Ok(label)) = declaration.encoding()
        && let Some(encoding) = source::encoding(&label)
        && encoding.output_encoding() != UTF_8
        && !input.transcoded
    {
        job.notes.push(format!("encoded in {}", encoding.name()));
        input.transcode(encoding);
    }
    Ok(())
}

pub(super) fn walk(host: &dyn Host, input: &mut Input, visitor: &mut impl Visitor) -> Result<()> {
    let mut open = Texts::default();
    loop {
        let (window, last) = input.window()?;
        // No tag, reference or character is cut after a `>`, though a comment may be.
        let end = memchr::memrchr(b'>', window.text).map_or(0, |end| end + 1);
        let text = if last { window.text } else { &window.text[..end] };
        let taken = visit(Block { text, ..window }, last, &mut open, visitor)?;
        if last {
            let Some(name) = open.iter().last() else { return Ok(()) };
            fail!(Format, "the XML is cut short within {}", quoted(name));
        }
        match taken {
            0 => input.widen()?,
            _ => input.skip(taken),
        }
        input.report(host)?;
    }
}

/// Visits what is whole in `block`, and returns its length.
fn visit(
    block: Block<&[u8]>,
    last: bool,
    open: &mut Texts,
    visitor: &mut impl Visitor,
) -> Result<usize> {
    let (mut reader, mut rest) = (Reader::from_reader(block.text), block);
    // The block may start within elements that an earlier one opened.
    reader.config_mut().allow_unmatched_ends = true;
    reader.config_mut().check_end_names = false;
    loop {
        let at = reader.buffer_position() as usize;
        if let Some([b'<', name @ ..]) = block.text.get(at..=at + MAX_NAME_BYTES + 1)
            && !name.iter().any(|byte| matches!(byte, 0..=b'!' | b'/' | b'>' | b'?'))
        {
            let line = block.line_at(at);
            fail!(Limit, "line {line}: the name of an element has over {MAX_NAME_BYTES} bytes");
        }
        let closes = match reader.read_event() {
            Ok(Event::Eof) => return Ok(block.text.len()),
            Err(quick_xml::Error::Syntax(_)) if !last => return Ok(at),
            Err(error) => Err(broken(error)),
            Ok(event) => {
                let line = || rest.advance(rest.text.len() + at - block.text.len()).line;
                let closes = matches!(event, Event::Empty(_) | Event::End(_));
                take(&event, line, open, visitor).map(|()| closes)
            }
        };
        let blame = |it| Block { text: &block.text[at..], line: block.line_at(at) }.blame(0, it);
        if closes.map_err(blame)? {
            visitor.close()?;
        }
    }
}

fn take(
    event: &Event,
    line: impl FnOnce() -> u64,
    open: &mut Texts,
    visitor: &mut impl Visitor,
) -> Result<()> {
    match event {
        Event::Start(_) if open.len() == MAX_DEPTH => {
            fail!(Limit, "elements are nested more than {MAX_DEPTH} deep")
        }
        Event::Start(tag) => {
            open.add(tag.name().0.as_bytes())?;
            visitor.open(Tag(tag), line)
        }
        Event::Empty(tag) => visitor.open(Tag(tag), line),
        Event::End(tag) if open.pop_if(tag.name().0.as_bytes()) => Ok(()),
        Event::End(_) => fail!(Format, "the XML is broken: this closes what is not open"),
        Event::Text(text) => visitor.text(text),
        Event::CData(text) => visitor.text(text),
        Event::GeneralRef(reference) => visitor.text(resolve(reference, &mut [0; 4])?),
        Event::DocType(text) if text.contains('[') => {
            fail!(Format, "the DOCTYPE declares entities or defaults, which are never expanded")
        }
        _ => Ok(()),
    }
}

fn resolve<'b>(reference: &BytesRef, buffer: &'b mut [u8; 4]) -> Result<&'b str> {
    match (reference.resolve_char_ref().map_err(broken)?, resolve_xml_entity(reference)) {
        (Some(character), _) => Ok(character.encode_utf8(buffer)),
        (_, Some(text)) => Ok(text),
        _ => fail!(Format, "the entity {} is not expanded", quoted(reference.as_bytes())),
    }
}
