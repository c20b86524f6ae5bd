using Continuation.Expressions;
using Continuation.Expressions.Evaluation;

namespace Continuation.Problems.Structure;

/// <summary>
/// The places where a field switches: the arguments of abs, sign, floor and the comparisons, of which min, max, heav and if are
/// made. A mode gives each of them a value, and the field of one mode is smooth. It holds while all its guards are positive.
/// </summary>
internal sealed class Switches
{
    private readonly Evaluator values, guards, gradients, rates;
    private readonly int n, width;

    private Switches(VectorField field, List<Expression> nodes)
    {
        n = field.Size;
        width = field.Width;
        Expression held = Expression.Symbol("held");
        Expression[] modes = Expression.Symbols("m", nodes.Count), states = field.Variables[..n];
        Parameters = [held, .. field.Variables[n..], .. modes];

        // Operands come before their nodes, so each switch is rebuilt from operands that are in their mode already.
        Dictionary<Expression, Expression> image = [];
        List<Expression> guardFormulas = [];
        Expression? Image(Expression? node) => node is null ? null : image[node];
        foreach (var node in Graph.Sort(field.Rates))
        {
            Expression? a = Image(node.A), b = Image(node.B);
            image[node] = a is null ? node : Expression.Apply(node.Operation, a, b, Image(node.C));
            if (!IsSwitch(node))
                continue;
            var mode = modes[nodes.IndexOf(node)];
            var inMode = node.Operation == Operation.Abs ? mode * a! : mode;
            image[node] = Expression.Select(held, inMode, image[node]);
            guardFormulas.AddRange(GuardsOf(node.Operation, mode, a!, b));
        }

        Rates = Array.ConvertAll(field.Rates, rate => image[rate]);
        GuardCount = guardFormulas.Count;
        Expression[] inputs = [.. states, .. Parameters];
        values = new(field.Variables, nodes.ConvertAll(Value));
        guards = new(inputs, [.. guardFormulas, .. Derivatives.Along(guardFormulas, states, Rates)]);
        gradients = new(inputs, Derivatives.Jacobian(guardFormulas, field.Variables));
        rates = new(inputs, Rates);
    }

    /// <summary>The field of a mode, in the states and <see cref="Parameters"/>.</summary>
    public Expression[] Rates { get; }

    /// <summary>1 to hold the mode or 0 to switch as the model does; the active parameters; the value of each switch.</summary>
    public Expression[] Parameters { get; }

    public int GuardCount { get; }

    /// <summary>Null for a smooth field.</summary>
    public static Switches? Of(VectorField field)
    {
        var nodes = Graph.Sort(field.Rates).FindAll(IsSwitch);
        return nodes.Count > 0 ? new(field, nodes) : null;
    }

    /// <summary>The values of <see cref="Parameters"/> that hold the mode of a point.</summary>
    public double[] ModeAt(ReadOnlySpan<double> z) => [1, .. z[n..], .. values.Evaluate(z)];

    /// <summary>A mode at the parameters of another point.</summary>
    public double[] AtParametersOf(double[] mode, ReadOnlySpan<double> z)
    {
        int firstSwitch = 1 + (width - n);
        return [1, .. z[n..], .. mode[firstSwitch..]];
    }

    /// <summary>The values that hold no mode, at the parameters of one.</summary>
    public static double[] Released(double[] mode) => [0, .. mode[1..]];

    public static bool IsHeld(double[] mode) => mode[0] != 0;

    public bool SameMode(ReadOnlySpan<double> z, ReadOnlySpan<double> other) =>
        values.Evaluate(z).AsSpan().SequenceEqual(values.Evaluate(other));

    /// <summary>Each guard of a mode, and then how fast each changes along its flow.</summary>
    public double[] GuardsAt(ReadOnlySpan<double> x, double[] mode) => guards.Evaluate([.. x[..n], .. mode]);

    /// <summary>A guard's derivatives in the states and the parameters.</summary>
    public double[] Gradient(int guard, ReadOnlySpan<double> x, double[] mode) =>
        gradients.Evaluate([.. x[..n], .. mode])[(guard * width)..((guard + 1) * width)];

    public double[] RatesAt(ReadOnlySpan<double> x, double[] mode) => rates.Evaluate([.. x[..n], .. mode]);

    public static bool IsSwitch(Expression node) =>
        node.Operation is Operation.Abs or Operation.Sign or Operation.Floor or Operation.Less or Operation.LessOrEqual;

    /// <summary>What is positive while a switch keeps its value: a sign, a whole number, or 0 or 1 for a comparison.</summary>
    private static Expression[] GuardsOf(Operation operation, Expression mode, Expression a, Expression? b) => operation switch
    {
        Operation.Abs or Operation.Sign => [mode * a],
        Operation.Floor => [a - mode, mode + 1 - a],
        _ => [(2 * mode - 1) * (b! - a)],
    };

    // Zero belongs to the positive side, so that every point has a mode.
    private static Expression Value(Expression node) => node.Operation is Operation.Abs or Operation.Sign
        ? 2 * Expression.Apply(Operation.LessOrEqual, 0, node.A!) - 1
        : node;
}
