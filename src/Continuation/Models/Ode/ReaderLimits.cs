namespace Continuation.Models.Ode;

/// <summary>What keeps a wrong file from exhausting the stack or the memory. Each is far above real use.</summary>
internal static class ReaderLimits
{
    /// <summary>Characters in a model's text, and again in its arrays once they are written out.</summary>
    public const int TextLength = 8_000_000;

    /// <summary>Characters in an SBML file.</summary>
    public const int XmlLength = 128_000_000;

    /// <summary>Its elements outside notes and annotations, and how deep any may be nested.</summary>
    public const int XmlElements = 3_000_000, XmlDepth = 1500;

    /// <summary>Characters in a name.</summary>
    public const int NameLength = 200;

    /// <summary>States in a model, and elements in an array.</summary>
    public const int States = 100_000;

    /// <summary>Arguments of a function.</summary>
    public const int Arguments = 100;

    /// <summary>Brackets within brackets in one formula.</summary>
    public const int Nesting = 100;

    /// <summary>Calls within calls, as in a recursion.</summary>
    public const int Calls = 200;

    /// <summary>Levels of a formula once its functions are written out.</summary>
    public const int ExpandedDepth = 1500;

    /// <summary>Terms in all formulas once their functions and sums are written out.</summary>
    public const int ExpandedTerms = 10_000_000;
}
