using System.Collections;

namespace Continuation;

/// <summary>Numbers by name, such as a state, in the order in which the model declares them.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1710", Justification = "To users it is a state, not a dictionary.")]
public sealed class NamedValues : IReadOnlyDictionary<string, double>
{
    private readonly string[] names;
    private readonly double[] values;

    /// <summary>Keeps the arrays, so that many values can share one list of names.</summary>
    internal NamedValues(string[] names, double[] values) => (this.names, this.values) = (names, values);

    internal static NamedValues Empty { get; } = new([], []);

    /// <summary>The names, in order.</summary>
    public IReadOnlyList<string> Keys => names;

    /// <summary>The numbers, in order.</summary>
    public IReadOnlyList<double> Values => values;

    /// <inheritdoc/>
    public int Count => names.Length;

    IEnumerable<string> IReadOnlyDictionary<string, double>.Keys => names;

    IEnumerable<double> IReadOnlyDictionary<string, double>.Values => values;

    /// <inheritdoc/>
    public double this[string key] =>
        TryGetValue(key, out double value) ? value : throw new KeyNotFoundException($"There is no value named '{key}'.");

    /// <summary>The number at a position.</summary>
    public double this[int index] => values[index];

    /// <inheritdoc/>
    public bool ContainsKey(string key) => IndexOf(key) >= 0;

    /// <inheritdoc/>
    public bool TryGetValue(string key, out double value)
    {
        int index = IndexOf(key);
        value = index < 0 ? 0 : values[index];
        return index >= 0;
    }

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, double>> GetEnumerator()
    {
        for (int i = 0; i < names.Length; i++)
            yield return new(names[i], values[i]);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Such as <c>S = 37.15, I = 5</c>, to twelve digits.</summary>
    public override string ToString() =>
        string.Join(", ", names.Select((name, i) => FormattableString.Invariant($"{name} = {values[i]:G12}")));

    /// <summary>Other numbers under the same names.</summary>
    internal NamedValues With(double[] others) => new(names, others);

    internal int IndexOf(string name) => Array.IndexOf(names, name);
}
