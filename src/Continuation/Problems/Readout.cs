using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;
using static System.FormattableString;

namespace Continuation.Problems;

/// <summary>Puts a point z in the user's terms: named states, outputs and parameters, and words for a message.</summary>
/// <param name="model">The model.</param>
/// <param name="outputs">Its outputs, in the user's states, the active parameters and time.</param>
/// <param name="reduction">From z to the user's states.</param>
/// <param name="domain">Their limits.</param>
/// <param name="parameters">The parameters that the user varies, in the user's order.</param>
internal sealed class Readout(Model model, Evaluator outputs, Reduction reduction, Domain domain, ActiveParameter[] parameters)
{
    // A message names no more states than this.
    private const int MostDescribed = 6;

    private readonly string[] outputNames = [.. model.Outputs];
    private readonly string[] parameterNames = Array.ConvertAll(parameters, parameter => parameter.Name);

    public bool HasOutputs => outputNames.Length > 0;

    /// <summary>A clock is left out.</summary>
    public NamedValues Named(double[] state) => model.States.With(state.Length > model.States.Count ? state[..^1] : state);

    /// <summary>The same without the states whose entries are zero.</summary>
    public NamedValues NonZero(double[] entries)
    {
        var kept = Named(entries).Where(entry => entry.Value != 0).ToList();
        return new([.. kept.Select(entry => entry.Key)], [.. kept.Select(entry => entry.Value)]);
    }

    public NamedValues State(ReadOnlySpan<double> z) => Named(domain.Clamp(reduction.State(z)));

    /// <summary>The model's further quantities. In one that uses time although no rate does, time is 0.</summary>
    public NamedValues Outputs(ReadOnlySpan<double> z)
    {
        if (!HasOutputs)
            return NamedValues.Empty;
        var parameterValues = z[reduction.Kept.Length..];
        return new(outputNames, outputs.Evaluate([.. reduction.State(z), .. parameterValues, 0]));
    }

    /// <summary>The value of the only parameter. Adding 0 turns −0 into 0.</summary>
    public NamedValues Parameters(double p) => new(parameterNames, [p + 0.0]);

    /// <summary>The parameters at z, less the rounding that puts one beside zero or outside its range.</summary>
    public NamedValues Parameters(double[] z) => new(parameterNames, Array.ConvertAll(parameters, parameter =>
    {
        double p = z[parameter.Index];
        return parameter.Clamp(Math.Abs(p) < Vectors.Epsilon * parameter.Scale(p) ? 0 : p);
    }));

    /// <summary>A point, for a message.</summary>
    public string Describe(double[] z)
    {
        var state = State(z);
        string where = string.Concat(parameters.Select(parameter => parameter.Describe(z[parameter.Index]) + " "));
        var shown = state.Take(MostDescribed).Select(entry => Invariant($"{entry.Key} = {entry.Value:G6}"));
        string more = state.Count > MostDescribed ? ", …" : "";
        return $"{where}({string.Join(", ", shown)}{more})";
    }
}
