//! The syntax tree. The parser bounds its depth, so that whatever walks or drops it may recurse.

use crate::diagnostic::Span;

/// How many operations of a chain are nested in one another before their result is set aside.
pub const SEGMENT: usize = 16;

/// What a text is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// A file that is all there is to run.
    Program,
    /// A file that Prolog loads, and may call into.
    Library,
    /// A bare expression is a statement, and the last one needs no semicolon.
    Prompt,
}

#[derive(Clone, Copy)]
pub struct Name<'text> {
    pub text: &'text str,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Literal {
    Boolean(bool),
    Character(char),
    Integer(i32),
    Real(f64),
}

pub struct Expression<'text> {
    pub form: Form<'text>,
    pub span: Span,
}

pub type Operand<'text> = Box<Expression<'text>>;

pub enum Form<'text> {
    Literal(Literal),
    String(String),
    Variable(Name<'text>),
    /// A tuple's fields have numbers for names.
    Field(Operand<'text>, Name<'text>),
    Index(Operand<'text>, Operand<'text>),
    /// `array[from..to]`, where either bound may be left out.
    Slice(Operand<'text>, [Option<Operand<'text>>; 2]),
    Unary(&'text str, Operand<'text>),
    /// `a + b - c`: a first operand, and the operations that are applied to it from left to right.
    Chain(Operand<'text>, Vec<(&'text str, Expression<'text>)>),
    Cast(Box<TypeName<'text>>, Operand<'text>),
    Array(Vec<Expression<'text>>),
    Generator(Vec<Domain<'text>>, Operand<'text>),
    /// `(1, 2.0)`: a tuple, unless its place calls for a struct.
    Group(Vec<Argument<'text>>),
    /// A function, a procedure or a struct's constructor.
    Call(Name<'text>, Vec<Argument<'text>>),
    Method(Operand<'text>, Name<'text>, Vec<Argument<'text>>),
    StreamState,
}

impl<'text> Expression<'text> {
    /// The variable that this is, or is a part of.
    pub fn root(&self) -> Option<Name<'text>> {
        match &self.form {
            Form::Variable(name) => Some(*name),
            Form::Field(whole, _) | Form::Index(whole, _) | Form::Slice(whole, _) => whole.root(),
            _ => None,
        }
    }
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
    pub base: BaseType<'text>,
    /// `None` stands for `*`.
    pub sizes: Vec<Option<Expression<'text>>>,
    pub span: Span,
}

pub enum BaseType<'text> {
    Named(Name<'text>),
    /// `struct name (fields)`, which declares the type.
    Struct(Name<'text>, Vec<(TypeName<'text>, Name<'text>)>),
    Tuple(Vec<TypeName<'text>>),
    Vector(Box<TypeName<'text>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Qualifier {
    Const,
    Var,
}

pub struct Declaration<'text> {
    pub qualifier: Option<Qualifier>,
    pub type_name: Option<TypeName<'text>>,
    pub name: Name<'text>,
    pub value: Option<Expression<'text>>,
}

/// A function or a procedure.
pub struct Routine<'text> {
    pub is_function: bool,
    pub name: Name<'text>,
    pub parameters: Vec<Parameter<'text>>,
    pub result: Option<TypeName<'text>>,
    /// A prototype has none.
    pub body: Option<Vec<Statement<'text>>>,
}

pub struct Parameter<'text> {
    pub is_var: bool,
    pub type_name: TypeName<'text>,
    pub name: Option<Name<'text>>,
}

pub enum Statement<'text> {
    Struct(TypeName<'text>),
    Alias(TypeName<'text>, Name<'text>),
    Declaration(Box<Declaration<'text>>),
    Routine(Box<Routine<'text>>),
    /// Several targets unpack a tuple.
    Assignment(Vec<Expression<'text>>, Expression<'text>),
    Input(Expression<'text>),
    Output(Expression<'text>),
    /// A call of a procedure or a method, whose result is dropped.
    Call(Expression<'text>),
    /// A bare expression at the prompt.
    Query(Expression<'text>),
    Block(Vec<Statement<'text>>),
    If(Expression<'text>, Box<Statement<'text>>, Option<Box<Statement<'text>>>),
    Loop(Repetition<'text>, Box<Statement<'text>>),
    Break(Span),
    Continue(Span),
    Return(Span, Option<Expression<'text>>),
}

pub enum Repetition<'text> {
    Forever,
    TestBefore(Expression<'text>),
    TestAfter(Expression<'text>),
    Over(Domain<'text>),
}
