namespace Continuation.Models.Ode.Parsing;

internal enum Keyword
{
    Unknown,
    Parameters,
    Constants,
    Initials,
    Output,
    Set,
    Table,
    Boundary,
    Only,
    Global,
    Done,
    Refused,
}

/// <summary>The words that open a statement. As in XPPAUT, only the first letters count.</summary>
internal static class Keywords
{
    /// <summary>The keyword, with its full spelling, or for a refused one what it stands for.</summary>
    public static (Keyword Keyword, string Text) Find(string word) => word.ToLowerInvariant() switch
    {
        ['p', ..] => (Keyword.Parameters, "parameters"),
        ['n', ..] => (Keyword.Constants, "numbers"),
        ['i', ..] => (Keyword.Initials, "initial"),
        ['a', 'u', ..] => (Keyword.Output, "auxiliary"),
        ['s', 'e', ..] => (Keyword.Set, "set"),
        ['t', 'a', ..] => (Keyword.Table, "table"),
        ['b', ..] => (Keyword.Boundary, "bdry"),
        ['o', 'n', ..] => (Keyword.Only, "only"),
        ['d', ..] => (Keyword.Done, "done"),
        ['s', 'o', ..] => (Keyword.Refused, "algebraic equations ('solve')"),
        ['s', 'p', ..] => (Keyword.Refused, "'special' functions"),
        ['e', 'x', ..] => (Keyword.Refused, "external libraries ('export')"),
        ['m', 'a', ..] => (Keyword.Refused, "Markov chains ('markov')"),
        ['v', 'o', ..] => (Keyword.Refused, "integral equations ('volterra')"),
        ['g', ..] => (Keyword.Global, "global"),
        ['w', ..] => (Keyword.Refused, "noise terms ('wiener')"),
        _ => (Keyword.Unknown, ""),
    };

    /// <summary>Whether a word before a derivative opens a statement, as in 'aux dv/dt=…', and is no factor.</summary>
    public static bool IsMeant(string word)
    {
        var (keyword, text) = Find(word);
        return keyword == Keyword.Output || (keyword != Keyword.Global && Spells(word, text)) || word is "a" or "A";
    }

    /// <summary>Whether the word is a usual way to write the keyword, rather than prose that starts like it.</summary>
    public static bool Spells(string word, string keyword) =>
        keyword.StartsWith(word, StringComparison.OrdinalIgnoreCase)
        || word.ToLowerInvariant() is "pars" or "params" or "parm" or "parms" or "inits" or "tabular" or "bndry" or "boundary";
}
