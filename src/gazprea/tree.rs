//! The syntax tree. The parser bounds its depth, so that whatever walks or drops it may recurse.

use crate::diagnostic::Span;

#[derive(Clone, Copy)]
pub struct Name<'text> {
    pub text: &'text str,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Literal<'text> {
    Boolean(bool),
    Character(char),
    Integer(i32),
    /// As it was written.
    Real(&'text str),
}

pub struct Expression<'text> {
    pub form: Form<'text>,
    pub span: Span,
}

pub type Operand<'text> = Box<Expression<'text>>;

pub enum Form<'text> {
    Literal(Literal<'text>),
    String(String),
    Variable(Name<'text>),
    Field(Operand<'text>, Name<'text>),
    Index(Operand<'text>, Operand<'text>),
    /// `array[from..to]`, where either bound may be left out.
    Slice(Operand<'text>, [Option<Operand<'text>>; 2]),
    Unary(&'text str, Operand<'text>),
    Binary(&'text str, Operand<'text>, Operand<'text>),
    Cast(Box<TypeName<'text>>, Operand<'text>),
    Array(Vec<Expression<'text>>),
    Generator(Vec<Domain<'text>>, Operand<'text>),
    /// `(1, 2.0)`: a literal of whichever struct its place calls for.
    Group(Vec<Argument<'text>>),
    /// A struct's constructor or a built-in function.
    Call(Name<'text>, Vec<Argument<'text>>),
}

pub struct Argument<'text> {
    pub label: Option<Name<'text>>,
    pub value: Expression<'text>,
}

/// `name in values`.
pub struct Domain<'text> {
    pub name: Name<'text>,
    pub values: Expression<'text>,
}

pub struct TypeName<'text> {
    pub name: Name<'text>,
    /// Present in `struct name (fields)`, which declares the type.
    pub fields: Option<Vec<(TypeName<'text>, Name<'text>)>>,
    /// `None` stands for `*`.
    pub sizes: Vec<Option<Expression<'text>>>,
    pub span: Span,
}

pub struct Declaration<'text> {
    pub is_constant: bool,
    pub type_name: Option<TypeName<'text>>,
    pub name: Name<'text>,
    pub value: Option<Expression<'text>>,
}

pub enum Statement<'text> {
    Struct(TypeName<'text>),
    Alias(TypeName<'text>, Name<'text>),
    Declaration(Box<Declaration<'text>>),
    Assignment(Expression<'text>, Expression<'text>),
    Output(Expression<'text>),
    /// A bare expression at the prompt.
    Query(Expression<'text>),
    Block(Vec<Statement<'text>>),
    If(Expression<'text>, Box<Statement<'text>>, Option<Box<Statement<'text>>>),
    Loop(Repetition<'text>, Box<Statement<'text>>),
    Break(Span),
    Continue(Span),
    Return(Span, Expression<'text>),
    Main(Name<'text>, Vec<Statement<'text>>),
}

pub enum Repetition<'text> {
    Forever,
    TestBefore(Expression<'text>),
    TestAfter(Expression<'text>),
    Over(Domain<'text>),
}
