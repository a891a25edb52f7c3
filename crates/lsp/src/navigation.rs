//! Definitions, references and symbols.

use std::sync::Arc;

use lsp_types::*;
use polylisp_analysis::{Document, Symbol};
use polylisp_compiler::dialect::editing::{Definition, Kind, Mention, Role};
use polylisp_compiler::syntax::Span;

use crate::hover::heading;
use crate::server::{Answer, Server};

const MOST_SYMBOLS: usize = 1_000;

impl Server {
    /// The name at the cursor, with its document.
    pub fn subject(&self, place: &TextDocumentPositionParams) -> Option<(Arc<Document>, Mention)> {
        let (document, offset) = self.cursor(place)?;
        let mention = document.outline.mention_at(offset)?.clone();
        Some((document, mention))
    }

    pub fn definition(&self, params: GotoDefinitionParams) -> Answer<GotoDefinitionResponse> {
        self.workspace.refresh();
        let cursor = self.cursor(&params.text_document_position_params);
        Ok(cursor.and_then(|(document, offset)| self.target(&document, offset)).map(Into::into))
    }

    /// A path, and the name of a module, lead to the start of the file.
    fn target(&self, document: &Arc<Document>, offset: u32) -> Option<Location> {
        let start_of =
            |from: &Document, link| self.location(&*self.workspace.linked(from, link)?, Span::NONE);
        if let Some(link) = document.outline.links.iter().find(|link| link.span.touches(offset)) {
            return start_of(document, link);
        }
        let symbol = self.workspace.definition(document, document.outline.mention_at(offset)?)?;
        let (home, definition) = (&symbol.document, symbol.definition());
        let origin = definition.origin.as_ref();
        let module = origin.and_then(|origin| start_of(home, &home.outline.links[origin.link]));
        module.or_else(|| self.location(home, definition.span))
    }

    pub fn references(&self, params: ReferenceParams) -> Answer<Vec<Location>> {
        let Some((document, mention)) = self.subject(&params.text_document_position) else {
            return Ok(None);
        };
        self.workspace.refresh();
        let is_wanted =
            |it: &&Mention| params.context.include_declaration || it.role != Role::Defines;
        let mut locations = Vec::new();
        for (document, mentions) in self.workspace.references(&document, &mention) {
            let wanted = mentions.iter().filter(is_wanted);
            locations.extend(wanted.filter_map(|mention| self.location(&document, mention.span)));
        }
        Ok(Some(locations))
    }

    pub fn highlights(&self, params: DocumentHighlightParams) -> Answer<Vec<DocumentHighlight>> {
        Ok(self.subject(&params.text_document_position_params).map(|(document, mention)| {
            let highlight = |mention: &Mention| DocumentHighlight {
                range: self.unit.range(&document, mention.span),
                kind: Some(match mention.role {
                    Role::Reads => DocumentHighlightKind::READ,
                    Role::Defines | Role::Assigns => DocumentHighlightKind::WRITE,
                }),
            };
            document.mentions_like(&mention).iter().map(highlight).collect()
        }))
    }

    /// The top-level definitions, each with the functions that are defined inside it.
    pub fn document_symbols(&self, params: DocumentSymbolParams) -> Answer<DocumentSymbolResponse> {
        let Some(document) = self.document(&params.text_document.uri) else { return Ok(None) };
        let is_listed = |it: &&Definition| {
            let is_named_form = it.form != it.span && it.kind != Kind::Variable;
            (it.is_top_level() || is_named_form) && it.origin.is_none()
        };
        let mut listed: Vec<_> = document.outline.definitions.iter().filter(is_listed).collect();
        listed.sort_by_key(|definition| definition.span.start);
        let (mut symbols, mut outer): (Vec<DocumentSymbol>, _) = (Vec::new(), Span::NONE);
        for definition in listed {
            #[expect(deprecated, reason = "the field has no default")]
            let symbol = DocumentSymbol {
                name: document.name_at(definition.span).into(),
                detail: Some(heading(&document, definition)),
                kind: symbol_kind(definition),
                tags: None,
                deprecated: None,
                range: self.unit.range(&document, definition.form),
                selection_range: self.unit.range(&document, definition.span),
                children: None,
            };
            match symbols.last_mut() {
                _ if symbol.name.trim().is_empty() => {}
                Some(parent)
                    if !definition.is_top_level() && outer.touches(definition.span.start) =>
                {
                    parent.children.get_or_insert_default().push(symbol);
                }
                _ => {
                    outer = definition.form;
                    symbols.push(symbol);
                }
            }
        }
        Ok(Some(match self.abilities.nests_symbols {
            true => symbols.into(),
            false => flatten(symbols, &params.text_document.uri, None).into(),
        }))
    }

    pub fn workspace_symbols(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Answer<WorkspaceSymbolResponse> {
        let query = params.query.to_lowercase();
        let matches = |symbol: &Symbol| {
            symbol.definition().origin.is_none() && symbol.name().to_lowercase().contains(&query)
        };
        let describe = |symbol: Symbol| {
            #[expect(deprecated, reason = "the field has no default")]
            Some(SymbolInformation {
                name: symbol.name().into(),
                kind: symbol_kind(symbol.definition()),
                tags: None,
                deprecated: None,
                location: self.location(&symbol.document, symbol.definition().span)?,
                container_name: None,
            })
        };
        let paths = self.workspace.paths_near(None);
        let documents: Vec<_> = paths.iter().filter_map(|it| self.workspace.document(it)).collect();
        let symbols =
            documents.iter().flat_map(Symbol::all_in).filter(matches).filter_map(describe);
        Ok(Some(WorkspaceSymbolResponse::Flat(symbols.take(MOST_SYMBOLS).collect())))
    }
}

fn flatten(
    symbols: Vec<DocumentSymbol>,
    uri: &Uri,
    parent: Option<&str>,
) -> Vec<SymbolInformation> {
    let with_children = |DocumentSymbol { name, kind, range, children, .. }| {
        let children = flatten(children.unwrap_or_default(), uri, Some(&name));
        let (location, container_name) =
            (Location::new(uri.clone(), range), parent.map(Into::into));
        #[expect(deprecated, reason = "the field has no default")]
        let own = SymbolInformation {
            name,
            kind,
            tags: None,
            deprecated: None,
            location,
            container_name,
        };
        std::iter::once(own).chain(children)
    };
    symbols.into_iter().flat_map(with_children).collect()
}

fn symbol_kind(definition: &Definition) -> SymbolKind {
    match definition.kind {
        Kind::Function | Kind::Macro => SymbolKind::FUNCTION,
        Kind::Variable | Kind::Parameter => SymbolKind::VARIABLE,
        Kind::Type => SymbolKind::CLASS,
        Kind::Module => SymbolKind::MODULE,
    }
}
