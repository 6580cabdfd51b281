//! ECLiPSe's numbers for errors, each with its name and its wording.

use std::fmt;

/// Not an enum, since a program may raise or handle a number that has no name here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ErrorNumber(u16);

macro_rules! error_numbers {
    ($($name:ident = $number:literal $wording:literal,)*) => {
        impl ErrorNumber {
            $(pub const $name: ErrorNumber = ErrorNumber($number);)*
            const WORDINGS: &[(ErrorNumber, &str)] = &[$((ErrorNumber::$name, $wording)),*];
        }
    };
}

error_numbers! {
    GENERAL = 1 "general error",
    INSTANTIATION = 4 "instantiation fault",
    TYPE = 5 "type error",
    RANGE = 6 "out of range",
    BAD_FORMAT = 7 "string contains unexpected characters",
    BAD_ARGUMENT_LIST = 8 "bad argument list",
    ARITHMETIC = 20 "arithmetic exception",
    UNDEFINED_EXPRESSION = 21 "undefined arithmetic expression",
    NUMBER_EXPECTED = 24 "number expected",
    INTEGER_OVERFLOW = 25 "integer overflow",
    READ_ONLY_FLAG = 30 "trying to write a read-only flag",
    ARITY_LIMIT = 31 "arity limit exceeded",
    NO_HANDLER = 32 "no handler for event",
    STALE_HANDLE = 40 "stale object handle",
    NO_SUCH_ARRAY = 41 "array or global variable does not exist",
    ARRAY_EXISTS = 42 "redefining an existing array",
    ILLEGAL_OPERATOR = 43 "illegal operator definition",
    OBJECT_EXISTS = 44 "named object already exists",
    NO_SUCH_OBJECT = 45 "named object does not exist",
    NO_SUCH_PROCEDURE = 60 "referring to an undefined procedure",
    TOOL_REDEFINITION = 61 "inconsistent tool redefinition",
    PROCEDURE_REDEFINITION = 62 "inconsistent procedure redefinition",
    NOT_DYNAMIC = 63 "procedure not dynamic",
    ALREADY_DYNAMIC = 64 "procedure already dynamic",
    ALREADY_DEFINED = 65 "procedure already defined",
    SYSTEM_PREDICATE = 66 "trying to modify a system predicate",
    UNDEFINED_PROCEDURE = 68 "calling an undefined procedure",
    UNDEFINED_DYNAMIC = 70 "accessing an undefined dynamic procedure",
    UNDEFINED_OPERATOR = 72 "accessing an undefined operator",
    NOT_A_MODULE = 80 "not a module",
    NOT_A_DIRECTIVE = 81 "module/1 can appear only as a directive",
    NOT_EXPORTED = 84 "referring to non-exported predicate",
    NO_SUCH_MODULE = 85 "referring to non-existing module",
    NO_LOOKUP_MODULE = 86 "lookup module does not exist",
    ALREADY_LOCAL = 87 "attempt to redefine an existing local item",
    ALREADY_EXPORTED = 88 "attempt to redefine an existing exported item",
    ALREADY_IMPORTED = 89 "attempt to redefine an already imported item",
    ALREADY_REEXPORTED = 90 "procedure is already reexported",
    NOT_A_TOOL = 91 "not a tool procedure",
    REDEFINING_LOCAL = 92 "trying to redefine an existing local procedure",
    REDEFINING_EXPORTED = 93 "trying to redefine an existing exported procedure",
    REDEFINING_IMPORTED = 94 "trying to redefine an existing imported procedure",
    AMBIGUOUS_IMPORT = 96 "ambiguous import",
    MODULE_EXISTS = 97 "module already exists",
    OTHER_MODULE = 100 "accessing a procedure defined in another module",
    ERASING_ITSELF = 101 "trying to erase a module from itself",
    LIST_TAIL = 111 "list tail ended improperly",
    BAD_ESCAPE = 112 "illegal character in a quoted token",
    UNEXPECTED_COMMA = 113 "unexpected comma",
    UNEXPECTED_TOKEN = 114 "unexpected token",
    UNEXPECTED_END = 115 "unexpected end of file",
    BRACKET_NEEDED = 117 "bracket necessary",
    UNEXPECTED_FULL_STOP = 118 "unexpected fullstop",
    OPERATOR_EXPECTED = 119 "postfix/infix operator expected",
    SPACE_BEFORE_BRACKET = 121 "space between functor and open bracket",
    ILLEGAL_SPECIFIER = 123 "illegal iteration specifier in do-loop",
    UNEXPECTED_BRACKET = 125 "unexpected closing bracket",
    GRAMMAR_HEAD = 126 "grammar rule head is not valid",
    GRAMMAR_BODY = 127 "grammar rule body is not valid",
    TRANSFORMATION = 128 "in source transformation",
    CLAUSE_HEAD = 130 "illegal clause head",
    CLAUSE_BODY = 131 "illegal goal in clause body",
    NOT_CONSECUTIVE = 134 "procedure clauses are not consecutive",
    PROTECTED = 135 "trying to redefine a protected procedure",
    REDEFINING_BUILTIN = 136 "trying to redefine a built-in predicate",
    UNIMPLEMENTED = 141 "unimplemented functionality",
    QUERY_FAILED = 143 "compiled query failed",
    REDEFINED_ELSEWHERE = 145 "procedure being redefined in another file",
    SYSTEM = 170 "system interface error",
    NO_SUCH_FILE = 171 "File does not exist",
    NO_SUCH_LIBRARY = 173 "library not found",
    END_OF_FILE = 190 "end of file reached",
    STREAM_MODE = 192 "illegal stream mode",
    NOT_A_STREAM = 193 "illegal stream specification",
    SYSTEM_STREAM = 196 "trying to modify a system stream",
    PAST_END = 198 "reading past the file end",
    UNCAUGHT = 230 "uncaught exception",
    MEMORY = 262 "can not allocate required space",
}

impl ErrorNumber {
    const HIGHEST: u16 = 340;

    /// Any of ECLiPSe's, even one that cannot arise here.
    pub fn new(number: i64) -> Option<ErrorNumber> {
        u16::try_from(number).ok().filter(|number| (1..=ErrorNumber::HIGHEST).contains(number)).map(ErrorNumber)
    }

    /// Those that have a wording, in order.
    pub fn known() -> impl Iterator<Item = ErrorNumber> {
        ErrorNumber::WORDINGS.iter().map(|&(number, _)| number)
    }

    /// The usual number for one of ISO's error terms, given its name, its arity and any atom that it starts with.
    pub fn of_iso_term(name: &str, arity: usize, kind: Option<&str>) -> Option<ErrorNumber> {
        Some(match (name, arity, kind) {
            ("instantiation_error", 0, _) => ErrorNumber::INSTANTIATION,
            ("type_error", 2, _) | ("uninstantiation_error", 1, _) => ErrorNumber::TYPE,
            ("domain_error", 2, _) | ("representation_error", 1, _) => ErrorNumber::RANGE,
            ("evaluation_error", 1, _) => ErrorNumber::ARITHMETIC,
            ("existence_error", 2, Some("procedure")) => ErrorNumber::UNDEFINED_PROCEDURE,
            ("existence_error", 2, Some("module")) => ErrorNumber::NOT_A_MODULE,
            ("existence_error", 2, Some("stream")) => ErrorNumber::NOT_A_STREAM,
            ("existence_error", 2 | 3, _) => ErrorNumber::NO_SUCH_OBJECT,
            ("syntax_error", 1, _) => ErrorNumber::BAD_FORMAT,
            ("system_error", 1, _) => ErrorNumber::SYSTEM,
            ("resource_error", 1, _) => ErrorNumber::MEMORY,
            ("permission_error", 3, _) => ErrorNumber::GENERAL,
            _ => return None,
        })
    }

    pub fn value(self) -> usize {
        self.0.into()
    }

    pub fn wording(self) -> Option<&'static str> {
        ErrorNumber::WORDINGS.iter().find(|&&(known, _)| known == self).map(|&(_, wording)| wording)
    }
}

/// The wording, or `error 123`.
impl fmt::Display for ErrorNumber {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.wording() {
            Some(wording) => formatter.write_str(wording),
            None => write!(formatter, "error {}", self.0),
        }
    }
}
