"""From text to terms and back: lexer, parser, named syntax, desugaring and printer."""
