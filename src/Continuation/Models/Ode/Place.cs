namespace Continuation;

/// <summary>One line of a model's text, counted from 1.</summary>
internal sealed record SourceLine(string File, int Number, string Text);

/// <summary>Where something stands in a model's text. <paramref name="Offset"/> counts from 0 within the line.</summary>
internal readonly record struct Place(SourceLine Line, int Offset)
{
    // How much of a long line is shown on each side of the caret.
    private const int Context = 100;

    public ModelException Error(string message)
    {
        int start = Math.Max(0, Offset - Context), end = Math.Min(Line.Text.Length, Offset + Context);

        // A tab would shift the caret, and an escape would act on the terminal.
        string shown = string.Concat(Line.Text[start..end].Select(c => char.IsControl(c) ? ' ' : c));
        return new($"{Describe(message)}\n    {shown}\n    {new string(' ', Offset - start)}^");
    }

    /// <summary>The error for a part of XPPAUT's format that the reader knows and does not read.</summary>
    public ModelException Unsupported(string feature) => Error($"{feature} are not supported");

    public string Describe(string message) => $"{Line.File}:{Line.Number}:{Offset + 1}: {message}";
}
