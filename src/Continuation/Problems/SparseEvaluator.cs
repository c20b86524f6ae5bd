using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;

namespace Continuation.Problems;

/// <summary>Evaluates a long list of expressions, such as a Jacobian, of which only a few are not zero.</summary>
internal sealed class SparseEvaluator
{
    // Longer lists go on the heap, to keep the stack small.
    private const int MostOnStack = 256;

    private readonly Evaluator evaluator;
    private readonly List<Partial> entries;
    private readonly int columns;

    // Where each output of the evaluator belongs in the long list.
    private readonly int[] places;

    /// <param name="inputs">The variables.</param>
    /// <param name="first">What the list starts with.</param>
    /// <param name="entries">The entries of a matrix that follows it, by rows.</param>
    /// <param name="columns">The width of that matrix.</param>
    public SparseEvaluator(Expression[] inputs, Expression[] first, List<Partial> entries, int columns)
    {
        var outputs = new Expression[first.Length + entries.Count];
        places = new int[outputs.Length];
        for (int k = 0; k < first.Length; k++)
        {
            outputs[k] = first[k];
            places[k] = k;
        }

        for (int k = 0; k < entries.Count; k++)
        {
            var (row, column, slope) = entries[k];
            outputs[first.Length + k] = slope;
            places[first.Length + k] = first.Length + row * columns + column;
        }

        (evaluator, this.entries, this.columns) = (new(inputs, outputs), entries, columns);
    }

    /// <summary>Writes what the list starts with, and then just the entries. Returns whether all are finite.</summary>
    public bool EvaluateEntries(ReadOnlySpan<double> inputs, Span<double> outputs) => evaluator.Evaluate(inputs, outputs);

    /// <summary>The matrix alone.</summary>
    public SparseMatrix Matrix(ReadOnlySpan<double> inputs, int rows)
    {
        double[] values = evaluator.Evaluate(inputs);
        int first = values.Length - entries.Count;
        return new(rows, columns, Vectors.Of(entries.Count, k => new Entry(entries[k].Row, entries[k].Column, values[first + k])));
    }

    /// <summary>Returns whether every output is finite.</summary>
    public bool Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        Span<double> values = places.Length <= MostOnStack ? stackalloc double[places.Length] : new double[places.Length];
        bool finite = evaluator.Evaluate(inputs, values);
        outputs.Clear();
        for (int k = 0; k < places.Length; k++)
            outputs[places[k]] = values[k];
        return finite;
    }
}
