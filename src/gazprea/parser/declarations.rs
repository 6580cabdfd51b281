//! The declarations of variables, functions and procedures, and the types in them.

use super::{Parser, TYPE_WORDS};
use crate::gazprea::error::{Kind, Result};
use crate::gazprea::tree::{BaseType, Declaration, Name, Parameter, Qualifier, Routine, Statement, TypeName};

const STREAM_WORDS: &[&str] = &["std_input", "std_output", "input_stream", "output_stream", "stream"];

impl<'text> Parser<'text> {
    pub(super) fn declaration(&mut self) -> Result<Statement<'text>> {
        let qualifier = self.qualifier();
        match if self.is_at_type() { Some(self.type_name()?) } else { None } {
            Some(declared @ TypeName { base: BaseType::Struct(..), .. }) if qualifier.is_none() && !self.is_name(0) => {
                Ok(Statement::Struct(declared))
            }
            type_name => {
                let name = self.name()?;
                let value = if self.eat("=") { Some(self.expression()?) } else { None };
                if self.is_at(",") {
                    return Err(self.expected("`;`").help("each variable has a declaration of its own"));
                }
                Ok(Statement::Declaration(Box::new(Declaration { qualifier, type_name, name, value })))
            }
        }
    }

    fn qualifier(&mut self) -> Option<Qualifier> {
        if self.eat("const") { Some(Qualifier::Const) } else { self.eat("var").then_some(Qualifier::Var) }
    }

    pub(super) fn routine(&mut self) -> Result<Statement<'text>> {
        let is_function = self.advance().text == "function";
        let name = self.name()?;
        let parameters = self.bracketed(|parser| parser.parameter(is_function))?;
        let result = match self.eat("returns") {
            true => Some(self.type_name()?),
            false if is_function => return Err(self.expected("`returns`").note("a function always has a result")),
            false => None,
        };
        let body = match self.peek(0).text {
            ";" => self.end_statement().map(|()| None)?,
            "=" if is_function => {
                let result = Statement::Return(self.advance().span, Some(self.expression()?));
                self.end_statement().map(|()| Some(vec![result]))?
            }
            "=" => return Err(self.expected("`{`").note("only a function can be given by one expression")),
            _ => Some(self.block()?),
        };
        if let Some(nameless) = parameters.iter().find(|parameter| parameter.name.is_none() && body.is_some()) {
            let error = Kind::Syntax.at(nameless.type_name.span, "this parameter needs a name after its type");
            return Err(error.note("only a prototype may leave the names out"));
        }
        Ok(Statement::Routine(Box::new(Routine { is_function, name, parameters, result, body })))
    }

    fn parameter(&mut self, is_of_function: bool) -> Result<Parameter<'text>> {
        let start = self.peek(0).span;
        let qualifier = self.qualifier();
        if is_of_function && qualifier.is_some() {
            let error = Kind::Syntax.at(start, "the parameters of a function are constants, and take no qualifier");
            return Err(error.help("a procedure can have `var` and `const` parameters"));
        }
        let type_name = self.type_name()?;
        let name = self.is_name(0).then(|| self.advance());
        Ok(Parameter { is_var: qualifier == Some(Qualifier::Var), type_name, name })
    }

    /// Whether a type comes next: a type's keyword, or a name that is followed by another, perhaps after sizes.
    pub(super) fn is_at_type(&self) -> bool {
        if !self.is_name(0) {
            return TYPE_WORDS.contains(&self.peek(0).text);
        }
        let (mut ahead, mut open) = (1, 0_usize);
        loop {
            match self.peek(ahead).text {
                "[" => open += 1,
                "]" if open > 0 => open -= 1,
                "" | ";" => return false,
                _ if open == 0 => return self.is_name(ahead),
                _ => {}
            }
            ahead += 1;
        }
    }

    pub(super) fn type_name(&mut self) -> Result<TypeName<'text>> {
        let _level = self.descend()?;
        let start = self.peek(0).span;
        let base = self.base_type()?;
        let mut sizes = Vec::new();
        while self.eat("[") {
            let size = |parser: &mut Self| if parser.eat("*") { Ok(None) } else { parser.expression().map(Some) };
            sizes.extend(self.list("]", size)?);
        }
        Ok(TypeName { base, sizes, span: self.since(start) })
    }

    fn base_type(&mut self) -> Result<BaseType<'text>> {
        if !self.is_name(0) && !TYPE_WORDS.contains(&self.peek(0).text) {
            return Err(self.expected("a type"));
        }
        let word = self.advance();
        Ok(match word.text {
            "struct" => {
                let name = self.name()?;
                self.expect("(")?;
                BaseType::Struct(name, self.list(")", Self::field)?)
            }
            "tuple" => match self.bracketed(Self::member)? {
                members if members.len() >= 2 => BaseType::Tuple(members),
                _ => return Err(Kind::Syntax.at(self.since(word.span), "a tuple has at least two members")),
            },
            "vector" => {
                self.expect("<")?;
                let element = self.type_name()?;
                self.expect(">")?;
                BaseType::Vector(Box::new(element))
            }
            _ => BaseType::Named(word),
        })
    }

    fn member(&mut self) -> Result<TypeName<'text>> {
        let member = self.type_name()?;
        if self.is_name(0) {
            let error = Kind::Syntax.at(self.peek(0).span, "the members of a tuple have numbers, not names");
            return Err(error.help("declare a struct to name them"));
        }
        Ok(member)
    }

    fn field(&mut self) -> Result<(TypeName<'text>, Name<'text>)> {
        if STREAM_WORDS.contains(&self.peek(0).text) {
            return Err(Kind::Type.at(self.peek(0).span, "a struct cannot hold a stream"));
        }
        Ok((self.type_name()?, self.field_name()?))
    }
}
