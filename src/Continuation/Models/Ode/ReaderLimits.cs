namespace Continuation;

/// <summary>What keeps a wrong file from exhausting the stack or the memory. Each is far above real use.</summary>
internal static class ReaderLimits
{
    /// <summary>Characters in a model's text.</summary>
    public const int TextLength = 16_000_000;

    /// <summary>Brackets within brackets in one formula.</summary>
    public const int Nesting = 100;

    /// <summary>Levels of a formula once its functions are written out.</summary>
    public const int ExpandedDepth = 1000;

    /// <summary>Terms in all formulas once their functions are written out.</summary>
    public const int ExpandedTerms = 5_000_000;
}
