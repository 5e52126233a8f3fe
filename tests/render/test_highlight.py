from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name

from tt.render.highlight import SigmaLexer, TtLexer


def test_the_lexer_is_registered_as_a_plugin():
    assert isinstance(get_lexer_by_name("tt"), TtLexer)
    assert isinstance(get_lexer_for_filename("file.tt"), TtLexer)
    assert isinstance(get_lexer_by_name("lambda-sigma"), SigmaLexer)


def test_a_command_word_is_a_keyword_only_where_a_command_starts():
    tokens = list(TtLexer().get_tokens("(* (* . *) Eval *) Check Check. Check fun_."))
    assert [kind for kind, word in tokens if word == "Check"] == [
        Keyword.Namespace,
        Name,
        Keyword.Namespace,
    ]
    assert (Comment.Multiline, " Eval ") in tokens
    assert (Name, "fun_") in tokens


@given(st.text("(*).; \nλxType0$", max_size=40), st.sampled_from([TtLexer, SigmaLexer]))
def test_no_text_is_lost(text, lexer):
    tokens = list(lexer().get_tokens_unprocessed(text))
    assert "".join(word for _, _, word in tokens) == text
    assert Error not in [kind for _, kind, _ in tokens]
